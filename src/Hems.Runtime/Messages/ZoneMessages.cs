using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Messages;

/// <summary>
/// One zone's state, rounded so that it changes seldom. Its residents read it, so it holds nothing of a neighbour's.
/// </summary>
internal sealed record ZoneStateMessage(
    Instant Time,
    ControlMode Mode,
    double? OutdoorC,
    double? RoomC,
    double? SlabC,
    double? HumidityPct,
    double SetpointC,
    bool Cools,
    bool? Valve,
    ZoneAction Action,
    double? HeatKw,
    Words Explanation
)
{
    public static ZoneStateMessage Of(CycleRecord latest, Wishes wishes, Site site, int index)
    {
        static double? Tenths(double? value) => value is { } known ? Math.Round(known, 1) : null;
        var (zone, now, command) = (site.Zones[index], latest.Readings.Time, latest.Cycle.Command);
        var readings = latest.Readings.Zones.GetValueOrDefault(zone.Name);
        return new(
            now.Floor(Duration.FromMinutes(1)),
            latest.Cycle.Mode,
            Tenths(latest.Readings.OutdoorC),
            Tenths(readings.RoomC),
            Tenths(readings.SlabC),
            Tenths(readings.HumidityPct),
            wishes.ComfortAt(zone, now, site.Location.TimeZone).SetpointC,
            command.HeatPump.Cools,
            command.Valves?[index],
            latest.Action(index),
            Tenths(latest.ZoneHeatKw?[index]),
            latest.Explain(index)
        );
    }
}

internal sealed record ZonePlanMessage(IEnumerable<ZoneStepMessage> Steps)
{
    public static ZonePlanMessage Of(Plan plan, int index) =>
        new(
            from step in plan.Steps
            let zone = step.Zones[index]
            select new ZoneStepMessage(
                step.Time,
                step.Minutes,
                step.OutdoorC,
                zone.RoomC,
                zone.LowC,
                zone.HighC,
                zone.HeatKw
            )
        );
}

internal sealed record ZoneStepMessage(
    Instant Time,
    int Minutes,
    double OutdoorC,
    double RoomC,
    double? LowC,
    double? HighC,
    double HeatKw
);
