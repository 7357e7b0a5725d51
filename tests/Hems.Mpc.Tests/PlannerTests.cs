using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Planning;
using Hems.Oracles;
using Hems.Solver;
using NodaTime;

namespace Hems.Mpc.Tests;

public sealed class PlannerTests
{
    private static readonly Site House = ExampleSites.FamilyHouse;
    private static readonly Site Bare = House with { Battery = null, HotWater = null };

    [Fact]
    public void For_comfort_it_makes_the_heat_that_the_house_loses()
    {
        // 150 W/K × 30 K, less 400 W of internal gain.
        var steps = new Setup
        {
            Site = Bare,
            OutdoorC = -9,
            SlabC = 25.5,
            Import = hour => hour < 12 ? 0.1 : 0.5,
        }
            .With(Objective.Comfort)
            .Steps();

        Assert.Equal(4.1, steps.During(6, 42).Kwh(step => step.HeatKw) / 36, 0.05);
        Assert.All(steps, step => Assert.Equal(21, step.Zones[0].RoomC, 0.1));
    }

    [Fact]
    public void For_cost_it_warms_the_slab_ahead_of_dear_hours()
    {
        var steps = new Setup { Site = Bare, Import = hour => hour is >= 16 and < 21 ? 0.80 : 0.20 }.Steps();

        Assert.Equal(0, steps.During(16, 21).Kwh(step => step.HeatKw));
        Assert.All(steps, step => Assert.InRange(step.Zones[0].RoomC, 20.85, 23.1));
    }

    [Theory]
    [InlineData(Objective.Wind, true)]
    [InlineData(Objective.Cost, false)]
    public void Surplus_wind_draws_the_heating_only_under_its_objective(Objective objective, bool drawn)
    {
        var steps = new Setup { Site = Bare, Windy = hour => hour is >= 2 and < 8 }
            .With(objective)
            .Steps();

        Assert.Equal(
            drawn,
            steps.Where(step => step.Surplus).Kwh(step => step.HeatKw) > 0.6 * steps.Kwh(step => step.HeatKw)
        );
    }

    [Theory]
    [InlineData(Objective.SelfSufficiency)]
    [InlineData(Objective.Co2)]
    public void Objectives_without_money_ignore_prices_and_import_less(Objective objective)
    {
        var setup = new Setup { PvKw = hour => 4 * Day.Light(hour), Import = hour => hour < 5 ? 0.01 : 0.50 };
        static double Import(Setup setup) => setup.Steps().Kwh(step => Math.Max(0, step.GridKw));

        Assert.Equal(Import((setup with { Import = _ => 0.3 }).With(objective)), Import(setup.With(objective)), 1e-6);
        Assert.True(Import(setup.With(objective)) < Import(setup) - 5);
    }

    [Fact]
    public void A_release_draws_load_and_a_block_stops_it()
    {
        GridSignal[] signals =
        [
            new("a", SignalKind.Block, Day.At(0), Day.At(2)),
            new("b", SignalKind.Release, Day.At(6), Day.At(8)),
        ];
        var plan = new Planner().Plan(new Setup { RoomC = 20 }.Request with { Signals = signals });

        Assert.Equal(SgReady.Blocked, plan.Command.HeatPump.SgReady);
        Assert.Equal(0, plan.Steps.During(0, 2).Kwh(step => step.HeatPumpKw));
        Assert.All(plan.Steps.During(6, 8), step => Assert.True(step.Surplus && step.GridKw > 4));
    }

