using Hems.Model.Tariffs;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// A month's peak as a state that can only rise, and is paid for as it does. Passing it on from step to step keeps the
/// programme banded.
/// </summary>
internal sealed class PeakChain
{
    private readonly List<Variable> levels = [];

    /// <param name="soFarKw">What is paid for already.</param>
    /// <param name="flow">Adds a step's import, or export, to an equation.</param>
    public void Add(Problem problem, PeakCharge charge, double soFarKw, Action<int, Row> flow)
    {
        var (program, request) = (problem.Program, problem.Request);
        var monthEnd = PeakMeter.MonthOf(request.State.Time, request.Site.Location.TimeZone).End;
        levels.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            var fresh = k == 0 || (problem.Slots[k].Start >= monthEnd && problem.Slots[k - 1].Start < monthEnd);
            var level = program.AddVariable(-1, double.PositiveInfinity);
            var rise = program.AddEquation(!fresh ? 0 : Math.Max(charge.FreeKw, k == 0 ? soFarKw : 0), k);
            program.AddTerm(rise, 1, level);
            program.AddTerm(
                rise,
                -1,
                program.AddVariable(0, double.PositiveInfinity, Math.Max(charge.PerKwMonth, problem.Weights.TieBreak))
            );
            if (!fresh)
            {
                program.AddTerm(rise, -1, levels[^1]);
            }

            var under = program.AddEquation(0, k);
            flow(k, under);
            program.AddTerm(under, 1, program.AddVariable(0, double.PositiveInfinity));
            program.AddTerm(under, -1, level);
            levels.Add(level);
        }
    }

    public double LevelKw(in Solution solution, int k) => solution[levels[k]];
}
