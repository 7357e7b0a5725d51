using Hems.Controller.Json;
using Hems.Model;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Controller.Sites;

/// <summary>What is valid key by key, and still unlikely to work.</summary>
internal static class SiteReview
{
    /// <summary>A design day in the lowlands of Central Europe.</summary>
    public const double DesignOutdoorC = -10;

    /// <summary>An air-source unit's output falls by about this share for each kelvin below its rated point.</summary>
    private const double CapacityPerK = 0.025;

    public static double DesignLoadKw(Site site) =>
        ((site.Zones[0].LossWPerK * (site.Zones[0].Comfort.SetpointC - DesignOutdoorC)) - site.Zones[0].InternalGainW)
        / 1000;

    public static IEnumerable<string> Warnings(SiteFile file)
    {
        var (site, zone, pump) = (file.Site, file.Site.Zones[0], file.Site.HeatPump);
        var loadKw = DesignLoadKw(site);
        var floorKw = zone.SlabToRoomWPerK * (zone.SlabMaxC - zone.Comfort.SetpointC) / 1000;
        if (floorKw < loadKw)
        {
            yield return $"The floor gives {floorKw:0.0} kW at slab_max_c, less than the design load of {loadKw:0.0} kW at "
                + $"{DesignOutdoorC} °C. Check slab_area_m2, slab_max_c and loss_w_k.";
        }

        var colderK = pump.Source == HeatSource.Air ? Math.Max(0, pump.Rated.SourceC - DesignOutdoorC) : 0;
        var pumpKw = pump.MaxHeatKw * (1 - (CapacityPerK * colderK));
        var withWaterKw = loadKw + ((site.HotWater?.DailyKwh ?? 0) / 24);
        if (pumpKw < withWaterKw)
        {
            yield return $"The heat pump gives about {pumpKw:0.0} kW at {DesignOutdoorC} °C, less than the design load of "
                + $"{withWaterKw:0.0} kW with hot water. Check max_heat_kw and loss_w_k.";
        }

        if (file.Live.Weather.Any(provider => provider is { Kind: "met-norway", Contact: null }))
        {
            yield return "MET Norway may block a client that it cannot reach. Give that provider a contact: an e-mail or web address.";
        }

        if (file.Live.Prices.Count > 0 && !site.Tariff.NeedsSpotPrices)
        {
            yield return "The tariff is fixed, so the price provider is not used. For its prices, set tariff.import.spot: true.";
        }

        if (site.Control.Objective == Objective.Wind && site.Wind is null)
        {
            yield return "The objective is wind, but there is no wind section, so only an operator's release makes surplus steps.";
        }

        if (
            file.Live.Web is { } web
            && (
                web.ResidentToken?.Length < WebSettings.StrongToken
                || web.OperatorToken?.Length < WebSettings.StrongToken
            )
        )
        {
            yield return $"A token of under {WebSettings.StrongToken} characters is easy to guess. Make one with: openssl rand -hex 16";
        }
    }

    /// <summary>Why <c>hems run</c> could not control this site, or null.</summary>
    public static InputException? Obstacle(SiteFile file)
    {
        var (site, live) = (file.Site, file.Live);
        var possible = Enum.GetValues<HeatPumpControl>()
            .Where(control => live.Devices.Any(device => device.Profile.Supports(control)))
            .ToList();
        var problem =
            site.Tariff.NeedsSpotPrices && live.Prices.Count == 0
                ? "a spot tariff needs a price provider. Add forecast: {prices: {provider: energy-charts, zone: DE-LU}}."
            : !live.Supplies("room_c", site.Zones[0].Name)
                ? $"nothing measures the room. Add sensors: {{{site.Zones[0].Name}.room_c: {{mqtt: zigbee2mqtt/living, field: temperature}}}}."
            : possible.Count > 0 && !possible.Contains(site.HeatPump.Control)
                ? $"no device can do control: {JsonText.Word(site.HeatPump.Control)}. Set it to "
                    + $"{string.Join(" or ", possible.Select(JsonText.Word))}."
            : null;
        return problem is null ? null : new InputException(file.Path, problem);
    }
}
