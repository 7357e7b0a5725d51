using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Model;
using Hems.Model.Electricity;
using Hems.Model.Heating;

namespace Hems.Configuration;

/// <summary>What a site file leads one to expect of the heat pump and the battery, and its devices cannot do.</summary>
internal static class SteeringReview
{
    /// <summary>Every command goes to every device, so two that take a power would each take all of it.</summary>
    public static string? Problem(SiteFile file)
    {
        if (file.Site.Control.ObserveOnly)
        {
            return null;
        }

        if (file.Site.Battery is not null && Several(file, Abilities.TakesBatteryModes) is { } inverters)
        {
            return $"the devices {inverters} would each get the whole battery's power, and a site has one battery. Keep "
                + "the one with the battery in devices, and give the sum of all PV as sensors.pv_kw.";
        }

        return Several(file, device => device.Profile.Intents.ContainsKey(Intent.PowerLimit)) is { } pumps
            ? $"the devices {pumps} would each get the whole heat pump's power, and a site has one heat pump. Keep one."
            : null;
    }

    public static IEnumerable<string> Warnings(SiteFile file)
    {
        var (site, live) = (file.Site, file.Live);
        if (!live.IsWired && live.Sensors.Count == 0)
        {
            // The file is for plans and simulations.
            yield break;
        }

        if (site.Control.Learning && !MeasuresHeat(file))
        {
            yield return "Nothing measures the heat pump's heat or electricity, so the building cannot be learnt. Add "
                + "heat_kw or heat_pump_kw to sensors, or remove control.learning.";
        }

        if (
            !live.Sensors.Any(sensor => sensor.Reading == "pv_kw")
            && Several(file, device => device.Profile.Readings.ContainsKey("pv_kw")) is { } inverters
        )
        {
            yield return $"Of {inverters}, only the first one's PV is read. Give the sum as sensors.pv_kw.";
        }

        foreach (var warning in site.Control.ObserveOnly ? [] : OfCommands(file))
        {
            yield return warning;
        }
    }

    private static IEnumerable<string> OfCommands(SiteFile file)
    {
        var (site, abilities) = (file.Site, new Abilities(file));
        if (!abilities.Steers)
        {
            yield return "No device takes commands, so nothing can be steered and Hems only observes. Add the heat pump "
                + "or its SG Ready relays to devices, or set control.mode to observe.";
            yield break;
        }

        if (!abilities.SteersHeatPump && site.Control.Season != Model.Sites.Season.Cooling)
        {
            yield return $"No device can steer the heat pump by control: {Spelling.Word(site.HeatPump.Control)}, so it "
                + "heats by itself. Add it to devices, or add SG Ready relays and set control: sg-ready.";
        }

        if (site is { Battery: not null, Grid.IsIsland: false } && !abilities.SteersBattery)
        {
            yield return "No device can steer the battery, so it charges and discharges by itself. Add its inverter to "
                + "devices.";
        }

        var pump = abilities.Site.HeatPump;
        var leftKw = Section14a.MinimumKw(abilities.Site);
        if (pump.Limiting == Limiting.Stop && abilities.Intents.Contains(Intent.SgBlocked) && pump.RatingKw > leftKw)
        {
            yield return $"The heat pump can only be stopped, not limited, and takes more than the {leftKw:0.#} kW of "
                + "§ 14a. Under such a limit it is stopped for 2 hours at a time, and then passes the limit if the home "
                + "needs heat. Use a profile that limits its power, or SG Ready 1.1.";
        }
    }

    private static bool MeasuresHeat(SiteFile file) =>
        ((string[])["heat_kw", "thermal_kw", "heat_pump_kw"]).Any(file.Live.Supplies)
        || (file.Site.HeatPump.FlowLPerMin is not null && file.Live.Supplies("flow_c") && file.Live.Supplies("return_c"));

    private static string? Several(SiteFile file, Func<DeviceSettings, bool> which) =>
        file.Live.Devices.Where(which).Select(device => device.Name).ToList() is { Count: > 1 } names
            ? string.Join(" and ", names)
            : null;
}
