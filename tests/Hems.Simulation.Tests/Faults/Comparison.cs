using Hems.Forecast;
using Hems.Model.Control;
using Hems.Mpc.Safety;
using Hems.Simulation.Controllers;
using Hems.Simulation.Plants;
using NodaTime;

namespace Hems.Simulation.Tests.Faults;

/// <summary>One minute of the home with Hems, and of the same home on its own heating curve.</summary>
/// <param name="ColderK">In the worst zone, how far Hems is below both the band and the curve.</param>
internal sealed record ComparedMinute(
    Readings Seen,
    ControlCycle Cycle,
    PlantCycle WithHems,
    PlantCycle Without,
    double ColderK,
    bool UnderSignal,
    MpcController Hems
)
{
    public IReadOnlyList<Finding> Findings { get; } = [.. Hems.Findings()];
}

/// <summary>Runs both homes side by side, with the same weather, occupants and signals.</summary>
internal sealed class Comparison
{
    public const double PromiseK = 1;

    // A fault costs comfort when it keeps a room this much colder for this long.
    private const double FeltK = 0.5;
    private const int FeltMinutes = 120;

    private int coldMinutes;

    /// <summary>Outside signals.</summary>
    public double ColderK { get; private set; }

    /// <summary>In which <see cref="PromiseK"/> was passed.</summary>
    public int MinutesBeyond { get; private set; }

    public Instant ColdestAt { get; private set; }

    public bool CostsComfort { get; private set; }

    /// <summary>When each finding first came.</summary>
    public Dictionary<Finding, Instant> Alarms { get; } = [];

    /// <summary>The service raises this alarm from the age of a reading, before the controller sees anything.</summary>
    public bool ReadingWasMissing { get; private set; }

    public bool IsSilent => CostsComfort && Alarms.Count == 0 && !ReadingWasMissing;

    public static Comparison Of(FaultWeek week, Action<ComparedMinute>? watch = null)
    {
        var comparison = new Comparison();
        foreach (var minute in Minutes(week))
        {
            comparison.Add(minute);
            watch?.Invoke(minute);
        }

        return comparison;
    }

    private static IEnumerable<ComparedMinute> Minutes(FaultWeek week)
    {
        var (scenario, truth) = (week.Scenario, week.Scenario.Truth);
        var conditions = new Conditions(truth, scenario.Recording, scenario.Period);
        var real = scenario with { Site = truth };
        var (home, twin) = (ClosedLoop.PlantOf(real, conditions), ClosedLoop.PlantOf(real, conditions));
        var feed = new SignalFeed(scenario);
        var hems = new MpcController(scenario.Site, ClosedLoop.ForecasterOf(scenario, conditions), feed, scenario.Seed);
        var obedient = scenario.Signals.Count == 0 ? null : new Obedient(new HandsOffController(), truth, new(scenario));
        for (var now = scenario.Period.Start; now < scenario.Period.End; now += home.Cycle)
        {
            var seen = week.Seen(home.Read());
            var with = home.Advance(hems.Decide(seen));
            var without = twin.Advance(obedient?.Decide(twin.Read()) ?? Command.HandsOff);
            var colderK = truth
                .Zones.Select((zone, i) => Math.Min(zone.Comfort.LowC, without.Zones[i].RoomC) - with.Zones[i].RoomC)
                .Max();
            var orders = GridOrders.At(feed.Known, now);
            var underSignal = (orders.BlockedUntil ?? orders.LimitedUntil ?? orders.ForcedUntil) is not null;
            yield return new(seen, hems.Cycle!, with, without, colderK, underSignal, hems);
        }
    }

    private void Add(ComparedMinute minute)
    {
        var colderK = minute.UnderSignal ? 0 : minute.ColderK;
        if (colderK > ColderK)
        {
            (ColderK, ColdestAt) = (colderK, minute.Seen.Time);
        }

        MinutesBeyond += colderK > PromiseK ? 1 : 0;
        coldMinutes = colderK > FeltK ? coldMinutes + 1 : 0;
        CostsComfort |= coldMinutes >= FeltMinutes;
        ReadingWasMissing |= minute.Seen.Zones.Values.Any(zone => zone.RoomC is null);
        foreach (var finding in minute.Findings)
        {
            Alarms.TryAdd(finding, minute.Seen.Time);
        }
    }
}
