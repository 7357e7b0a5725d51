using System.Text;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Learning;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Runtime;

/// <summary>Refits the model beside the loops that control, and keeps what has been learnt.</summary>
internal sealed class LearnLoop(Site site, Store store, SiteState shared, ILogger log) : BackgroundService
{
    public const string ResetPath = "model/reset";

    private const string LocalName = "local-weather";
    private const int SamplesAtOnce = 96;

    private Learner learner = new(LearntModel.Unlearnt(site));
    private LocalDate? keptOn;
    private OwnBehaviour? keptUnit;
    private int resetsAsked;
    private bool wasReset;
    private IReadOnlyList<HouseSample>? offered;

    /// <summary>Before the first cycle.</summary>
    public void Recall()
    {
        var stored = site.Control.Learning ? store.Find<StoredModel>(StoredModel.Name) : null;
        learner = new(shared.Model = stored?.For(site) ?? learner.Model);
        shared.LocalSumsToStartFrom = store.Find<double[]>(LocalName) ?? [];
        if (StoredUnit.Applies(site))
        {
            keptUnit = store.Find<StoredUnit>(StoredUnit.Name)?.For(site) ?? OwnBehaviour.Expected(site);
            shared.UnitToStartFrom = keptUnit;
        }
    }

    /// <summary>No model is stored, and less than a day of samples. False if the store cannot be read.</summary>
    public bool HasNothingYet() =>
        store.Find<StoredModel>(StoredModel.Name) is null
        && store.Read(database => database.House())?.Count < Duration.FromDays(1) / site.Control.Step;

    /// <summary>Samples from Home Assistant's history, oldest first. They count as the service's own do.</summary>
    public void Offer(IReadOnlyList<HouseSample> past)
    {
        Volatile.Write(ref offered, past);
        shared.LearnLoopWake.Wake();
    }

    /// <returns>Why it was refused, or null.</returns>
    public string? Reset(byte[] payload)
    {
        if (
            Encoding.UTF8.GetString(payload).Trim().Trim('"').ToUpperInvariant()
            is not ("RESET" or "ON" or "TRUE" or "PRESS")
        )
        {
            return "send reset to forget what has been learnt";
        }

        Interlocked.Increment(ref resetsAsked);
        shared.LearnLoopWake.Wake();
        return null;
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        KeepUnit();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (site.Control.Learning)
        {
            RecallSamples();
        }

        while (true)
        {
            await shared.LearnLoopWake.WaitAsync(stoppingToken);
            try
            {
                Learn();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                log.LearningCrashed(error);
            }
        }
    }

    /// <summary>In portions, since a large block's take seconds to read, and other loops wait for the store.</summary>
    private void RecallSamples()
    {
        Instant? from = null;
        while (store.Read(database => database.House(from, SamplesAtOnce)) is [.., var last] samples)
        {
            samples.ForEach(learner.Add);
            from = last.Start + Duration.FromSeconds(1);
        }
    }

    private void Learn()
    {
        if (Interlocked.Exchange(ref resetsAsked, 0) > 0)
        {
            learner = new(LearntModel.Unlearnt(site));
            wasReset = true;
            store.Queue(database => database.ForgetHouse());
            shared.LocalSumsToStartFrom = new List<double>();
            store.Put<double[]>(LocalName, []);
            shared.UnitToStartFrom = StoredUnit.Applies(site) ? OwnBehaviour.Expected(site) : null;
            KeepUnit();
            Adopt();
        }

        while (shared.LearningSamples.TryDequeue(out var sample))
        {
            if (sample.House is { } house)
            {
                learner.Add(house);
                store.Queue(database => database.Add(house));
            }

            if (sample.Start.InUtc().Date is var today && (keptOn ??= today) != today && shared.LocalSums is { } sums)
            {
                keptOn = today;
                store.Queue(database => database.ForgetOldHouse(site.Control.Step));
                store.Put(LocalName, sums.ToArray());
                KeepUnit();
            }
        }

        if (Interlocked.Exchange(ref offered, null) is { } past && !wasReset)
        {
            LearnFrom(past);
        }

        if (learner.IsDue && learner.Refit())
        {
            Adopt();
        }
    }

    private void KeepUnit()
    {
        if (shared.Unit is { } unit && unit != keptUnit && StoredUnit.Of(site, unit).For(site) is not null)
        {
            keptUnit = unit;
            store.Put(StoredUnit.Name, StoredUnit.Of(site, unit));
        }
    }

    private void LearnFrom(IReadOnlyList<HouseSample> past)
    {
        var taken = learner.AddEarlier(past);
        store.Queue(database => taken.ForEach(database.Add));
        var days = taken.Sum(sample => sample.Length.TotalDays);
        if (learner.Refit())
        {
            Adopt();
            log.LearntFromHistory(days);
        }
        else
        {
            store.Flush();
            log.NoFirstModel($"its {days:0} days tell none that is plausible and clearly better than the site file's");
        }
    }

    private void Adopt()
    {
        store.Put(StoredModel.Name, StoredModel.Of(learner.Model));
        if (learner.Model.Site is { Zones: [var zone, ..], HeatPump: var pump })
        {
            log.Adopted(zone.LossWPerK, zone.RoomCapacityKwhPerK, zone.SlabCapacityKwhPerK, pump.Rated.Cop);
        }

        shared.Model = learner.Model;
        shared.Changed();
    }
}
