using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc;
using Hems.Mpc.Learning;
using Hems.Mpc.Planning;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Simulation.Controllers;

/// <summary>
/// The service's two loops on one thread: time stands still while a plan is made, once in every step.
/// </summary>
public sealed class MpcController(Site site, IForecaster forecaster, SignalFeed? feed = null, int seed = 0)
    : IController
{
    private readonly Pilot pilot = new(site) { Seed = seed };
    private readonly Planner planner = new();
    private readonly List<double> solveMs = [];
    private Learner learner = new(LearntModel.Unlearnt(site));
    private Plan? plan;
    private Instant? plannedStep;
    private IReadOnlyList<GridSignal> plannedSignals = [];
    private Wishes plannedWishes = Wishes.None;

    /// <summary>Of each plan that succeeded.</summary>
    public IReadOnlyList<double> SolveMs => solveMs;

    public LearntModel Model => learner.Model;

    public int FailedPlans { get; private set; }

    /// <summary>Sees every request with its outcome.</summary>
    public Action<PlanRequest, Plan>? Planned { get; init; }

    /// <summary>The last decision, with its reason.</summary>
    internal ControlCycle? Cycle { get; private set; }

    internal HomeState? State => pilot.State;

    internal Wishes Wishes { get; set; } = Wishes.None;

    /// <summary>A feed replaces them.</summary>
    internal IReadOnlyList<GridSignal> Signals { get; set; } = [];

    /// <summary>Sees each step that has ended, after it was learnt from.</summary>
    internal Action<UsageSample>? Sampled { get; set; }

    internal IEnumerable<Finding> Findings() => pilot.Findings();

    /// <summary>Before the first readings.</summary>
    internal void Recall(LearntModel model, IEnumerable<HouseSample> samples)
    {
        learner = new Learner(model);
        foreach (var sample in samples)
        {
            learner.Add(sample);
        }

        pilot.Adopt(model.Site);
    }

    public Command Decide(Readings readings)
    {
        if (pilot.Observe(readings, plan) is { } sample)
        {
            forecaster.Record(sample);
            Learn(sample.House);
            Sampled?.Invoke(sample);
        }

        var step = readings.Time.Floor(site.Control.Step);
        Signals = feed?.At(readings.Time) ?? Signals;
        var news = !ReferenceEquals(Signals, plannedSignals) || !ReferenceEquals(Wishes, plannedWishes);
        if ((step != plannedStep || news) && pilot.State is { } state && forecaster.At(readings.Time) is { } forecast)
        {
            var request = new PlanRequest(Model.Site, state, Model.Apply(forecast))
            {
                Previous = plan,
                Signals = Signals,
                Wishes = Wishes,
            };
            var fresh = planner.Plan(request);
            Planned?.Invoke(request, fresh);
            plannedStep = step;
            plannedSignals = Signals;
            plannedWishes = Wishes;
            if (fresh.Status == PlanStatus.Optimal)
            {
                plan = fresh;
                solveMs.Add(fresh.SolveMs);
            }
            else
            {
                FailedPlans++;
            }
        }

        Cycle = pilot.Decide(plan, Wishes, Signals);
        return Cycle.Command;
    }

    private void Learn(HouseSample? sample)
    {
        if (site.Control.Learning && sample is not null)
        {
            learner.Add(sample);
            if (learner.IsDue && learner.Refit())
            {
                pilot.Adopt(Model.Site);
            }
        }
    }
}
