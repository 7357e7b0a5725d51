using Hems.Model.Buildings;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Mpc.Learning;

/// <summary>
/// Refits a home's model from its last two months. A new one is adopted only if it is plausible, and predicts the latest
/// days, which its fit has not seen, clearly better than the one in force. It reads no clock and serves one thread.
/// </summary>
public sealed class Learner(LearntModel model)
{
    public const int MemoryDays = 60;

    internal const double Clearly = 0.9;

    /// <summary>An error below this needs no better model.</summary>
    private const double GoodEnoughK = 0.1;

    /// <summary>No site file is further off than this factor. Pipes and floor area tell the coupling much better.</summary>
    private const double MostFactor = 4;
    private const double MostCouplingFactor = 1.6;

    /// <summary>Days that the model misses by this many times its usual error are left out, until there are too many.</summary>
    private const double Odd = 5;
    private const int MostOddDays = 12;

    private static readonly double[] LeadHours = [6, 24];

    private readonly Queue<HouseSample> samples = [];
    private Instant? last;
    private Instant? fitted;

    public LearntModel Model { get; private set; } = model;

    /// <summary>Daily while there is little data or the zone is new, and then every fifth day.</summary>
    public bool IsDue =>
        samples.Count > 0
        && (
            fitted is null
            || (last - fitted)?.TotalDays >= (Days < 21 || (last - Model.ZoneSince)?.TotalDays < 2 ? 1 : 5)
        );

    private double Days => (last - samples.Peek().Start)?.TotalDays ?? 0;

    public void Add(HouseSample sample)
    {
        if (sample.Start <= last)
        {
            // The clock has gone back, so some of the samples have wrong times.
            var earlier = samples.TakeWhile(each => each.Start < sample.Start).ToList();
            samples.Clear();
            earlier.ForEach(samples.Enqueue);
            fitted = null;
        }

        samples.Enqueue(sample);
        for (last = sample.Start; Days > MemoryDays;)
        {
            samples.Dequeue();
        }
    }

    /// <returns>Whether the model has changed.</returns>
    public bool Refit()
    {
        var before = Model;
        fitted = last;
        if (CopFit.Improve(Model.Site.HeatPump, Model.Configured.HeatPump, samples) is { } pump)
        {
            Model = Model with { Site = Model.Site with { HeatPump = pump }, CopSince = last };
        }

        ImproveZone(WithoutOddDays(Log()));
        return !ReferenceEquals(before, Model);
    }

    private static double Doubt(ZoneParameter parameter) =>
        parameter == ZoneParameter.Coupling ? 0.1
        : parameter == ZoneParameter.Solar || parameter == ZoneParameter.Gain ? 0.3
        : parameter == ZoneParameter.SlabCapacity ? 0.4
        : 0.7;

    private ZoneLog Log()
    {
        var (start, step) = (samples.Peek().Start, Model.Site.Control.Step);
        var steps = new LogStep[(int)((last!.Value - start) / step) + 1];
        Array.Fill(steps, LogStep.Unknown);
        foreach (var sample in samples.Where(sample => sample.Length == step))
        {
            steps[(int)((sample.Start - start) / step)] = new(
                sample.RoomC ?? double.NaN,
                sample.SlabC ?? double.NaN,
                sample.OutdoorC,
                sample.HeatKw,
                sample.SolarKw / Model.Configured.Zones[0].SolarFactor
            );
        }

        return new ZoneLog(start, step, steps).Cleaned();
    }

    /// <summary>An open window or a stove is no part of the house. New windows are, and they stay.</summary>
    private ZoneLog WithoutOddDays(ZoneLog log)
    {
        var (whole, perDay) = (new Hindcast(log, 0, log.Steps.Length, [12]), (int)Math.Round(24 / log.Hours));
        var days = whole.Room(whole.Errors(Model.Site.Zones[0]), 0).Chunk(perDay).Select(Hindcast.Rms).ToList();
        var limitK =
            Odd
            * Math.Max(
                GoodEnoughK,
                days.OfType<double>().Order().ElementAtOrDefault(days.Count(day => day is not null) / 4)
            );
        bool IsOdd(int step) =>
            days[step / perDay] > limitK || days[Math.Max(0, step - (perDay / 2)) / perDay] > limitK;
        return days.Count(day => day > limitK) > MostOddDays
            ? log
            : log with
            {
                Steps = [.. log.Steps.Select((step, i) => IsOdd(i) ? LogStep.Unknown : step)],
            };
    }

    private void ImproveZone(ZoneLog log)
    {
        var inForce = Model.Site.Zones[0];
        var split = log.Steps.Length - (int)(Math.Clamp(Days / 4, 2, 7) * 24 / log.Hours);
        if (
            split <= 0
            || !ZoneFit.IsHeated(log.Steps[split..], inForce)
            || ZoneFit.Of(log, split, Model.Configured.Zones[0], Doubt) is not { Deviations.Count: > 0 } fit
        )
        {
            return;
        }

        var unseen = new Hindcast(log, split, log.Steps.Length, LeadHours);
        double?[] Errors(Zone zone) =>
            unseen.Errors(zone) is var errors
                ? [.. LeadHours.Select((_, lead) => Hindcast.Rms(unseen.Room(errors, lead)))]
                : [];
        if (
            (Errors(fit.Zone), Errors(inForce)) is ([{ } soonK, { } dayK], [{ } soonBeforeK, { } dayBeforeK])
            && dayBeforeK > GoodEnoughK
            && dayK < Clearly * dayBeforeK
            && soonK < soonBeforeK
            && dayK < Math.Max(0.5, 6 * fit.UsualErrorK)
            && IsPlausible(fit.Zone)
        )
        {
            Model = Model with
            {
                Site = Model.Site with { Zones = [fit.Zone] },
                ZoneSince = last,
                DayAheadError = (dayK, dayBeforeK),
            };
        }
    }

    private bool IsPlausible(Zone zone)
    {
        var configured = Model.Configured.Zones[0];
        return zone.InternalGainW <= (2 * configured.InternalGainW) + (5 * zone.LossWPerK)
            && ZoneParameter
                .All.Where(each => each != ZoneParameter.Gain)
                .All(each =>
                    Math.Abs(Math.Log(each.Of(zone) / each.Of(configured)))
                    < Math.Log(each == ZoneParameter.Coupling ? MostCouplingFactor : MostFactor)
                );
    }
}
