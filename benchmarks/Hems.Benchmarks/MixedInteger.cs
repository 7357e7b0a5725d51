using Hems.Mpc.Planning;
using Hems.Oracles;
using Hems.Solver;

namespace Hems.Benchmarks;

/// <summary>A planning problem with its either-or rules written out exactly, for HiGHS to search.</summary>
internal sealed class MixedInteger
{
    private readonly Problem problem;

    /// <param name="problem">Built with all choices open.</param>
    public MixedInteger(Problem problem)
    {
        this.problem = problem;
        Program = PiecewiseLinear.Of(problem.Program, out var chords);
        var (pump, state) = (problem.Request.Site.HeatPump, problem.Request.State);
        var steps = Enumerable.Range(0, problem.Slots.Length).Select(k => AddStep(k, chords)).ToList();
        var before = Program.AddVariable(state.Compressor.IsRunning ? 1 : 0, state.Compressor.IsRunning ? 1 : 0);
        for (var k = 0; k < steps.Count; before = steps[k++].Through)
        {
            var start = Program.AddVariable(0, 1, pump.StartCost);
            AtLeast(0, (1, start), (-1, steps[k].Runs), (1, before));
            var turn = Program.AddVariable(0, 1, Valuation.TurnToTankCost(pump, problem.Weights));
            AtLeast(
                k == 0 && state.HeatsTank ? -1 : 0,
                [
                    (1, turn),
                    (-1, Switches[k].Water),
                    .. k > 0 ? [(1, Switches[k - 1].Water)] : Array.Empty<(double, Variable)>(),
                ]
            );
            for (var j = k; j < steps.Count; j++)
            {
                var time = problem.Slots[j].Start;
                var sinceSwitch = time - problem.Slots[k].Start;
                var (mustRun, mustRest) = (sinceSwitch < pump.MinimumRun, sinceSwitch < pump.MinimumRest);
                if (
                    k == 0
                    && time - state.Compressor.Since < (state.Compressor.IsRunning ? pump.MinimumRun : pump.MinimumRest)
                )
                {
                    Program[steps[j].Runs] = Program[before];
                }

                if (j > k && mustRun && !problem.Slots[k].IsLong)
                {
                    AtLeast(0, (1, steps[j].Runs), (-1, steps[k].Runs), (1, before));
                }

                if (j > k && mustRest)
                {
                    AtLeast(-1, (-1, steps[j].Runs), (1, steps[k].Runs), (-1, before));
                }
            }
        }
    }

    public QuadraticProgram Program { get; }

    public List<Variable> Integers { get; } = [];

    /// <summary>For each step: space heat on, hot water on, and the battery charging.</summary>
    public List<(Variable Heat, Variable Water, Variable Charging)> Switches { get; } = [];

    private (Variable Runs, Variable Through) AddStep(int k, ILookup<Variable, Variable> chords)
    {
        var (slot, site) = (problem.Slots[k], problem.Request.Site);
        var (minKw, maxKw) = (site.HeatPump.MinHeatKw, site.HeatPump.MaxHeatKw);
        (double, Variable)[] Sum(double factor, params Variable[] variables) =>
            [
                .. variables
                    .SelectMany(variable => chords[variable].Prepend(variable))
                    .Select(variable => (factor, variable)),
            ];
        Variable[] heat = [problem.Heating.HeatPump.BaseHeat(k), problem.Heating.HeatPump.ExtraHeat(k)];
        var water = problem.Heating.HeatPump.HotWater(k);
        var (heatOn, waterOn, charging, runs, through) = (
            Binary(),
            Binary(),
            Binary(),
            Program.AddVariable(0, 1),
            Binary()
        );
        var leastWaterKw =
            minKw * (slot.IsLong ? Math.Clamp(site.HeatPump.MinimumRun.TotalMinutes / slot.Minutes, 0.25, 1) : 1);
        AtLeast(0, [(maxKw, heatOn), .. Sum(-1, heat)]);
        AtLeast(0, [(maxKw, waterOn), .. Sum(-1, water)]);
        AtLeast(0, [(-leastWaterKw, waterOn), .. Sum(1, water)]);

        // Space heat runs through its step. A long step may also hold one short run for the tank alone.
        AtLeast(0, [(-minKw, through), .. Sum(1, [.. heat, water])]);
        AtLeast(0, (1, through), (-1, heatOn));
        AtLeast(0, (1, runs), (-1, through));
        AtLeast(0, (1, runs), (-1, waterOn));
        AtLeast(0, (-1, runs), (1, waterOn), (1, heatOn));
        if (!slot.IsLong)
        {
            AtLeast(0, (1, through), (-1, heatOn), (-1, waterOn));
        }

        var (charge, discharge) = problem.Batteries[0].Flows(k);
        AtLeast(0, (site.Battery!.MaxChargeKw, charging), (-1, charge));
        AtLeast(-site.Battery.MaxDischargeKw, (-site.Battery.MaxDischargeKw, charging), (-1, discharge));
        Switches.Add((heatOn, waterOn, charging));
        return (runs, through);
    }

    private Variable Binary()
    {
        Integers.Add(Program.AddVariable(0, 1));
        return Integers[^1];
    }

    private void AtLeast(double bound, params (double Coefficient, Variable Variable)[] terms)
    {
        var row = Program.AddEquation(bound);
        Program.AddTerm(row, -1, Program.AddVariable(0, double.PositiveInfinity));
        foreach (var (coefficient, variable) in terms)
        {
            Program.AddTerm(row, coefficient, variable);
        }
    }
}
