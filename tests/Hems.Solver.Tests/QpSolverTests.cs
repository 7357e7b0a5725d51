using Hems.Oracles;

namespace Hems.Solver.Tests;

public sealed class QpSolverTests
{
    private const double Infinity = double.PositiveInfinity;

    private readonly QpSolver solver = new();

    [Fact]
    public void Splits_a_current_between_resistors_by_Ohms_law()
    {
        // Least dissipation: 6 A through 1 Ω and 2 Ω in parallel is 4 A and 2 A, at 24 W, rising by 8 W per ampere.
        var program = new QuadraticProgram();
        var node = program.AddEquation(6);
        var first = program.AddVariable(-Infinity, Infinity, curvature: 2);
        program.AddTerm(node, 1, first);
        program.AddTerm(node, 1, program.AddVariable(-Infinity, Infinity, curvature: 4));

        var solution = solver.Solve(program);

        Assert.Equal(4, solution[first], 1e-6);
        Assert.Equal(24, solution.Objective, 1e-6);
        Assert.Equal(8, solution.Dual(node), 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Meets_the_optimality_conditions_and_agrees_with_HiGHS(bool quadratic)
    {
        var compared = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var program = RandomPrograms.Solvable(seed, quadratic);
            var solution = solver.Solve(program);
            Assert.True(solution.Status == SolveStatus.Optimal, $"seed {seed}: {solution.Status}");
            var optimality = Optimality.Of(program, solution);
            Assert.True(optimality.Worst < 1e-5, $"seed {seed}: {optimality}");
            Assert.Equal(optimality.Objective, solution.Objective, 1e-6);

            if (Highs.Solve(program, seconds: 1) is { Status: SolveStatus.Optimal } highs)
            {
                Assert.Equal(highs.Objective, solution.Objective, 1e-5 * Math.Max(1, Math.Abs(highs.Objective)));
                compared++;
            }
        }

        Assert.InRange(compared, quadratic ? 200 : 390, 400);
    }

    [Fact]
    public void Reports_an_equation_that_the_bounds_cannot_meet()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var program = RandomPrograms.Solvable(seed, seed % 2 == 0);
            var row = program.AddEquation(2.01);
            program.AddTerm(row, 1, program.AddVariable(0, 1));
            program.AddTerm(row, 1, program.AddVariable(-Infinity, 1));

            Assert.Equal((seed, SolveStatus.Infeasible), (seed, solver.Solve(program).Status));
        }
    }

    [Fact]
    public void Reports_a_profit_without_end()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var program = RandomPrograms.Solvable(seed, seed % 2 == 0);
            var row = program.AddEquation(1);
            program.AddTerm(row, 1, program.AddVariable(0, Infinity, 0.30));
            program.AddTerm(row, -1, program.AddVariable(0, Infinity, -0.31));

            Assert.Equal((seed, SolveStatus.Unbounded), (seed, solver.Solve(program).Status));
        }
    }

    [Theory]
    [InlineData(double.NaN, 1, 0, 0, 1, 1, SolveStatus.NotFinite)]
    [InlineData(0, double.NaN, 0, 0, 1, 1, SolveStatus.NotFinite)]
    [InlineData(Infinity, Infinity, 0, 0, 1, 1, SolveStatus.NotFinite)]
    [InlineData(0, 1, Infinity, 0, 1, 1, SolveStatus.NotFinite)]
    [InlineData(0, 1, 0, double.NaN, 1, 1, SolveStatus.NotFinite)]
    [InlineData(0, 1, 0, 0, -Infinity, 1, SolveStatus.NotFinite)]
    [InlineData(0, 1, 0, 0, 1, double.NaN, SolveStatus.NotFinite)]
    [InlineData(0, 1, 0, -1, 1, 1, SolveStatus.NotConvex)]
    [InlineData(2, 1, 0, 0, 1, 1, SolveStatus.Infeasible)]
    [InlineData(3, 3, 0, 0, 1, 1, SolveStatus.Infeasible)]
    [InlineData(1, 1, 0, 0, 1, 1, SolveStatus.Optimal)]
    public void Names_what_is_wrong_with_the_figures(
        double lower,
        double upper,
        double cost,
        double curvature,
        double coefficient,
        double side,
        SolveStatus status
    )
    {
        var program = new QuadraticProgram();
        program.AddTerm(program.AddEquation(side), coefficient, program.AddVariable(lower, upper, cost, curvature));

        Assert.Equal(status, solver.Solve(program).Status);
    }

    [Fact]
    public void Stops_at_the_time_limit()
    {
        var slow = new QpSolver(new TickingClock(TimeSpan.FromSeconds(1)));

        var solution = slow.Solve(RandomPrograms.Solvable(1, true), timeLimit: TimeSpan.FromSeconds(2.5));

        Assert.Equal((SolveStatus.TimeLimit, 2), (solution.Status, solution.Iterations));
    }

    [Fact]
    public void Gives_the_same_answer_again_without_allocating()
    {
        var (program, other) = (RandomPrograms.Solvable(2, true), RandomPrograms.Solvable(3, true));
        var first = solver.Solve(program).Objective;
        solver.Solve(other);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var again = solver.Solve(program).Objective;

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(first, again);
    }
}
