using Hems.Model.Assets;
using Hems.Model.Heating;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets.Sources;

/// <summary>
/// Heat or cold from beside the heat pump: any power up to its most, at one price. One that cannot modulate gives its
/// planned mean by running for a part of the step.
/// </summary>
/// <param name="source">Null for the cooler: a split unit, or the ground loop's pumps.</param>
internal sealed class SourceAsset(SecondSource? source)
{
    private readonly List<(Variable Output, double ElectricPerKw)> stages = [];

    public SecondSource? Source => source;

    public void Add(Problem problem)
    {
        var (program, heating) = (problem.Program, problem.Heating);
        var price = source is { IsElectric: false } ? Valuation.Price(source, problem.Request) : 0;
        stages.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            var electricPerKw = ElectricPerKw(problem.Circuit, slot);

            // An operator's block stops all that turns electricity into heat or cold.
            var mostKw = (source?.PowerKw ?? problem.Circuit.MostKw) * (electricPerKw > 0 ? slot.Outlook.Available : 1);
            var output = program.AddVariable(0, mostKw, (price + (2 * problem.Weights.TieBreak)) * slot.Hours);
            if (electricPerKw > 0)
            {
                problem.Grid.AddHeatPumpLoad(program, k, electricPerKw, output);
            }

            if (source is { HeatsTank: true })
            {
                heating.Tank!.Feed(program, k, output);
            }
            else
            {
                heating.Supply.Feed(program, k, output);
            }

            stages.Add((output, electricPerKw));
        }
    }

    public double OutputKw(in Solution solution, int k) => Problem.Tidy(solution[stages[k].Output]);

    public double ElectricKw(in Solution solution, int k) => OutputKw(solution, k) * stages[k].ElectricPerKw;

    public double MostElectricKw(QuadraticProgram program, int k) =>
        program[stages[k].Output].Upper * stages[k].ElectricPerKw;

    private double ElectricPerKw(Circuit circuit, in Slot slot) =>
        source switch
        {
            null => 1 / circuit.Cop(slot.Outlook.OutdoorC, Cooling.CoilC),
            { IsElectric: true } => 1,
            _ => 0,
        };
}
