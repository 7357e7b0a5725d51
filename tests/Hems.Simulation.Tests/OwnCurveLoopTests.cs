using System.Text;
using Hems.Drivers;
using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Mpc.Planning;
using Hems.Simulation.Controllers;
using Hems.Simulation.Results;

namespace Hems.Simulation.Tests;

public sealed class OwnCurveLoopTests
{
    [Fact]
    public void The_plants_hot_water_band_is_learnt_against_a_wrong_site_file_and_its_heat_is_predicted()
    {
        var scenario = March(HeatPumpControl.SgReady, 8);
        var plantSite = scenario.Site with { HotWater = scenario.Site.HotWater! with { MinC = 48, MaxC = 63 } };
        var (plans, trace) = (new List<(PlanRequest Request, Step First)>(), new List<TraceStep>());

        ClosedLoop.Run(
            scenario with
            {
                PlantSite = plantSite,
            },
            trace.Add,
            (request, plan) => plans.Add((request, plan.Steps[0]))
        );

        // The plant heats water at 60 % of its rated heat, to 5 K above its minimum, with 5 K of hysteresis.
        var unit = plans[^1].Request.State.Unit!.Behaviour;
        Assert.Equal(53, unit.TankC, 1.0);
        Assert.Equal(5, unit.HysteresisK, 1.5);
        Assert.Equal(0.6 * 9.3, unit.HotWaterKw, 0.5);
        var predictedKwh = plans.Where(each => each.First.Time >= Day.At(96)).Sum(each => each.First.HeatKw / 4);
        var gotKwh = trace.Where(each => each.Step.Time >= Day.At(96)).Sum(each => each.Step.HeatKw / 4);
        Assert.Equal(1, predictedKwh / gotKwh, 0.2);
    }

    [Fact]
    public void States_blocks_and_offsets_each_cost_less_than_the_curve_and_keep_the_home_as_warm()
    {
        var raising = March(HeatPumpControl.SgReady, 4);
        var blocking = raising with
        {
            Site = raising.Site with { HeatPump = raising.Site.HeatPump with { PlannedBlocks = true } },
        };
        var curve = ClosedLoop.Run(raising with { Controller = ControllerKind.HeatingCurve });
        var trace = new List<TraceStep>();

        Indicators[] results =
        [
            ClosedLoop.Run(raising),
            ClosedLoop.Run(blocking, trace.Add),
            ClosedLoop.Run(March(HeatPumpControl.Offset, 4)),
        ];

        Assert.All(results, result => Assert.True(result.Bill < curve.Bill, $"{result.Bill} against {curve.Bill}"));
        Assert.All(results, result => Assert.InRange(result.ColdKh, 0, curve.ColdKh + 1));
        Assert.All(results, result => Assert.Equal((0, 0), (result.FailedPlans, result.ShortCycles)));
        Assert.Contains(trace, step => step.SgReady == SgReady.Blocked);
    }

    [Fact]
    public void In_summer_the_contact_that_raises_the_unit_stays_closed_for_ten_minutes_at_least()
    {
        var summer = Equipped.Summer(CoolingKind.Slab, 2);
        var site = summer.Site with { HeatPump = summer.Site.HeatPump with { Control = HeatPumpControl.SgReady } };
        var conditions = new Conditions(site, summer.Recording, summer.Period);
        var plant = ClosedLoop.PlantOf(summer with { Site = site }, conditions);
        var (controller, contact) = (new MpcController(site, conditions), new StringBuilder());

        for (var minute = 0; minute < 2 * 1440; minute++)
        {
            var command = controller.Decide(plant.Read());
            var isClosed = command.HeatPump.SgReady == SgReady.Raised && Intents.MayRaise(command.HeatPump);
            var state = isClosed ? SgReady.Raised : SgReady.Normal;
            plant.Advance(command with { HeatPump = command.HeatPump with { SgReady = state } });
            contact.Append(isClosed ? 'x' : ' ');
        }

        var spells = $"{contact}".Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(spells);
        Assert.All(spells, spell => Assert.InRange(spell.Length, 10, 1440));
    }

    private static Scenario March(HeatPumpControl control, int days)
    {
        var march = Scenarios.March(days);
        var site = march.Site with { Battery = null, HeatPump = march.Site.HeatPump with { Control = control } };
        return march with { Site = site, CurveLevelK = 0.1 };
    }
}
