using Hems.Model;
using Hems.Model.Heating;
using Hems.Mpc.Planning.Orders;
using Hems.Mpc.Planning.Runs;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// The hot-water tank: a temperature within its limits, less a deficit that only a great saving pays for.
/// </summary>
internal sealed class TankAsset
{
    /// <summary>Of a layered tank's heat above the mains, what is safely hot enough for the taps.</summary>
    private const double UsableShare = 0.7;

    /// <summary>Heat that is left at the end counts as if bought in this cheapest share of the hours.</summary>
    private const double CheapShare = 0.05;

    /// <summary>In a large tank, even a thousandth of a kelvin is real heat.</summary>
    private const double LeewayKw = 0.015;

    private readonly List<Stage> stages = [];

    public void Add(Problem problem)
    {
        var (program, request) = (problem.Program, problem.Request);
        var tank = request.Site.HotWater!;
        var startC = request.State.TankC!.Value;

        // A unit that cannot be steered keeps the tank near its minimum, and disinfects when it likes.
        var isAlone =
            request.Site is { HeatPump.HeatsByItself: true, Collector: null }
            && !request.Site.Sources.Any(source => source.HeatsTank);
        var mostC = isAlone ? tank.StartC : tank.MaxC;
        var disinfection = isAlone ? null : Disinfection.BestStep(request, problem.Slots);
        var topC = disinfection is null ? mostC : Math.Max(tank.MaxC, HotWaterTank.DisinfectionC);

        // The search for orders finds its own time for that.
        disinfection = OrderScheduler.Applies(request) ? null : disinfection;
        var (coolestC, minutes, retention, perKw) = (startC, 0, 0.0, 0.0);
        var weight = Valuation.HotWaterWeight(request) * tank.CapacityKwhPerK;
        var perKwhHour = request.State.TankSlackK > 0 ? problem.Weights.HiddenTankDeficit : problem.Weights.TankDeficit;
        stages.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            if (slot.Minutes != minutes)
            {
                (minutes, retention, perKw) = (slot.Minutes, tank.Retention(slot.Hours), tank.KelvinPerKw(slot.Hours));
            }

            var drawKw = slot.Outlook.DrawKw - problem.Heating.CombinedTank.UpwardKw(k);
            var drift = (tank.AmbientC * (1 - retention)) - (drawKw * perKw);
            coolestC = (coolestC * retention) + drift + (perKw * program[problem.Heating.HeatPump.HotWater(k)].Lower);
            var reserveK = slot.Outlook.ReserveKwh / tank.CapacityKwhPerK;
            var reserveC =
                request.State.TankSlackK > 0
                    ? HotWaterTank.MainsC + (reserveK / UsableShare)
                    : HotWaterTank.TapC + reserveK;
            var lowC =
                k == disinfection
                    ? HotWaterTank.DisinfectionC
                    : Math.Max(tank.MinC - request.State.TankSlackK, Math.Min(reserveC, (tank.MinC + mostC) / 2));
            var deficitCost = k == disinfection ? problem.Weights.MissedDisinfectionPerKwh : perKwhHour * slot.Hours;
            if (slot.Start < request.Wishes.BoostUntil && startC < tank.BoostedC && !isAlone && k != disinfection)
            {
                (lowC, deficitCost) = (Math.Max(lowC, tank.BoostedC), problem.Weights.TankDeficit * slot.Hours);
            }

            var stage = new Stage(
                retention,
                perKw,
                Level: program.AddVariable(lowC, Math.Max(topC, coolestC + Math.Min(Problem.Leeway, LeewayKw * perKw))),
                Deficit: program.AddVariable(0, double.PositiveInfinity, deficitCost * weight),
                Row: program.AddEquation(drift + (k == 0 ? startC * retention : 0), k)
            );
            AddTemperature(program, stage.Row, 1, stage);
            program.AddTerm(stage.Row, -perKw, problem.Heating.HeatPump.HotWater(k));
            stages.Add(stage);
            Charge(problem, k, -problem.Weights.StoreKeeping * slot.Hours * tank.CapacityKwhPerK, tank.MinC);
            Charge(problem, k, problem.Heating.HeatPump.TankCostPerK(k) / 2, slot.Around.TankC);
            if (k > 0)
            {
                AddTemperature(program, stage.Row, -retention, stages[k - 1]);
                Charge(problem, k - 1, problem.Heating.HeatPump.TankCostPerK(k) / 2, problem.Slots[k - 1].Around.TankC);
            }
        }

        var pump = request.Site.HeatPump;
        var cop = pump.Cop(problem.Slots[^1].Outlook.OutdoorC, tank.MinC + HotWaterTank.ApproachK);
        var price = Valuation.CheapPrice(problem.Slots, pump.MaxHeatKw / 3 / cop, CheapShare);
        Charge(problem, stages.Count - 1, -price / cop * tank.CapacityKwhPerK, tank.MinC);
    }

    public void Feed(QuadraticProgram program, int k, Variable source) =>
        program.AddTerm(stages[k].Row, -stages[k].PerKw, source);

    public double TankC(in Solution solution, int k) => solution[stages[k].Level] - solution[stages[k].Deficit];

    /// <summary>
    /// The tank as a store of two equal nodes: the first has the soft limit and the second the hard one.
    /// </summary>
    public StoreStep Response(QuadraticProgram program, in Solution solution, int k)
    {
        var stage = stages[k];
        var (level, tankC) = (program[stage.Level], TankC(solution, k));
        return new StoreStep
        {
            FromFirst = new Triple(stage.Retention, stage.Retention),
            PerKw = new Triple(stage.PerKw, stage.PerKw),
            Duals = new Triple(solution.Dual(stage.Row), 0),
            CostPerK = new Triple(level.Cost, 0),
            ToLowK = level.Lower - tankC,
            BelowCostPerK = program[stage.Deficit].Cost + level.Cost,
            HeadroomK = level.Upper - tankC,
        };
    }

    private static void AddTemperature(QuadraticProgram program, Row row, double coefficient, in Stage stage)
    {
        program.AddTerm(row, coefficient, stage.Level);
        program.AddTerm(row, -coefficient, stage.Deficit);
    }

    private void Charge(Problem problem, int k, double costPerK, double aroundC)
    {
        problem.Charge(stages[k].Level, costPerK, aroundC);
        problem.Charge(stages[k].Deficit, -costPerK, 0);
    }

    private readonly record struct Stage(double Retention, double PerKw, Variable Level, Variable Deficit, Row Row);
}
