using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Learning;
using Hems.Mpc.Loads;
using Hems.Mpc.Planning;
using Hems.Runtime.Diagnosis;
using Hems.Runtime.State;
using Hems.Simulation.Controllers;
using Hems.Storage;
using Hems.Storage.History;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Controller.Cosim;

/// <summary>
/// Keeps the model, the steps that it is learnt from, the unit's own curve, the residents' use and the loads' sessions
/// from one run to the next, and the records for a diagnosis.
/// </summary>
internal sealed class CosimMemory(Site site, Store store, MpcController controller)
{
    private readonly Recorder recorder = new(site, record => store.Queue(database => database.Add(record)));
    private readonly PlanJournal journal = new(store);
    private LearntModel? kept;
    private LocalDate? keptOn;
    private SessionMeter? sessions;

    public void Recall(IForecaster forecaster)
    {
        store.Read(database => database.Usage())?.ForEach(forecaster.Record);
        if (site.Control.Learning)
        {
            var model = store.Find<StoredModel>(StoredModel.Name)?.For(site) ?? controller.Model;
            controller.Recall(model, store.Read(database => database.House()) ?? []);
        }

        if (StoredUnit.Applies(site) && store.Find<StoredUnit>(StoredUnit.Name)?.For(site) is { } unit)
        {
            controller.Pilot.Recall(unit);
        }

        kept = controller.Model;
    }

    /// <summary>A run may start before the last one ended, so only its first line says which sessions are past.</summary>
    public void Before(Readings readings)
    {
        if (sessions is null)
        {
            var past = store.Read(database => database.LastSessions(CarHabit.Memory, readings.Time)) ?? [];
            controller.Recall(past.Select(each => each.Session));
            sessions = new SessionMeter(site, past);
        }
    }

    public void After(Readings readings)
    {
        var step = controller.Plan?.IndexAt(readings.Time) is { } index ? controller.Plan.Steps[index] : null;
        sessions!.Add(new Metered(readings, null, step, [], Steered: true) { Sessions = [.. controller.Loads.Latest] });
    }

    /// <param name="cycle">What has been in force until these readings, as plan and alarms have.</param>
    public void Record(Readings readings, ControlCycle? cycle, Plan? plan, IReadOnlyList<Alarm> alarms)
    {
        if (cycle is null)
        {
            recorder.Begin(readings.Time);
            return;
        }

        var step = plan?.IndexAt(readings.Time - Duration.Epsilon) is { } index ? plan.Steps[index] : null;
        var metered = new Metered(readings, controller.Pilot.MeasuredHeat, step, [], cycle.Mode == ControlMode.Mpc)
        {
            Command = cycle.Command,
            Cools = controller.State?.Cools ?? site.Control.Season == Season.Cooling,
        };
        recorder.Add(
            new Elapsed(metered, cycle, controller.Model.Site, controller.Wishes)
            {
                Plan = plan,
                Signals = controller.Signals,
                Alarms = alarms,
            }
        );
    }

    public void Record(PlanRequest request, Plan plan)
    {
        if (plan.Status == PlanStatus.Optimal)
        {
            journal.Add(request, plan);
        }
    }

    /// <summary>Steps reach the disk once a simulated day, and a new model at once.</summary>
    public void Add(UsageSample sample)
    {
        var model = controller.Model;
        store.Queue(database => database.Add(sample));
        if (sample.House is { } house)
        {
            store.Queue(database => database.Add(house));
        }

        if (!ReferenceEquals(model, kept))
        {
            kept = model;
            store.Put(StoredModel.Name, StoredModel.Of(model));
        }

        var today = sample.Start.InUtc().Date;
        if (today != keptOn)
        {
            keptOn = today;
            store.Queue(database => database.ForgetOldUsage(site.Control.Step));
            store.Queue(database => database.ForgetOldHouse(site.Control.Step));
            store.Queue(database => database.ForgetOldRecords());
            Save();
        }
    }

    /// <summary>At the end of a run.</summary>
    public void Flush()
    {
        recorder.Interrupt();
        journal.Close();
        Save();
    }

    private void Save()
    {
        var changed = sessions?.TakeUnsaved() ?? [];
        store.Queue(database => changed.ForEach(database.Add));
        var unit = StoredUnit.Applies(site) && controller.Pilot.Unit is { } learnt ? StoredUnit.Of(site, learnt) : null;
        _ = unit?.For(site) is null ? store.Flush() : store.Put(StoredUnit.Name, unit);
    }
}
