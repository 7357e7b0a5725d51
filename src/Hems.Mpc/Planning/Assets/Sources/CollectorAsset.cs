using Hems.Solver;

namespace Hems.Mpc.Planning.Assets.Sources;

/// <summary>Solar thermal collectors, which serve the tank and the buffer in turn, each at its expected temperature.</summary>
internal sealed class CollectorAsset
{
    private const double LeastKw = 0.01;

    private readonly List<(Variable ToTank, Variable ToBuffer)> stages = [];

    public void Add(Problem problem)
    {
        stages.Clear();
        var (program, request) = (problem.Program, problem.Request);
        if (request.Site.Collector is not { } collector || request.Forecast.CollectorWM2.IsEmpty)
        {
            return;
        }

        var (tank, buffer) = (problem.Heating.Tank, problem.Circuit.Cools ? null : problem.Heating.Store);
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            var (lightWM2, outdoorC) = (slot.Mean(request.Forecast.CollectorWM2), slot.Outlook.OutdoorC);
            double GainKw(double storeC) =>
                collector.GainKw(lightWM2, storeC, outdoorC) is > LeastKw and var kw ? kw : 0;
            var tankKw = tank is null ? 0 : GainKw(slot.Around.TankC);
            var bufferKw = buffer is null ? 0 : GainKw(slot.Around.StoreC);

            // Their own controller takes all heat that fits, also where a plan has no use for it.
            var reward = -problem.Weights.TieBreak * slot.Hours;
            var (toTank, toBuffer) = (
                program.AddVariable(0, tankKw, 2 * reward),
                program.AddVariable(0, bufferKw, reward)
            );
            tank?.Feed(program, k, toTank);
            buffer?.Feed(program, k, toBuffer);
            var time = program.AddEquation(1, k);
            program.AddTerm(time, 1 / Math.Max(LeastKw, tankKw), toTank);
            program.AddTerm(time, 1 / Math.Max(LeastKw, bufferKw), toBuffer);
            program.AddTerm(time, 1, program.AddVariable(0, 2));
            stages.Add((toTank, toBuffer));
        }
    }

    public (double ToTankKw, double ToBufferKw) Read(in Solution solution, int k) =>
        stages.Count == 0
            ? default
            : (Problem.Tidy(solution[stages[k].ToTank]), Problem.Tidy(solution[stages[k].ToBuffer]));
}
