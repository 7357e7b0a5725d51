using Hems.Model.Heating;
using Hems.Simulation.Results;

namespace Hems.Simulation.Tests;

public sealed class ClosedLoopTests
{
    [Fact]
    public void Nothing_that_cannot_be_known_yet_changes_a_command()
    {
        // At 10:00 on the second day: later use, the prices from the next midnight, and weather beyond the forecast.
        var (scenario, now) = (Scenarios.March(), Day.At(33));
        var (weather, prices, usage) = scenario.Recording;
        var changed = scenario with
        {
            Recording = new(
                weather with
                {
                    TempC = weather.TempC.ChangedFrom(Day.At(33 + 50), c => c - 15),
                },
                new(prices!.PerMwh.ChangedFrom(Day.At(47), price => 900 - price)),
                new(usage!.LoadKw.ChangedFrom(now, kw => kw + 2), usage.HotWaterKw!.ChangedFrom(now, kw => kw + 1))
            ),
        };
        static string Acts(TraceStep trace) =>
            $"{trace.Step.HeatKw} {trace.Step.HotWaterKw} {trace.Step.BatteryKw} {trace.SgReady}";

        var firstChange = scenario.Trace().Zip(changed.Trace()).First(pair => Acts(pair.First) != Acts(pair.Second));

        Assert.InRange(firstChange.First.Step.Time, now, Day.At(36));
    }

    [Theory]
    [InlineData(HeatPumpControl.Power)]
    [InlineData(HeatPumpControl.FlowTemperature)]
    [InlineData(HeatPumpControl.SgReady)]
    public void Every_kind_of_control_beats_the_heating_curve_and_keeps_the_home_warm(HeatPumpControl control)
    {
        var house = ExampleSites.FamilyHouse;
        var scenario = Scenarios.March(12) with
        {
            Site = house with { Battery = null, HeatPump = house.HeatPump with { Control = control } },
        };

        var (mpc, curve) = (
            ClosedLoop.Run(scenario),
            ClosedLoop.Run(scenario with { Controller = ControllerKind.HeatingCurve })
        );

        Assert.True(mpc.Bill < curve.Bill, $"{mpc.Bill} against {curve.Bill}");
        Assert.Equal((0, 0), (mpc.FailedPlans, mpc.ShortCycles));
        Assert.InRange(mpc.ColdKh / (12 * 24), 0, 0.1);
        Assert.InRange(mpc.HotWaterShortfallKwh / mpc.HotWaterDemandKwh, 0, 0.01);
    }

    [Fact]
    public void The_heating_curve_is_tuned_to_the_lowest_level_that_keeps_its_share_of_the_cold_hours()
    {
        var scenario = Scenarios.March(12) with { Controller = ControllerKind.HeatingCurve };
        var tuned = ClosedLoop.Run(scenario);
        const double AllowedKh = 150.0 * 12 * 24 / 6000;

        Assert.InRange(tuned.ColdKh, 0, AllowedKh);
        Assert.True(ClosedLoop.Run(scenario with { CurveLevelK = tuned.CurveLevelK - 0.1 }).ColdKh > AllowedKh);
    }

    [Fact]
    public void The_surplus_rule_imports_less_than_the_curve_and_minds_its_priority()
    {
        var scenario = Scenarios.March(12) with { Controller = ControllerKind.PvSurplus, CurveLevelK = 0 };
        var bare = scenario with { Site = scenario.Site with { Battery = null } };
        var batteryFirst = scenario with { Priority = [Store.Battery, Store.Tank, Store.Building] };

        Assert.True(
            ClosedLoop.Run(bare).ImportKwh
                < 0.95 * ClosedLoop.Run(bare with { Controller = ControllerKind.HeatingCurve }).ImportKwh
        );
        Assert.True(ClosedLoop.Run(batteryFirst).BatteryLossKwh > ClosedLoop.Run(scenario).BatteryLossKwh);
    }

    [Theory]
    [InlineData(0, 3000, 0.5, 0.5)]
    [InlineData(1000, 3200, 0.54, 0.63)]
    public void Ratios_follow_CombiVolts_worked_example(
        double lossKwh,
        double importKwh,
        double sufficiency,
        double consumption
    )
    {
        var year = new Indicators
        {
            HouseholdKwh = 3000,
            HeatPumpKwh = 3000,
            PvKwh = 6000,
            BatteryLossKwh = lossKwh,
            ImportKwh = importKwh,
        };

        Assert.Equal(
            (sufficiency, consumption),
            (Math.Round(year.SelfSufficiency!.Value, 2), Math.Round(year.SelfConsumption!.Value, 2))
        );
    }

    [Fact]
    public void The_mean_of_the_layered_tank_is_found_from_its_one_sensor()
    {
        var (trueC, errors) = (0.0, new List<double>());

        ClosedLoop.Run(
            Scenarios.March(8),
            trace => trueC = trace.Step.TankC!.Value,
            (request, _) => errors.Add(request.State.TankC!.Value - trueC)
        );

        Assert.InRange(errors[^(4 * 96)..].Average(Math.Abs), 0, 2);
    }

    [Fact]
    public void The_tank_is_disinfected_at_least_weekly()
    {
        var hot = Scenarios
            .March(18)
            .Trace()
            .Where(trace => trace.Step.TankC > 59.5)
            .Select(trace => trace.Step.Time)
            .Append(Day.At(18 * 24))
            .ToList();

        Assert.All(hot.Prepend(Day.Start).Zip(hot), pair => Assert.InRange((pair.Second - pair.First).TotalDays, 0, 7));
    }
}
