using Hems.Model.Control;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Simulation.Tests.Faults;

/// <summary>A fault between the home and Hems. The heat pump's own sensors stay sound.</summary>
/// <param name="Kind">The row of the search's table.</param>
internal sealed record Lie(string Kind, string Name, Func<Readings, Readings> Apply)
{
    public const string Drift = "room sensor drifts";

    private const string Zone = "house";

    /// <param name="change">From the true value and the hours since the fault began.</param>
    public static Lie OfRoom(string kind, string name, Instant from, Func<double, double, double?> change) =>
        new(kind, name, readings =>
            readings.Time < from
                ? readings
                : WithRoom(readings, change(readings.Zones[Zone].RoomC!.Value, (readings.Time - from).TotalHours))
        );

    public static Lie StuckRoom(Instant from, double? atC = null) =>
        OfRoom("room sensor sticks", "room sensor sticks", from, (c, _) => atC ??= c);

    public static Lie DriftingRoom(Instant from, double kPerDay) =>
        OfRoom(Drift, $"room sensor drifts {kPerDay:0.0} K a day", from, (c, hours) => c + (kPerDay * hours / 24));

    public static Lie JumpingRoom(Instant from, double k) =>
        OfRoom("room sensor jumps", $"room sensor jumps {k:0.0} K", from, (c, _) => c + k);

    /// <summary>A patch of sun crosses the sensor at the same hours each day, and its case warms and cools with a lag.</summary>
    /// <param name="k">At 300 W/m² and above.</param>
    public static Lie SunnyRoom(Instant from, TimeSeries ghiWM2, double k, (double From, double To) hoursOfDay)
    {
        var (warmK, lastHours) = (0.0, 0.0);
        return OfRoom("room sensor in the sun", $"room sensor in the sun, {k:0.0} K", from, (c, hours) =>
        {
            var now = from + Duration.FromHours(hours);
            var hourOfDay = now.InUtc().TimeOfDay.TickOfDay / (double)NodaConstants.TicksPerHour;
            var light = hourOfDay >= hoursOfDay.From && hourOfDay < hoursOfDay.To ? ghiWM2.Mean(now, Duration.FromMinutes(1)) : 0;
            warmK = double.Lerp(warmK, k * Math.Min(1, light / 300), Math.Min(1, (hours - lastHours) / 0.25));
            lastHours = hours;
            return c + warmK;
        });
    }

    /// <summary>No fault, but how a sensor reports. It comes after any fault.</summary>
    public static Readings InSteps(Readings readings, double stepK) =>
        readings with
        {
            Zones = readings.Zones.SetItems(
                readings.Zones.Select(zone =>
                    KeyValuePair.Create(
                        zone.Key,
                        zone.Value with { RoomC = zone.Value.RoomC is { } c ? Math.Round(c / stepK) * stepK : null }
                    )
                )
            ),
        };

    public static Lie DrawOfRoom(Draws draws, Instant from, TimeSeries ghiWM2)
    {
        var (sign, firstHour) = (draws.Chance(0.8) ? 1 : -1, draws.Between(8, 13));
        return (int)draws.Between(0, 9) switch
        {
            0 or 1 => StuckRoom(from),
            2 or 3 => DriftingRoom(from, sign * draws.Decades(0.3, 4)),
            4 or 5 => JumpingRoom(from, sign * draws.Between(1, 5)),
            6 or 7 => SunnyRoom(from, ghiWM2, draws.Between(2, 8), (firstHour, firstHour + draws.Between(1, 5))),
            _ => OfRoom("room sensor dies", "room sensor dies", from, (_, _) => null),
        };
    }

    public static Lie DrawOfOtherSensor(Draws draws, Instant from)
    {
        var (name, read, write) = draws.OneOf<(string, Func<Readings, double?>, Func<Readings, double?, Readings>)>(
            ("outdoor_c", r => r.OutdoorC, (r, c) => r with { OutdoorC = c }),
            ("tank_c", r => r.TankC, (r, c) => r with { TankC = c }),
            ("flow_c", r => r.FlowC, (r, c) => r with { FlowC = c })
        );
        var offK = draws.OneOf(-1, 1) * draws.Between(3, 12);
        double? held = null;
        var (how, change) = draws.OneOf<(string, Func<double?, double, double?>)>(
            ("sticks", (c, _) => held ??= c),
            ($"jumps {offK:0} K", (c, _) => c + offK),
            ($"drifts {offK / 3:0.0} K a day", (c, hours) => c + (offK / 3 * hours / 24))
        );
        return new("another sensor lies", $"{name} {how}", r =>
            r.Time < from ? r : write(r, change(read(r), (r.Time - from).TotalHours))
        );
    }

    public static Lie DrawOfMeter(Draws draws, Instant from)
    {
        var factor = draws.OneOf(0, -1, draws.Decades(0.1, 0.7), draws.Decades(1.5, 10));
        var (name, scaled) = draws.OneOf<(string, Func<Readings, Readings>)>(
            ("heat", r => r with { HeatKw = r.HeatKw * factor, HotWaterKw = r.HotWaterKw * factor }),
            ("heat", r => r with { HeatKw = r.HeatKw * factor, HotWaterKw = r.HotWaterKw * factor }),
            ("heat pump", r => r with { HeatPumpKw = r.HeatPumpKw * Math.Abs(factor) }),
            ("household", r => r with { HouseholdKw = r.HouseholdKw * factor, GridKw = r.GridKw * factor }),
            ("PV", r => r with { PvKw = r.PvKw * Math.Abs(factor) })
        );
        return new("a meter lies", $"{name} meter ×{factor:0.0}", r => r.Time < from ? r : scaled(r));
    }

    private static Readings WithRoom(Readings readings, double? roomC) =>
        readings with
        {
            Zones = readings.Zones.SetItem(Zone, readings.Zones[Zone] with { RoomC = roomC }),
        };
}
