using Hems.Forecast;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Simulation.Controllers;
using Hems.Simulation.Plants;

namespace Hems.Simulation.Tests;

public sealed class BatteryLoopTests
{
    private static readonly Battery Main = new()
    {
        CapacityKwh = 8,
        MaxChargeKw = 4,
        MaxDischargeKw = 4,
    };
    private static readonly Battery Garage = new()
    {
        Name = "garage",
        CapacityKwh = 5,
        MaxChargeKw = 2.5,
        MaxDischargeKw = 2.5,
    };

    [Fact]
    public void A_battery_that_is_left_alone_discharges_into_one_that_is_forced_to_charge()
    {
        var site = ExampleSites.FamilyHouse with { Batteries = [Main with { GridCharging = true }, Garage] };
        var inverter = new Inverter(site);
        inverter.Advance(Command.HandsOff, pvKw: 10, loadKw: 0, hours: 1);

        var cycle = inverter.Advance(Command.HandsOff with { Battery = new(BatteryMode.Charge, 2) }, 0, 0.3, 0.1);

        // Its meter shows the load, the other's charging and both standby draws.
        Assert.Equal(-(0.3 + 2 + 0.02) + 0.01, cycle.BatteriesKw["garage"]!.Value, 1e-9);
    }

    [Theory]
    [InlineData(PlantKind.Detailed, true)]
    [InlineData(PlantKind.Detailed, false)]
    [InlineData(PlantKind.Model, true)]
    public void Under_plans_no_battery_ever_charges_another(PlantKind kind, bool heats)
    {
        var scenario = Of(heats, Main with { GridCharging = true, CapacityKwh = 2 }, Garage) with { Plant = kind };
        scenario = scenario with
        {
            Recording = scenario.Recording with { Prices = new(Day.Series(hour => hour is 21 or 22 ? -500 : 400)) },
        };
        var conditions = new Conditions(scenario.Site, scenario.Recording, scenario.Period);
        var plant = ClosedLoop.PlantOf(scenario, conditions);
        var controller = new MpcController(scenario.Site, ClosedLoop.ForecasterOf(scenario, conditions));
        var (risked, garageKwh) = (0, 0.0);
        for (var now = scenario.Period.Start; now < scenario.Period.End; now += plant.Cycle)
        {
            var command = controller.Decide(plant.Read());
            var cycle = plant.Advance(command);
            var flowsKw = cycle.Inverter.BatteriesKw.Entries.Select(each => each.Value - 0.01).ToArray();

            Assert.False(flowsKw.Max() > 1e-6 && flowsKw.Min() < -1e-6, $"at {now}");
            risked += command.Battery.Mode == BatteryMode.Charge && cycle.Inverter.Socs["garage"] > 0.1 ? 1 : 0;
            garageKwh += Math.Max(0, -flowsKw[1]) * plant.Cycle.TotalHours;
        }

        Assert.Equal(0, controller.FailedPlans);
        Assert.InRange(risked, 1, int.MaxValue);
        Assert.InRange(garageKwh, 0.5, 20);
    }

    [Theory]
    [InlineData(PlantKind.Detailed, true)]
    [InlineData(PlantKind.Detailed, false)]
    [InlineData(PlantKind.Model, false)]
    public void Plans_save_pv_that_a_hybrid_inverter_alone_would_clip(PlantKind kind, bool heats)
    {
        const double InverterKw = 2;
        var scenario = Of(heats, Main with { HybridInverterKw = InverterKw }) with { Plant = kind, CurveLevelK = 0.3 };
        scenario = scenario with
        {
            Site = scenario.Site with { Pv = [scenario.Site.Pv[0] with { InverterKw = InverterKw }] },
        };

        var (planned, alone) = (scenario.Trace(), (scenario with { Controller = ControllerKind.HeatingCurve }).Trace());

        Assert.All(
            planned.Concat(alone),
            trace => Assert.InRange(trace.Step.PvKw - (trace.Step.BatteryKw - 0.01), -InverterKw, InverterKw + 1e-9)
        );
        Assert.Contains(planned, trace => trace.Step.PvKw > InverterKw + 1);
        Assert.Equal(
            alone.Sum(trace => trace.Step.PvKw + trace.Step.CurtailedKw),
            planned.Sum(trace => trace.Step.PvKw + trace.Step.CurtailedKw),
            1e-6
        );
        Assert.InRange(planned.Sum(trace => trace.Bill), double.MinValue, alone.Sum(trace => trace.Bill));
        Assert.InRange(
            planned.Sum(trace => trace.Step.CurtailedKw),
            0,
            alone.Sum(trace => trace.Step.CurtailedKw) + 1e-6
        );
    }

