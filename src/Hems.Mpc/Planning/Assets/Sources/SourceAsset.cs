using Hems.Solver;

namespace Hems.Mpc.Planning.Assets.Sources;

/// <summary>A source beside the heat pump, which gives any power up to its most at one price.</summary>
internal abstract class SourceAsset
{
    private readonly List<(Variable Output, double ElectricPerKw)> stages = [];

    public abstract bool IsPresent(Problem problem);

    public void Add(Problem problem)
    {
        stages.Clear();
        for (var k = 0; k < problem.Slots.Length && IsPresent(problem); k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            var offer = OfferIn(problem, slot);

            // An operator's block stops all that turns electricity into heat or cold.
            var mostKw = offer.MostKw * (offer.ElectricPerKw > 0 ? slot.Outlook.Available : 1);
            var output = problem.Program.AddVariable(
                0,
                mostKw,
                (offer.PricePerKwh + (2 * Valuation.TieBreak)) * slot.Hours
            );
            if (offer.ElectricPerKw > 0)
            {
                problem.Grid.AddHeatPumpLoad(problem.Program, k, offer.ElectricPerKw, output);
            }

            Deliver(problem, k, output);
            stages.Add((output, offer.ElectricPerKw));
        }
    }

    /// <summary>Zero where the site has no such source.</summary>
    public double OutputKw(in Solution solution, int k) =>
        stages.Count == 0 ? 0 : Problem.Tidy(solution[stages[k].Output]);

    public double ElectricKw(in Solution solution, int k) =>
        stages.Count == 0 ? 0 : OutputKw(solution, k) * stages[k].ElectricPerKw;

    public double MostElectricKw(QuadraticProgram program, int k) =>
        stages.Count == 0 ? 0 : program[stages[k].Output].Upper * stages[k].ElectricPerKw;

    protected abstract Offer OfferIn(Problem problem, in Slot slot);

    protected virtual void Deliver(Problem problem, int k, Variable output) =>
        problem.Supply.Feed(problem.Program, k, output);

    protected readonly record struct Offer(double MostKw, double ElectricPerKw = 0, double PricePerKwh = 0);
}
