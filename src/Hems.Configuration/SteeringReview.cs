using Hems.Drivers;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;

namespace Hems.Configuration;

/// <summary>What a site file leads one to expect of the heat pump and the battery, and its devices cannot do.</summary>
internal static class SteeringReview
{
    public static List<HeatPumpControl> PossibleControls(LiveSettings live) =>
        [
            .. Enum.GetValues<HeatPumpControl>()
                .Where(each => live.AllDevices.Any(device => device.Profile.Supports(each))),
        ];

    /// <summary>Two devices of one asset that take a power would each take all of it.</summary>
    public static string? Problem(SiteFile file)
    {
        if (file.Site.Control.ObserveOnly)
        {
            return null;
        }

        bool Steers(DeviceSettings device) =>
            Abilities.TakesBatteryModes(device.Profile)
            && DeviceBinding.Of(file.Site, device.Name).Battery?.Name == file.Site.Battery!.Name;
        if (file.Site.Battery is not null && Several(file, Steers) is { } inverters)
        {
            return $"the devices {inverters} would each get the whole battery's power. Name the battery's inverter as "
                + (
                    file.Site.Batteries.Count > 1
                        ? "battery.device, and give each of batteries its device."
                        : "battery.device, and list any other battery under batteries, with its device."
                );
        }

        return Several(file, device => device.Profile.Intents.ContainsKey(Intent.PowerLimit)) is { } pumps
            ? $"the devices {pumps} would each get the whole heat pump's power, and a site has one heat pump. Keep one."
            : BlockReview.Problem(file) ?? LoadReview.Problem(file);
    }

    public static IEnumerable<string> Warnings(SiteFile file)
    {
        var (site, live) = (file.Site, file.Live);
        if (!live.IsWired && live.Sensors.Count == 0)
        {
            // The file is for plans and simulations.
            yield break;
        }

        if (site is { Control.Learning: true, HasHeating: true } && !MeasuresHeat(file))
        {
            yield return "Nothing measures the heat pump's heat or electricity, so the building cannot be learnt. Add "
                + "heat_kw or heat_pump_kw to sensors, or remove control.learning.";
        }

        if (
            !live.Sensors.Any(sensor => sensor.Reading == "pv_kw")
            && Several(file, device => device.Profile.Readings.ContainsKey("pv_kw")) is { } inverters
        )
        {
            var parts = inverters.Split(" and ").Select(name => $"{{device: {name}}}");
            yield return $"Of {inverters}, only the first one's PV is read. If another has PV too, add this to sensors: "
                + $"pv_kw: {{sum: [{string.Join(", ", parts)}]}}";
        }

        var abilities = new Abilities(file);
        foreach (var battery in site.Batteries.Where(battery => battery.Place != BatteryPlace.Only))
        {
            var hasSensor = live.Sensors.Any(sensor =>
                sensor.Reading == $"{battery.Name}.soc"
                || (sensor.Reading == "soc" && battery.Place == BatteryPlace.First)
            );
            if (!hasSensor && !abilities.DevicesOf(battery).Any(device => device.Profile.Readings.ContainsKey("soc")))
            {
                yield return $"Nothing tells the charge of {battery.Name}, so plans leave it out. Give it a device, or add {battery.Name}.soc to sensors.";
            }
        }

        foreach (var warning in site.Control.ObserveOnly ? [] : OfCommands(file))
        {
            yield return warning;
        }
    }

