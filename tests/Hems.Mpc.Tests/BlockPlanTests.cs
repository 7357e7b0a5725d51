using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Planning;
using Hems.Oracles;
using Hems.Solver;

namespace Hems.Mpc.Tests;

/// <summary>Blocks, which the solver takes flat by flat.</summary>
public sealed class BlockPlanTests
{
    private static readonly Zone[] Flats =
    [
        .. Enumerable
            .Range(0, 5)
            .Select(i => new Zone
            {
                Name = "flat",
                RoomCapacityKwhPerK = 6 + i,
                SlabCapacityKwhPerK = 7,
                SlabToRoomWPerK = 366,
                WaterToSlabWPerK = 478,
                LossWPerK = 20 + (4 * i),
                Comfort = new() { SetpointC = 20 + (i % 3) },
            }),
    ];

    [Theory]
    [InlineData(6, 1, false)]
    [InlineData(19, 1, false)]
    [InlineData(19, 1, true)]
    [InlineData(26, 40, false)]
    public void Flat_by_flat_finds_the_optimum_of_the_whole(int flats, double wallTimes, bool cools)
    {
        var program = Planned(flats, wallTimes, cools).Program;
        Assert.True(program.HasParts);

        var byFlats = new QpSolver().Solve(program);

        Assert.InRange(Optimality.Of(program, byFlats).Worst, 0, 1e-4);
        var whole = new QpSolver().Solve(WithoutParts(program)).Objective;
        Assert.Equal(whole, byFlats.Objective, 1e-5 * Math.Max(1, Math.Abs(whole)));
    }

    [Fact]
    public void HiGHS_agrees_on_the_linear_form()
    {
        var linear = PiecewiseLinear.Of(Planned(6, 1, cools: false).Program);

        Assert.True(linear.HasParts);
        Assert.Equal(Highs.Solve(linear, seconds: 60).Objective, new QpSolver().Solve(linear).Objective, 1e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_most_flats_get_a_verified_plan_in_about_as_many_iterations_as_six(bool cools)
    {
        int Iterations(int flats) => new QpSolver().Solve(Planned(flats, 1, cools).Program).Iterations;

        Assert.InRange(Iterations(256), 1, 2 * Iterations(6));
    }

    [Fact]
    public void A_few_rooms_that_follow_each_other_are_solved_as_a_whole() =>
        Assert.False(Planned(6, 40, cools: false).Program.HasParts);

    private static Planner Planned(int flats, double wallTimes, bool cools)
    {
        var site = Blocks.Of(
            ExampleSites.FamilyHouse with
            {
                Zones = Flats,
                Cooling = new Cooling { Kind = CoolingKind.Passive },
                Control = new() { Season = Season.Auto },
            },
            flats
        );
        var request = new Setup
        {
            Site = site with { Walls = [.. site.Walls.Select(wall => wall with { WPerK = wallTimes * wall.WPerK })] },
            Import = hour => 0.3 + (0.1 * Math.Sin(hour / 3.0)),
            OutdoorC = cools ? 32 : 0,
            RoomC = cools ? 28 : 21,
            SlabC = cools ? 28 : 23,
            SolarKw = _ => cools ? 0.5 : 0,
        }.Request;
        var planner = new Planner();
        var plan = planner.Plan(request with { State = request.State with { Cools = cools, DewPointC = 12 } });
        Assert.True(plan.Status == PlanStatus.Optimal, plan.Failure);
        Assert.Contains(plan.Steps, step => cools ? step.HeatKw < 0 : step.HeatKw > 0);
        return planner;
    }

    private static QuadraticProgram WithoutParts(QuadraticProgram program)
    {
        var whole = new QuadraticProgram { Constant = program.Constant };
        foreach (var column in program.Columns)
        {
            whole.AddVariable(column.Lower, column.Upper, column.Cost, column.Curvature);
        }

        for (var i = 0; i < program.RightSides.Length; i++)
        {
            whole.AddEquation(program.RightSides[i], program.Stages[i]);
        }

        for (var i = 0; i < program.Positions.Length; i++)
        {
            whole.AddTerm(new(program.Positions[i].Row), program.Coefficients[i], new(program.Positions[i].Column));
        }

        return whole;
    }
}
