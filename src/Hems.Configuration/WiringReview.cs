using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>Equipment that a plan would count on, although nothing can steer or measure it.</summary>
internal static class WiringReview
{
    private const int MostListed = 4;

    public static List<Zone> Unmeasured(Site site, LiveSettings live) =>
        [.. site.Zones.Where((zone, i) => !Measures(live, zone, i, "room_c"))];

    public static string Listed(IReadOnlyList<Zone> zones) =>
        string.Join(", ", zones.Take(MostListed).Select(zone => zone.Name))
        + (zones.Count > MostListed ? $" and {zones.Count - MostListed} more" : "");

    /// <summary>The first lack that would leave the home cold, warm, damp or dark.</summary>
    public static string? Problem(Site site, LiveSettings live)
    {
        var (cools, kind) = (site.Control.Season != Season.Heating, site.Cooling.Kind);
        static string NoSensor(string what, string name, string key) =>
            $"nothing measures {what}. Add sensors: {{{name}: {{one_wire: 28-0000075a1b2c}}}}, or remove {key}.";
        (bool Holds, string Problem)[] problems =
        [
            (
                cools && kind == CoolingKind.Split && !live.Steers("split"),
                "nothing can switch the split unit. Add outputs: {split: {mqtt: split/mode/set, on_value: cool}}, "
                    + "or set control.season to heating."
            ),
            (
                cools && kind != CoolingKind.Split && !live.Steers("cooling", "cooling_mode") && !CoolsByProfile(live),
                live.Devices.FirstOrDefault(device => device.Withheld.Contains(LastingState.Cooling)) is { } unit
                    ? $"{unit.Name} would go on cooling if Hems died. To accept that, add may_stay: [cooling] to it. "
                        + "Or set control.season to heating."
                    : "nothing can ask for cooling. Add outputs: {cooling: {gpio: 17}}, or set control.season to heating."
            ),
            (
                cools && site.ColdStore is not null && !site.Cooling.ActsOnAir && !live.Steers("cooling_flow_c"),
                "nothing keeps the cold store's water above the dew point in the slab. Add the mixing valve's "
                    + "setpoint as outputs.cooling_flow_c."
            ),
            .. site.Sources.Select(source =>
                (
                    !live.Steers(source.Key, source.PowerName),
                    $"nothing can switch the {source.Noun}. Add outputs: {{{source.Key}: {{gpio: 17}}}}, or remove {source.SiteKey}."
                )
            ),
            (site.Buffer is not null && !live.Supplies("buffer_c"), NoSensor("the buffer", "buffer_c", "buffer")),
            (
                cools && site.ColdStore is not null && !live.Supplies("cold_store_c"),
                NoSensor("the cold store", "cold_store_c", "cold_store")
            ),
            (
                site.Grid.IsIsland && !live.Supplies("soc"),
                "nothing tells the battery's charge, on which an island lives. Add its inverter to devices, or "
                    + "sensors.soc."
            ),
        ];
        return IsSteered(site, live) ? problems.FirstOrDefault(each => each.Holds).Problem : null;
    }

    public static IEnumerable<string> Warnings(Site site, LiveSettings live)
    {
        if (Unmeasured(site, live) is [var blind, ..] unmeasured && unmeasured.Count < site.Zones.Count)
        {
            yield return $"Nothing measures {Listed(unmeasured)}, so only the model steers there. Add "
                + $"{blind.Name}.room_c to sensors.";
        }

        if (IsSteered(site, live))
        {
            foreach (var warning in OfOutputs(site, live).Concat(OfCooling(site, live)))
            {
                yield return warning;
            }
        }
    }

    private static bool IsSteered(Site site, LiveSettings live) => live.IsWired && !site.Control.ObserveOnly;

    private static bool Measures(LiveSettings live, Zone zone, int index, string reading) =>
        live.Supplies($"{zone.Name}.{reading}") || (index == 0 && live.Supplies(reading));

    private static bool CoolsByProfile(LiveSettings live) =>
        live.Devices.Any(device => device.Profile.Intents.ContainsKey(Intent.SpaceCool));

    private static IEnumerable<string> OfOutputs(Site site, LiveSettings live)
    {
        var open = site.Zones.Where(zone => !live.Steers($"{zone.Name}.{OutputSignals.Valve}")).ToList();
        if (site.Zones.Count > 1 && open.Count > 0)
        {
            yield return $"No valve is steered for {Listed(open)}, so the heat there follows the neighbours' wishes. "
                + $"Add {open[0].Name}.valve to outputs.";
        }

        var cools = site.Control.Season != Season.Heating;
        if (
            !live.Steers("circuit_pump")
            && (
                (site.Buffer is not null && !live.Steers("heating_flow_c"))
                || (cools && site.ColdStore is not null && !live.Steers("cooling_flow_c"))
            )
        )
        {
            yield return "The rooms draw on their store as its own controller sees fit, and not as planned. Add "
                + "circuit_pump, or the mixing valve's heating_flow_c or cooling_flow_c, to outputs.";
        }

        var hasChoice = site is { Collector: not null, Buffer: not null, HotWater: not null };
        if (hasChoice && !live.Steers("collector_to_buffer"))
        {
            yield return "The collectors' own controller picks the store that they heat, which a plan cannot know. "
                + "Add collector_to_buffer to outputs.";
        }

        if (live.Outputs.OfType<BusOutput>().FirstOrDefault(output => output.FailsUnsafe) is { } inverted)
        {
            yield return $"Without power, the relay of {inverted.Name} leaves the safe state. If you can, wire its "
                + "other contact and remove invert.";
        }
    }

    private static IEnumerable<string> OfCooling(Site site, LiveSettings live)
    {
        if (site.Control.Season == Season.Heating || site.Cooling.Kind == CoolingKind.Split)
        {
            yield break;
        }

        var setsFlow = live.Steers("cooling_flow_c") || CoolsByProfile(live);
        if (!site.Cooling.ActsOnAir && !setsFlow)
        {
            yield return "Nothing sets the cooling flow, so only the unit's own minimum keeps the slab dry. Set that "
                + $"to {site.Cooling.SafeFlowC} °C, or add cooling_flow_c to outputs.";
        }

        var setsUnit = site.ColdStore is null ? setsFlow : live.Steers("chiller_flow_c") || CoolsByProfile(live);
        if (!setsUnit && !live.Steers("cooling"))
        {
            yield return "With cooling_mode alone, the unit cools whenever it likes. Add cooling to outputs.";
        }

        if (
            !site.Cooling.ActsOnAir
            && !live.Supplies("dew_point_c")
            && !site.Zones.Where((zone, i) => Measures(live, zone, i, "humidity_pct")).Any()
        )
        {
            yield return "Nothing measures the humidity, so the dew point is taken from the forecast, with a margin. "
                + $"For more cooling, add {site.Zones[0].Name}.humidity_pct to sensors.";
        }
    }
}
