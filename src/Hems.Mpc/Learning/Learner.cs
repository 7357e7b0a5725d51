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

    private const double MuchBetter = 0.75;

    private readonly Queue<HouseSample> samples = [];
    private Instant? last;
    private Instant? fitted;

    public LearntModel Model { get; private set; } = model;

    /// <summary>Daily while there is little data or the house has just changed, and then every fifth day.</summary>
    public bool IsDue =>
        samples.Count > 0 && (fitted is null || (last - fitted)?.TotalDays >= (Days < 21 || HasChangedMuch ? 1 : 5));

    private bool HasChangedMuch =>
        (last - Model.ZoneSince)?.TotalDays < 2
        && Model.DayAheadError is var (nowK, beforeK)
        && nowK < MuchBetter * beforeK;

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

    /// <summary>Puts samples of the time before its own in front of those.</summary>
    /// <returns>The ones that it has taken.</returns>
    internal List<HouseSample> AddEarlier(IEnumerable<HouseSample> past)
    {
        var own = samples.ToList();
        var earlier = past.Where(sample => own.Count == 0 || sample.Start < own[0].Start).ToList();
        samples.Clear();
        last = null;
        fitted = null;
        earlier.ForEach(Add);
        own.ForEach(Add);
        return earlier;
    }

    /// <returns>Whether the model has changed.</returns>
    public bool Refit()
    {
        var before = Model;
        fitted = last;
        if (samples.Count == 0)
        {
            return false;
        }

        var pump = PumpLearning.Improve(Model.Site.HeatPump, Model.Configured.HeatPump, samples);
        if (!ReferenceEquals(pump, Model.Site.HeatPump))
        {
            Model = Model with { Site = Model.Site with { HeatPump = pump }, CopSince = last };
        }

        var (inForce, configured) = (Model.Site.Zones, Model.Configured);
        var better = inForce
            .Select((zone, i) => ZoneLearning.Improve(ZoneLogs.Of(samples, configured, i), zone, configured.Zones[i]))
            .ToList();
        if (better.OfType<LearntZone>().ToList() is { Count: > 0 } learnt)
        {
            Model = Model with
            {
                Site = Model.Site with { Zones = [.. inForce.Select((zone, i) => better[i]?.Zone ?? zone)] },
                ZoneSince = last,
                DayAheadError = (learnt.Average(zone => zone.ErrorK), learnt.Average(zone => zone.ErrorBeforeK)),
            };
        }

        return !ReferenceEquals(before, Model);
    }
}
