using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Planning;
using Hems.Simulation.Controllers;
using Hems.Simulation.Devices;
using Hems.Simulation.Forecasts;
using Hems.Simulation.Plants;
using Hems.Simulation.Plants.Detailed;
using Hems.Simulation.Results;
using NodaTime;

namespace Hems.Simulation;

/// <summary>A controller and a plant, run against each other through a scenario.</summary>
public static class ClosedLoop
{
    /// <summary>For a unit whose own curve hardly ever acts.</summary>
    private const double UntunedLevelK = 0.3;

    public static Indicators Run(
        Scenario scenario,
        Action<TraceStep>? stepped = null,
        Action<PlanRequest, Plan>? planned = null,
        CancellationToken cancel = default
    ) => RunFrom(scenario.Period.Start, scenario, stepped, planned, cancel);

    /// <param name="takeOver">Until then the surplus rule is in control, a quick way to a lived-in home.</param>
    internal static Indicators RunFrom(
        Instant takeOver,
        Scenario scenario,
        Action<TraceStep>? stepped = null,
        Action<PlanRequest, Plan>? planned = null,
        CancellationToken cancel = default
    )
    {
        var conditions = new Conditions(scenario.Truth, scenario.Recording, scenario.Period);
        var steeredBySgReady =
            !scenario.Site.HeatPump.Control.OrdersHeat()
            && (scenario.Plant == PlantKind.Detailed || scenario.UnitTakesSettings);
        var followsCurve =
            scenario.Site is { HasHeating: true, Control.Season: not Season.Cooling }
            && scenario.Controller switch
            {
                ControllerKind.Mpc => steeredBySgReady || scenario.Site.HeatPump.HeatsByItself,
                ControllerKind.Thermostat => false,
                _ => true,
            };
        if (scenario.CurveLevelK is null && followsCurve)
        {
            // A unit that gets only SG Ready states keeps the curve that its installer left.
            var tuned =
                scenario.Controller == ControllerKind.Mpc
                    ? scenario with
                    {
                        Controller = ControllerKind.HeatingCurve,
                    }
                    : scenario;
            var level = CurveTuning.LowestLevel(scenario, k =>
                Run(tuned with { CurveLevelK = k }, conditions, takeOver, null, null, cancel).ColdKh
            );
            scenario = scenario with { CurveLevelK = level };
        }

        return Run(scenario, conditions, takeOver, stepped, planned, cancel);
    }

    public static IPlant PlantOf(Scenario scenario, Conditions conditions) =>
        scenario switch
        {
            { Site.HasHeating: false } => new UnheatedPlant(scenario, conditions),
            { Plant: PlantKind.Model } => new ModelPlant(
                scenario.Site,
                conditions,
                scenario.CurveLevelK ?? UntunedLevelK,
                scenario.UnitTakesSettings
            )
            {
                Loads = new(scenario),
            },
            _ => new DetailedPlant(scenario, conditions, scenario.CurveLevelK ?? UntunedLevelK),
        };

    public static IForecaster ForecasterOf(Scenario scenario, Conditions conditions) =>
        scenario.Forecast != ForecastKind.Perfect ? new RealisticForecaster(scenario)
        : scenario.PlantSite is null ? conditions
        : new Conditions(scenario.Site, scenario.Recording, scenario.Period);

    private static Indicators Run(
        Scenario scenario,
        Conditions conditions,
        Instant takeOver,
        Action<TraceStep>? stepped,
        Action<PlanRequest, Plan>? planned,
        CancellationToken cancel
    )
    {
        var site = scenario.Site;
        var feed = new SignalFeed(scenario);
        var wishes = Wishes.None;
        IController controller = scenario.Controller switch
        {
            ControllerKind.Mpc => new MpcController(site, ForecasterOf(scenario, conditions), feed, scenario.Seed)
            {
                Planned = planned,
            },
            _ => RuleControllers.Of(scenario, () => wishes),
        };

        // These rules give powers, so they get a unit that takes one, whatever the site has.
        var truth = scenario.Truth;
        var plant = PlantOf(
            scenario with
            {
                Site =
                    scenario.Controller is ControllerKind.PvSurplus or ControllerKind.Thermostat
                        ? truth with
                        {
                            HeatPump = truth.HeatPump with { Control = HeatPumpControl.Power },
                        }
                        : truth,
            },
            conditions
        );
        var obeying =
            controller is MpcController || scenario.Signals.Count == 0
                ? controller
                : new Obedient(controller, site with { Loads = [] }, feed);
        var before = RuleControllers.Of(scenario with { Controller = ControllerKind.PvSurplus }, () => wishes);
        if (site.Loads.Count > 0 && controller is not MpcController)
        {
            var prices = scenario.Controller == ControllerKind.PvSurplus ? conditions : null;
            obeying = new LoadRules(obeying, site, prices, () => wishes, feed);
        }

        var ledger = new Ledger(truth, conditions, plant.Cycle);
        var (mpc, changes) = (controller as MpcController, new Queue<WishChange>(scenario.AllWishes));
        mpc?.Recall(
            from stay in scenario.Stays ?? []
            where stay.Depart <= takeOver
            select new Session(stay.Car, stay.Arrive) { End = stay.Depart, Kwh = stay.Kwh }
        );
        var path = mpc is null ? null : new DevicePath(scenario);
        for (var left = (int)Math.Round(scenario.Period.Duration / plant.Cycle); left > 0; left--)
        {
            cancel.ThrowIfCancellationRequested();
            var readings = plant.Read();
            while (changes.TryPeek(out var change) && change.Time <= readings.Time)
            {
                ledger.Wishes = wishes = changes.Dequeue().Apply(mpc?.Wishes ?? wishes);
                mpc?.Wishes = wishes;
            }

            var command = (readings.Time < takeOver ? before : obeying).Decide(readings);
            command = readings.Time < takeOver ? command : path?.Carry(command, readings) ?? command;
            if (ledger.Add(plant.Advance(command), command, feed.Known) is { } step)
            {
                stepped?.Invoke(step);
            }
        }

        var indicators = ledger.Indicators;
        indicators.CurveLevelK = scenario.CurveLevelK;
        indicators.WearingWritesMaxDay = path?.MostWearingWrites ?? 0;
        if (mpc is not null)
        {
            var times = mpc.SolveMs.Order().ToList();
            (indicators.Plans, indicators.FailedPlans) = (times.Count + mpc.FailedPlans, mpc.FailedPlans);
            (indicators.SolveMsMedian, indicators.SolveMsMax) =
                times.Count == 0 ? (null, null) : ((double?)times[times.Count / 2], (double?)times[^1]);
        }

        return indicators;
    }
}
