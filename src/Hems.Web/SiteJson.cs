using System.Text.Json;
using Hems.Configuration;
using Hems.Files;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Storage.History;

namespace Hems.Web;

/// <summary>What the page must know of a site.</summary>
internal static class SiteJson
{
    /// <param name="flat">Its residents get their own zone, and none of the common equipment.</param>
    public static void WriteSite(this Utf8JsonWriter writer, SiteFile file, string? flat, bool isSimulated)
    {
        var site = file.Site;
        writer.WriteStartObject();
        writer.WriteString("id", site.Id);
        writer.WriteString("time_zone", site.Location.TimeZone.Id);
        writer.WriteString("currency", site.Currency);
        writer.WriteString("flat", flat);
        writer.WriteBoolean("accounts", file.Live.Accounts.Count > 0);
        writer.WriteBoolean("cools", site.Control.Season != Season.Heating);
        foreach (var (name, hasIt) in Equipment(site))
        {
            writer.WriteBoolean(name, hasIt && flat is null);
        }

        writer.WriteBoolean("simulated", isSimulated);
        writer.WriteStartArray("credits");
        foreach (var credit in Credit.Of(file))
        {
            writer.WriteStartObject();
            writer.WriteString("role", credit.Role);
            writer.WriteString("name", credit.Name);
            writer.WriteString("url", credit.Url);
            writer.WriteString("licence", credit.Licence);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteStartArray("zones");
        foreach (var zone in site.Zones.Where(zone => flat is null || zone.Name == flat))
        {
            writer.WriteStartObject();
            writer.WriteString("name", zone.Name);
            writer.WriteFigure("min_setpoint_c", zone.Comfort.MinSetpointC);
            writer.WriteFigure("max_setpoint_c", zone.Comfort.MaxSetpointC);
            writer.WriteFigure("summer_extra_k", zone.Comfort.SummerExtraK);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private static (string Name, bool HasIt)[] Equipment(Site site) =>
        [
            ("hot_water", site.HotWater is not null),
            ("pv", site.Pv.Count > 0),
            ("battery", site.Battery is not null),
            ("spot_prices", site.Tariff.NeedsSpotPrices),
            ("flats", site.Zones.Count > 1),
            ("buffer", site.Buffer is not null),
            ("cold_store", site.ColdStore is not null),
            ("grid", !site.Grid.IsIsland),
            ("island", site.Grid.IsIsland),
            ("saving", CurveSaving.Applies(site)),
            (
                "other_electric",
                site.ImmersionHeater is not null
                    || site.DirectHeat is not null
                    || (site.Control.Season != Season.Heating && !site.Cooling.UsesCompressor)
            ),
        ];
}
