using Hems.Drivers.Outputs;
using Hems.Drivers.Sensors;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>What is valid key by key, and still unlikely to work.</summary>
internal static class SiteReview
{
    public static double DesignOutdoorC(Site site) =>
        WinterClimate.At(site.Location.Latitude, site.Location.Longitude).DesignOutdoorC;

    public static double DesignLoadKw(Site site) => site.Zones.Sum(zone => DesignLoadKw(zone, site));

    public static double DesignLoadKw(Zone zone, Site site) =>
        ((zone.LossWPerK * (zone.Comfort.SetpointC - DesignOutdoorC(site))) - zone.InternalGainW) / 1000;

    public static double LoadWithWaterKw(Site site) => DesignLoadKw(site) + ((site.HotWater?.DailyKwh ?? 0) / 24);

    /// <summary>What the heat pump and the rooms' other sources give on the design day.</summary>
    public static double DesignHeatKw(Site site) =>
        site.HeatPump.CapacityKw(DesignOutdoorC(site))
        + site.HeatPump.BackupHeaterKw
        + site.Sources.Where(source => !source.HeatsTank).Sum(source => source.PowerKw);

    public static IEnumerable<string> Warnings(SiteFile file)
    {
        var site = file.Site;
        var ofDevices = SteeringReview.Warnings(file).Concat(WiringReview.Warnings(site, file.Live));
        var ofRest = LoadReview.Warnings(file).Concat(PriceReview.Warnings(file));
        foreach (var warning in OfHeating(site).Concat(ofDevices).Concat(ofRest))
        {
            yield return warning;
        }

        if (site.Pv.Sum(array => array.InverterKw) > site.HybridInverterKw)
        {
            yield return "With hybrid_inverter_kw, all PV is taken to be on that inverter, and the arrays' "
                + "larger inverter_kw is not used. Remove it, or raise hybrid_inverter_kw.";
        }

        if (site.Pv.Count == 0 && site.Batteries.Any(battery => battery.HybridInverterKw is not null))
        {
            yield return "There is a hybrid_inverter_kw and no PV. Add the arrays under pv, or remove that key.";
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

        if (site.Zones.FirstOrDefault(zone => zone.Comfort.LowC < site.Control.ProtectC + 1) is { } cool)
        {
            yield return $"control.protect_c is within 1 K of the band of {cool.Name} or above it, so it will often overrule "
                + "plans and operators. Set it lower, or remove it.";
        }

        var live = file.Live;
        if (
            live is { Accounts.Count: > 0, Mqtt: { Host: null, ResidentPassword: null } }
            && (live.Sensors.OfType<MqttSensor>().Any() || live.Outputs.OfType<MqttOutput>().Any())
        )
        {
            yield return "With accounts, the embedded broker admits nobody without one. For the building's sensors and "
                + "valves, add mqtt.resident_password.";
        }

        string?[] tokens = [live.Web?.ResidentToken, live.Web?.OperatorToken, .. live.Accounts.Select(a => a.Token)];
        if (tokens.Any(token => token?.Length < WebSettings.StrongToken))
        {
            yield return $"A token of under {WebSettings.StrongToken} characters is easy to guess. Make one with: openssl rand -hex 16";
        }
    }

    /// <summary>Why <c>hems run</c> could not control this site, or null.</summary>
    public static InputException? Obstacle(SiteFile file)
    {
        var (site, live) = (file.Site, file.Live);
        var possible = SteeringReview.PossibleControls(live);
        var problem =
            site.Tariff.NeedsSpotPrices && live.Prices.Count == 0
                ? "a spot tariff needs a price provider. Add forecast: {prices: {provider: energy-charts, zone: DE-LU}}."
            : site.HasHeating && WiringReview.Unmeasured(site, live).Count == site.Zones.Count
                ? $"nothing measures the room. Add sensors: {{{site.Zones[0].Name}.room_c: {{mqtt: zigbee2mqtt/living, field: temperature}}}}."
            : site.HasHeating
            && possible.Exists(each => each != HeatPumpControl.Offset)
            && !possible.Contains(site.HeatPump.Control)
                ? $"no device can do control: {Spelling.Word(site.HeatPump.Control)}. Set it to "
                    + $"{string.Join(" or ", possible.Select(Spelling.Word))}."
            : SteeringReview.Problem(file) ?? WiringReview.Problem(site, live);
        return problem is null ? null : new InputException(file.Path, problem);
    }

    private static IEnumerable<string> OfHeating(Site site)
    {
        if (site.Control.Season == Season.Cooling || !site.HasHeating)
        {
            yield break;
        }

        var designC = DesignOutdoorC(site);
        static double GivenKw(Zone zone) => zone.SlabToRoomWPerK * (zone.SlabMaxC - zone.Comfort.SetpointC) / 1000;
        if (site.Zones.Where(zone => GivenKw(zone) < DesignLoadKw(zone, site)).ToList() is [var first, .. var others])
        {
            var (place, more) = (
                site.Zones.Count > 1 ? $" of {first.Name}" : "",
                others.Count > 0 ? $" The same holds for {WiringReview.Listed(others)}." : ""
            );
            var (giver, keys) = first.Radiators is null
                ? ($"The floor{place} gives {GivenKw(first):0.0} kW at slab_max_c", "slab_area_m2, slab_max_c")
                : ($"The radiators{place} give {GivenKw(first):0.0} kW at max_c", "rated_kw, max_c");
            yield return $"{giver}, less than the design load of {DesignLoadKw(first, site):0.0} kW at {designC} °C."
                + $"{more} Check {keys} and loss_w_k.";
        }

        var (heatKw, withWaterKw) = (DesignHeatKw(site), LoadWithWaterKw(site));
        if (heatKw < withWaterKw)
        {
            var size = site.HeatPump.Capacity is null ? "max_heat_kw" : "its points";
            var givers = site.Sources.Any(source => !source.HeatsTank)
                ? "The heat pump and the other sources give"
                : "The heat pump gives";
            yield return $"{givers} about {heatKw:0.0} kW at {designC} °C, less than the design load "
                + $"of {withWaterKw:0.0} kW with hot water. Check {size} and loss_w_k.";
        }
    }
}
