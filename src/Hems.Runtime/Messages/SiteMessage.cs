using System.Text.Json.Serialization;
using Hems.Configuration;
using Hems.Model;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Storage.History;

namespace Hems.Runtime.Messages;

/// <summary>What the page must know of a site.</summary>
internal sealed record SiteMessage(
    string Id,
    Words Label,
    string TimeZone,
    string Currency,
    MoneyMessage Money,
    string? Flat,
    bool Accounts,
    bool Cools,
    bool Simulated,
    IEnumerable<Credit> Credits,
    IEnumerable<ZoneMessage> Zones,
    IEnumerable<AssetMessage> Assets
)
{
    [JsonExtensionData]
    public Dictionary<string, object?> Equipment { get; set; } = [];

    /// <param name="flat">Its residents get their own zone, and none of the common equipment.</param>
    public static SiteMessage Of(SiteFile file, string? flat, bool isSimulated)
    {
        var site = file.Site;
        var cools = site.Control.Season != Season.Heating;
        var zones =
            from zone in site.Zones
            where flat is null || zone.Name == flat
            select new ZoneMessage(
                zone.Name,
                zone.Label,
                zone.Comfort.MinSetpointC,
                zone.Comfort.MaxSetpointC,
                zone.Comfort.SummerExtraK
            );
        var assets =
            from asset in site.NamedAssets
            where flat is null
            select new AssetMessage(asset.Name, asset.Label, asset.PowerName, asset.SocName, asset.IsElectric)
            {
                Kind = asset is not ILoad load ? null : load.ConnectedName is null ? "load" : "car",
            };
        return new(
            site.Id,
            site.Label,
            site.Location.TimeZone.Id,
            site.Currency,
            MoneyMessage.Of(site.Money),
            flat,
            file.Live.Accounts.Count > 0,
            cools,
            isSimulated,
            Credit.Of(file),
            zones,
            assets
        )
        {
            Equipment = EquipmentOf(site, cools)
                .ToDictionary(each => each.Name, each => (object?)(each.HasIt && flat is null)),
        };
    }

    private static (string Name, bool HasIt)[] EquipmentOf(Site site, bool cools) =>
        [
            ("heating", site.HasHeating),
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
                site.Sources.Any(source => source.IsElectric) || (cools && !site.Cooling.UsesCompressor)
            ),
        ];
}

internal sealed record ZoneMessage(
    string Name,
    Words Label,
    double MinSetpointC,
    double MaxSetpointC,
    double SummerExtraK
);

/// <param name="Power">The name of its power among readings and a plan's columns.</param>
/// <param name="Soc">The same for its charge, if it has one.</param>
internal sealed record AssetMessage(string Name, Words Label, string Power, string? Soc, bool Electric)
{
    /// <summary>Of a car or an appliance, the first part of its wishes' paths.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Kind { get; set; }
}
