using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc;
using Hems.Mpc.Learning;
using Hems.Mpc.Loads;
using Hems.Mpc.Loop;
using Hems.Mpc.Planning;
using Hems.Mpc.Safety;

namespace Hems.Simulation.Controllers;

/// <summary>Feeds the control loop as the service does, on one thread: time stands still while a plan is made.</summary>
public sealed class MpcController(Site site, IForecaster forecaster, SignalFeed? feed = null, int seed = 0)
    : IController
{
    private readonly ControlLoop loop = new(site, new Pilot(site) { Seed = seed });
    private readonly Planner planner = new();
    private readonly List<double> solveMs = [];
    private Learner learner = new(LearntModel.Unlearnt(site));
    private PlanInForce? plan;

    /// <summary>Of each plan that succeeded.</summary>
    public IReadOnlyList<double> SolveMs => solveMs;

    public LearntModel Model => learner.Model;

    public int FailedPlans { get; private set; }

    /// <summary>Sees every request with its outcome. At a step that keeps its plan, that is the rest of both.</summary>
    public Action<PlanRequest, Plan>? Planned { get; init; }

    /// <summary>Sees only the plans that are made anew.</summary>
    internal Action<PlanRequest, Plan>? Made { get; init; }

    /// <summary>The last decision, with its reason.</summary>
    internal ControlCycle? Cycle => loop.Cycle;

    internal HomeState? State => loop.Pilot.State;

    internal Pilot Pilot => loop.Pilot;

    /// <summary>The last good plan.</summary>
    internal Plan? Plan => plan?.Plan;

    internal LoadWatches Loads => loop.Pilot.Loads;

    internal Wishes Wishes { get; set; } = Wishes.None;

    /// <summary>A feed replaces them.</summary>
    internal IReadOnlyList<GridSignal> Signals { get; set; } = [];

    /// <summary>Sees each step that has ended, after it was learnt from.</summary>
    internal Action<UsageSample>? Sampled { get; set; }

    private LoopInputs Inputs => new(Model) { Wishes = Wishes, Signals = Signals, Plan = plan };

    public Command Decide(Readings readings)
    {
        Signals = feed?.At(readings.Time) ?? Signals;
        var inputs = Inputs;
        if (loop.Observe(readings, inputs) is { } sample)
        {
            Learn(sample);
        }

        PlanAndDecide(inputs);
        if (ControlLoop.BoostIsDone(site, Wishes, State))
        {
            Wishes = Wishes with { BoostUntil = null };
            PlanAndDecide(Inputs);
        }

        return Cycle!.Command;
    }

    internal IEnumerable<Finding> Findings() => loop.Pilot.Findings();

    /// <summary>Before the first readings.</summary>
    internal void Recall(LearntModel model, IEnumerable<HouseSample> samples)
    {
        learner = new Learner(model);
        foreach (var sample in samples)
        {
            learner.Add(sample);
        }
    }

    /// <summary>Before the first readings.</summary>
    internal void Recall(IEnumerable<Session> sessions) => Loads.Recall(sessions);

    private void PlanAndDecide(LoopInputs inputs)
    {
        var needsPlan = loop.AsksForPlan(inputs);
        loop.Decide(inputs);
        if (needsPlan)
        {
            plan =
                loop.PlanToKeep is { } kept ? Keep(kept, State!)
                : forecaster.At(State!.Time) is { } forecast ? Replan(Inputs.Request(State, forecast))
                : null;
            loop.Decide(Inputs);
        }
    }

    private PlanInForce Keep(PlanInForce kept, HomeState state)
    {
        var rest = kept.From(state);
        Planned?.Invoke(rest.PresentRequest!, rest.Plan);
        return rest;
    }

    private PlanInForce? Replan(PlanRequest request)
    {
        var fresh = planner.Plan(request);
        Planned?.Invoke(request, fresh);
        Made?.Invoke(request, fresh);
        if (fresh.Status != PlanStatus.Optimal)
        {
            FailedPlans++;
            return plan?.AfterFailure();
        }

        solveMs.Add(fresh.SolveMs);
        return new PlanInForce(fresh) { Request = request };
    }

    private void Learn(UsageSample sample)
    {
        forecaster.Record(sample);
        if (site.Control.Learning && sample.House is { } house)
        {
            learner.Add(house);
            _ = learner.IsDue && learner.Refit();
        }

        Sampled?.Invoke(sample);
    }
}