    [Fact]
    public void Short_steps_are_off_or_above_the_minimum_load_and_keep_the_minimum_run()
    {
        var site = House with { Control = House.Control with { FineHours = 48 } };
        var steps = new Setup
        {
            Site = site,
            OutdoorC = 12,
            SlabC = 21.5,
        }.Steps();

        Assert.Equal(192, steps.Count);
        Assert.All(steps, step =>
            Assert.True(step.HeatKw * step.HotWaterKw == 0 && step.HeatKw + step.HotWaterKw is 0 or > 2.789)
        );
        var pattern = string.Concat(steps.Select(step => step.HeatPumpKw > 0 ? '#' : ' '));
        Assert.Contains("##", pattern, StringComparison.Ordinal);
        Assert.DoesNotContain(" # ", $" {pattern}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(30, 3, 0, 48 * 60)]
    [InlineData(26, 10, 45, 48 * 60)]
    [InlineData(26, 10, 52, (48 * 60) - 7)]
    public void The_horizon_stays_48_hours_across_a_clock_change(int day, int month, int minute, int minutes)
    {
        var steps = new Setup { Now = Instant.FromUtc(2024, month, day, 12, minute) }.Steps();

        Assert.Equal(minutes, steps.Sum(step => step.Minutes));
        Assert.All(steps.Zip(steps.Skip(1)), pair => Assert.Equal(pair.First.End, pair.Second.Time));
    }

    [Fact]
    public void Disinfection_goes_into_the_sunny_hours_before_its_deadline()
    {
        var request = new Setup { Site = House with { Battery = null }, PvKw = hour => 5 * Day.Light(hour) }.Request;
        var steps = Setup.Steps(
            request with
            {
                State = request.State with { LastDisinfection = Day.At(30) - Duration.FromDays(7) },
            }
        );

        Assert.Contains(steps.During(8, 17), step => step.TankC > 59.99);
    }

    [Fact]
    public void The_tank_keeps_the_reserve()
    {
        // At 50 °C, 400 l hold 4.65 kWh above the tap temperature.
        Assert.All(new Setup { ReserveKwh = 4.652, TankC = 52 }.Steps(), step => Assert.True(step.TankC > 49));
    }

    [Fact]
    public void Our_own_loads_keep_within_the_import_limit()
    {
        var site = House with { Grid = House.Grid with { MaxImportKw = 2 } };

        Assert.All(new Setup { Site = site, Import = hour => hour < 3 ? 0 : 0.5 }.Steps(), step =>
            Assert.True(step.GridKw < 2.01)
        );
    }

    [Fact]
    public void A_solve_that_takes_too_long_gives_no_plan_and_says_so()
    {
        var plan = new Planner(new TickingClock(TimeSpan.FromSeconds(1))).Plan(new Setup().Request);

        Assert.Equal((PlanStatus.TimeLimit, 0, Command.HandsOff), (plan.Status, plan.Steps.Count, plan.Command));
    }

    [Fact]
    public void Random_sites_and_states_all_get_a_verified_plan_that_meets_the_optimality_conditions()
    {
        var planner = new Planner();
        for (var seed = 0; seed < 400; seed++)
        {
            var plan = planner.Plan(RandomRequests.Draw(seed));
            Assert.True(plan.Status == PlanStatus.Optimal, $"seed {seed}: {plan.Failure}");
            var optimality = Optimality.Of(planner.Program, new QpSolver().Solve(planner.Program));
            Assert.True(optimality is { Infeasibility: < 1e-4, Gap: < 1e-4 }, $"seed {seed}: {optimality}");
            Assert.Equal(
                optimality.Objective,
                plan.Objective!.Value,
                1e-6 * Math.Max(1, Math.Abs(optimality.Objective))
            );
        }
    }

    [Fact]
    public void On_planning_problems_the_solver_agrees_with_HiGHS()
    {
        var planner = new Planner();
        for (var seed = 0; seed < 60; seed++)
        {
            planner.Plan(RandomRequests.Draw(seed));
            var linear = PiecewiseLinear.Of(planner.Program);
            var highs = Highs.Solve(linear, seconds: 60);

            Assert.Equal((seed, SolveStatus.Optimal), (seed, highs.Status));
            Assert.Equal(
                highs.Objective,
                new QpSolver().Solve(linear).Objective,
                1e-5 * Math.Max(1, Math.Abs(highs.Objective))
            );
        }
    }
}
