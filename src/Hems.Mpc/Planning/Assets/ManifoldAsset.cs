using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>Without a store, the zones get just what the sources give.</summary>
internal sealed class ManifoldAsset : ISupply
{
    private readonly List<Row> rows = [];

    public void Add(Problem problem)
    {
        rows.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            rows.Add(problem.Program.AddEquation(0, k));
            problem.Heating.HeatPump.AddHeat(problem.Program, k, rows[k], -1);
        }
    }

    public void Feed(QuadraticProgram program, int k, Variable source) => program.AddTerm(rows[k], -1, source);

    public void Draw(QuadraticProgram program, int k, Variable zone) => program.AddTerm(rows[k], 1, zone);
}