    [Fact]
    public void No_battery_charges_from_the_grid_while_another_is_silent_and_follows_the_meter()
    {
        var scenario = Of(heats: false, Main with { GridCharging = true, CapacityKwh = 2 }, Garage);
        var prices = Day.Series(hour => hour is 21 or 22 ? -500 : 400);
        scenario = scenario with { Recording = scenario.Recording with { Prices = new(prices) } };
        var conditions = new Conditions(scenario.Site, scenario.Recording, scenario.Period);
        var plant = ClosedLoop.PlantOf(scenario, conditions);
        var controller = new MpcController(scenario.Site, ClosedLoop.ForecasterOf(scenario, conditions));
        var (silent, charged) = (false, 0);
        for (var now = scenario.Period.Start; now < scenario.Period.End; now += plant.Cycle)
        {
            var readings = plant.Read();
            var command = controller.Decide(
                silent ? readings with { Socs = readings.Socs.With("garage", null) } : readings
            );
            plant.Advance(command);

            // It falls silent in the midst of the first charge.
            charged += command.Battery.Mode == BatteryMode.Charge ? 1 : 0;
            silent = charged > 0;
        }

        Assert.Equal((1, 0), (charged, controller.FailedPlans));
    }

    [Fact]
    public void The_battery_that_wears_less_carries_the_night_although_it_is_the_second()
    {
        var steps = Of(heats: false, Main with { WearPerKwh = 0.1 }, Garage with { CapacityKwh = 15 })
            .Trace()
            .Skip(96)
            .Select(trace => trace.Step)
            .ToList();
        double GivenKwh(string key) => steps.Sum(step => Math.Max(0, -step.AssetsKw[key] ?? 0) * step.Hours);

        Assert.InRange(GivenKwh("garage"), 5, 30);
        Assert.InRange(GivenKwh("battery"), 0, 0.1 * GivenKwh("garage"));
    }

    [Fact]
    public void The_losses_of_several_batteries_follow_from_their_efficiencies()
    {
        var scenario = Of(heats: false, Main, Garage with { ChargeEfficiency = 0.9, DischargeEfficiency = 0.8 }) with
        {
            Plant = PlantKind.Model,
        };
        var expectedKwh = 0.0;

        var indicators = ClosedLoop.Run(
            scenario,
            trace =>
            {
                foreach (var battery in scenario.Site.Batteries)
                {
                    var kw = trace.Step.KwOf(battery) - 0.01;
                    expectedKwh +=
                        (
                            0.01
                            + (
                                kw > 0
                                    ? kw * (1 - battery.ChargeEfficiency)
                                    : kw * (1 - (1 / battery.DischargeEfficiency))
                            )
                        ) * trace.Step.Hours;
                }
            }
        );

        Assert.InRange(expectedKwh, 2, 20);
        Assert.Equal(expectedKwh, indicators.BatteryLossKwh, 1e-6);
    }

    private static Scenario Of(bool heats, params Battery[] batteries)
    {
        var scenario = Scenarios.March(days: 3);

        // The sun of these days is weak, so it takes a large roof to fill a battery.
        var site = scenario.Site with
        {
            Batteries = batteries,
            Pv = [new() { PeakKw = 25 }],
        };
        return scenario with
        {
            Site = heats ? site : site with { Zones = [], HeatPump = HeatPump.None, HotWater = null },
        };
    }
}
