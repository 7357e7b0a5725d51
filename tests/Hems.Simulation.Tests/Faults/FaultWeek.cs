using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Simulation.Tests.Faults;

/// <summary>A home, a stretch of weather, and all that goes wrong in it.</summary>
internal sealed record FaultWeek(Scenario Scenario)
{
    public IReadOnlyList<Lie> Lies { get; init; } = [];

    /// <summary>The steps in which the room's sensor reports.</summary>
    public double SensorStepK { get; init; } = 0.1;

    public bool HasHeatMeter { get; init; } = true;

    public bool HasFlowSensor { get; init; } = true;

    /// <summary>How the site file errs, if it does.</summary>
    public string? WrongFile { get; init; }

    public IEnumerable<string> Kinds =>
        Lies.Select(lie => lie.Kind)
            .Concat(WrongFile is null ? [] : ["the site file is wrong"])
            .Concat(Scenario.Signals.Count == 0 ? [] : ["signals"])
            .DefaultIfEmpty("no fault");

    /// <summary>It has neither of the two things for which docs/safety.md limits the promise.</summary>
    public bool IsPlain => Scenario.Signals.Count == 0 && Lies.All(lie => lie.Kind != Lie.Drift);

    /// <summary>Each kind of fault is drawn on its own, so that they also come together.</summary>
    public static FaultWeek Draw(int seed)
    {
        var draws = new Draws(seed, 0);
        var start = Instant.FromUtc(2024, 11, 15, 0, 0) + Duration.FromDays((int)draws.Between(0, 125));
        var week = new Interval(start, start + Duration.FromDays(7));
        var home = DrawnHouse.Of(new Draws(seed, 1));
        var recording = DrawnWeather.Of(new Draws(seed, 2), start, home.Location);
        var (site, wrongFile) = draws.Chance(0.25) ? DrawnHouse.Misdescribed(home, new Draws(seed, 3)) : (home, null);
        Instant Onset() => start + Duration.FromMinutes((int)draws.Between(24 * 60, 96 * 60));
        Lie?[] lies =
        [
            draws.Chance(0.5) ? Lie.DrawOfRoom(new Draws(seed, 4), Onset(), recording.Weather.GhiWM2!) : null,
            draws.Chance(0.15) ? Lie.DrawOfOtherSensor(new Draws(seed, 5), Onset()) : null,
            draws.Chance(0.2) ? Lie.DrawOfMeter(new Draws(seed, 6), Onset()) : null,
        ];
        var scenario = new Scenario(site, recording, week)
        {
            PlantSite = wrongFile is null ? null : home,
            Seed = seed,
            RoomThermostats = draws.Chance(0.15),
            PowerBinds = draws.Chance(0.5),
            Signals = draws.Chance(0.25) ? DrawnSignals.Of(new Draws(seed, 7), week) : [],
        };
        return new FaultWeek(scenario)
        {
            Lies = [.. lies.OfType<Lie>()],
            WrongFile = wrongFile,
            SensorStepK = draws.Chance(0.25) ? 0.5 : 0.1,
            HasHeatMeter = draws.Chance(0.75),
        };
    }

    /// <summary>What Hems gets to see.</summary>
    public Readings Seen(Readings readings)
    {
        readings = HasHeatMeter ? readings : readings with { HeatKw = null, HotWaterKw = null };
        readings = HasFlowSensor ? readings : readings with { FlowC = null };
        return Lie.InSteps(Lies.Aggregate(readings, (seen, lie) => lie.Apply(seen)), SensorStepK);
    }

    public override string ToString()
    {
        var (home, zone) = (Scenario.Truth, Scenario.Truth.Zones[0]);
        var hours = 1000 * (zone.RoomCapacityKwhPerK + zone.SlabCapacityKwhPerK) / zone.LossWPerK;
        string?[] parts =
        [
            home.HeatPump.Control == HeatPumpControl.Power && Scenario.PowerBinds ? "binding Power" : $"{home.HeatPump.Control}",
            home.HeatPump.PlannedBlocks ? "planned blocks" : null,
            home.HeatPump.OnlyRaises ? "only raised" : null,
            zone.Radiators is null ? "floor" : "radiators",
            home.Buffer is null ? null : "buffer",
            home.Zones.Count > 1 ? "flats" : null,
            $"{hours:0} h",
            $"{Scenario.Recording.Weather.TempC.Mean(Scenario.Period.Start, Scenario.Period.Duration):0} °C",
            SensorStepK > 0.1 ? "coarse sensor" : null,
            HasHeatMeter ? null : "no heat meter",
            Scenario.Signals.Count > 0 ? "signals" : null,
            WrongFile,
            .. Lies.Select(lie => lie.Name),
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