    private static IEnumerable<string> OfCommands(SiteFile file)
    {
        var (site, abilities) = (file.Site, new Abilities(file));
        foreach (var warning in LastingReview.Warnings(file))
        {
            yield return warning;
        }

        var remedy =
            site.HasHeating && PossibleControls(file.Live) is [var possible, ..]
                ? $"Set heat_pump.control to {Spelling.Word(possible)}."
                : null;
        var isWithheld = file.Live.Devices.Any(device => device.Withheld.Contains(LastingState.Battery));
        if (!abilities.Steers && !(isWithheld && site.Battery is not null))
        {
            var device = site switch
            {
                { HasHeating: true } => "the heat pump or its SG Ready relays",
                { Battery: null } when site.Cars.Any() => "the car's charger",
                _ => "the battery's inverter",
            };
            yield return "No device takes commands, so nothing can be steered and Hems only observes. "
                + (remedy ?? $"Add {device} to devices, or set control.mode to observe.");
            yield break;
        }

        if (site.HasHeating && !abilities.SteersHeatPump && site.Control.Season != Model.Sites.Season.Cooling)
        {
            yield return $"No device can steer the heat pump by control: {Spelling.Word(site.HeatPump.Control)}, so it "
                + $"heats by itself. {remedy ?? "Add it to devices, or add SG Ready relays and set control: sg-ready."}";
        }

        foreach (var (battery, usable) in site.Grid.IsIsland ? [] : site.Batteries.Zip(abilities.Site.Batteries))
        {
            var isOnly = battery.Place == BatteryPlace.Only;
            if (abilities.DevicesOf(battery).Any(device => device.Withheld.Contains(LastingState.Battery)))
            {
                continue;
            }

            if (!abilities.IsSteered(battery))
            {
                yield return $"No device can steer {(isOnly ? "the battery" : battery.Name)}, so it charges and "
                    + $"discharges by itself. Add its inverter to devices{(isOnly ? "" : ", and name that as its device")}.";
            }
            else if (
                !isOnly && (usable.GridCharging != battery.GridCharging || usable.GridExport != battery.GridExport)
            )
            {
                yield return OfGridTrade(battery, usable, abilities.Site.Batteries);
            }

            if (
                battery.HybridInverterKw is not null
                && abilities.IsSteered(battery)
                && usable.Lacks.Contains(BatteryMode.LimitCharge)
            )
            {
                yield return "The hybrid inverter takes no limit on charging, so its battery fills as the sun comes, "
                    + "and no room is kept for PV that would be clipped.";
            }
        }

        var pump = abilities.Site.HeatPump;
        var leftKw = Section14a.MinimumKw(abilities.Site);
        if (
            site.HasHeating
            && pump.Limiting == Limiting.Stop
            && abilities.Intents.Contains(Intent.SgBlocked)
            && pump.RatingKw > leftKw
        )
        {
            yield return $"The heat pump can only be stopped, not limited, and takes more than the {leftKw:0.#} kW of "
                + "§ 14a. Under such a limit it is stopped for 2 hours at a time, and then passes the limit if the home "
                + "needs heat. Use a profile that limits its power, or SG Ready 1.1.";
        }
    }

    /// <param name="usable">The battery as its device can steer it, like each of <paramref name="all"/>.</param>
    private static string OfGridTrade(Battery battery, Battery usable, IReadOnlyList<Battery> all)
    {
        var (key, own, others) =
            battery.GridCharging != usable.GridCharging
                ? ("grid_charging", BatteryMode.Charge, BatteryMode.Hold)
                : ("grid_export", BatteryMode.Discharge, BatteryMode.LimitCharge);
        var cause = usable.Lacks.Contains(own)
            ? $"its device lacks battery-{Spelling.Word(own)}"
            : $"the device of {all.First(other => other.Name != battery.Name && other.Lacks.Contains(others)).Name} "
                + $"lacks battery-{Spelling.Word(others)}, so one battery would feed the other";
        return $"Plans do not use {key} of {battery.Name}: {cause}.";
    }

    private static bool MeasuresHeat(SiteFile file) =>
        ((string[])["heat_kw", "thermal_kw", "heat_pump_kw"]).Any(file.Live.Supplies)
        || (
            file.Site.HeatPump.FlowLPerMin is not null && file.Live.Supplies("flow_c") && file.Live.Supplies("return_c")
        );

    private static string? Several(SiteFile file, Func<DeviceSettings, bool> which) =>
        file
            .Live.AllDevices.Where(which)
            .Select(device => PointOutput.IsDeviceName(device.Name) ? "outputs" : device.Name)
            .Distinct()
            .ToList()
            is { Count: > 1 } names
            ? string.Join(" and ", names)
            : null;
}
