using Hems.Model.Assets;
using Hems.Model.Planning;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>The electricity balance: import + overload - export - curtailment = all loads - PV.</summary>
internal sealed class GridAsset
{
    private readonly List<Stage> stages = [];
    private readonly PeakChain exportPeak = new();

    public PeakChain ImportPeak { get; } = new();

    public double OverloadPrice { get; private set; }

    public void Add(Problem problem)
    {
        var (program, site) = (problem.Program, problem.Request.Site);
        var draws = problem.Assets.ConvertAll(asset => asset.Draw(problem));
        var standbyKw = draws.Sum(draw => draw.StandbyKw);
        var steeredKw = draws.Sum(draw => draw.MostKw);
        var sellableKw = draws.Sum(draw => draw.MostSoldKw);
        var (importCharge, exportCharge) = Valuation.PeakCharges(site, problem.Request.Objective);
        OverloadPrice = problem.Weights.OverloadPerKwh;
        foreach (ref readonly var slot in problem.Slots)
        {
            OverloadPrice = Math.Max(OverloadPrice, problem.Weights.OverloadPerKwh + slot.Outlook.Buy);
        }

        stages.Clear();
        foreach (ref readonly var slot in problem.Slots)
        {
            var (buy, sell) = ConvexPrices(problem, slot);
            var loadKw = slot.Outlook.HouseholdKw + standbyKw - slot.Outlook.PvKw;
            var mostKw = Math.Max(0, loadKw) + steeredKw + 1;
            var importKw = Math.Min(mostKw, slot.Outlook.MostImportKw);
            var overloadKw = problem.Island?.MostUnservedKw(stages.Count) ?? mostKw - importKw;
            var spareKw = Math.Max(0, -loadKw);
            var exportKw = Math.Min(spareKw + sellableKw, problem.Island is null ? slot.Outlook.MostExportKw : 0);
            var curtailKw =
                site.Grid.CanCurtail && ((slot.Outlook.ExportPrice < 0 && sell < 0) || exportCharge is not null)
                    ? spareKw
                    : Math.Max(0, spareKw - exportKw);

            // Curtailment only ever holds back export; it never makes room for import that pays.
            var curtailCost = Math.Max(problem.Weights.TieBreak, problem.Weights.TieBreak - buy);
            var stage = new Stage(
                Import: program.AddVariable(0, importKw, buy * slot.Hours),
                Overload: program.AddVariable(0, overloadKw, OverloadPrice * slot.Hours),
                Export: program.AddVariable(0, exportKw, -sell * slot.Hours),
                Curtail: program.AddVariable(0, Math.Min(curtailKw, slot.Outlook.PvKw), curtailCost * slot.Hours),
                Row: program.AddEquation(loadKw, stages.Count),
                OwnMeterCost: slot.Outlook.HeatPumpBuy * slot.Hours
            );
            program.AddTerm(stage.Row, 1, stage.Import);
            program.AddTerm(stage.Row, 1, stage.Overload);
            program.AddTerm(stage.Row, -1, stage.Export);
            program.AddTerm(stage.Row, -1, stage.Curtail);
            stages.Add(stage);
        }

        if (importCharge is not null)
        {
            ImportPeak.Add(problem, importCharge, problem.Request.State.MonthPeaks.ImportKw, (k, row) =>
                AddImport(program, k, row, 1)
            );
        }

        if (exportCharge is not null)
        {
            exportPeak.Add(problem, exportCharge, problem.Request.State.MonthPeaks.ExportKw, (k, row) =>
                program.AddTerm(row, 1, stages[k].Export)
            );
        }
    }

    /// <summary>On a meter of its own, the heat pump is outside the balance and pays its own price.</summary>
    public void AddHeatPumpLoad(QuadraticProgram program, int k, double electricPerKw, Variable load)
    {
        if (stages[k].OwnMeterCost is { } cost)
        {
            program[load].Cost += cost * electricPerKw;
        }
        else
        {
            AddLoad(program, k, electricPerKw, load);
        }
    }

    public void AddLoad(QuadraticProgram program, int k, double electricPerKw, Variable load) =>
        program.AddTerm(stages[k].Row, -electricPerKw, load);

    /// <summary>Puts a step's import into another equation.</summary>
    public void AddImport(QuadraticProgram program, int k, Row row, double coefficient)
    {
        program.AddTerm(row, coefficient, stages[k].Import);
        program.AddTerm(row, coefficient, stages[k].Overload);
    }

    /// <summary>The step before any asset has added to it.</summary>
    public Step Read(Problem problem, in Solution solution, int k)
    {
        ref readonly var slot = ref problem.Slots[k];
        var lackKw = Math.Max(0, GridKw(solution, k));
        var curtailedKw = Problem.Tidy(Math.Max(0, CurtailedKw(solution, k) - lackKw));
        var unservedKw = problem.Island is null ? 0 : Math.Min(lackKw, slot.Outlook.HouseholdKw);
        return new Step
        {
            Time = slot.Start,
            Minutes = slot.Minutes,
            OutdoorC = slot.Outlook.OutdoorC,
            Zones = [],
            HouseholdKw = slot.Outlook.HouseholdKw - unservedKw,
            UnservedKw = unservedKw,
            PvKw = slot.Outlook.PvKw - curtailedKw,
            CurtailedKw = curtailedKw + slot.Outlook.ClippedKw,

            // What an island lacks beyond the household's load is the standby draw of an inverter that has gone off.
            BatteryKw = problem.Island is null ? 0 : unservedKw - lackKw,
            ImportPrice = slot.Outlook.ImportPrice,
            ExportPrice = slot.Outlook.ExportPrice,
            HeatPumpPrice = slot.Outlook.HeatPumpPrice,
            PriceEstimated = slot.Outlook.PriceEstimated,
            Surplus = slot.Outlook.Surplus,
        };
    }

    public double GridKw(in Solution solution, int k) =>
        solution[stages[k].Import] + solution[stages[k].Overload] - solution[stages[k].Export];

    public double CurtailedKw(in Solution solution, int k) => solution[stages[k].Curtail];

    public double MarginalPrice(in Solution solution, int k, double hours) => solution.Dual(stages[k].Row) / hours;

    /// <summary>
    /// Where export pays more than import costs, a convex programme would do both at once. Then the price of the chosen
    /// direction stands for both, which never promises more than the tariff gives and leaves every plan possible.
    /// </summary>
    private static (double Buy, double Sell) ConvexPrices(Problem problem, in Slot slot)
    {
        var (buy, sell) = (slot.Outlook.Buy, slot.Outlook.Sell);
        return sell <= buy - problem.Weights.TieBreak ? (buy, sell)
            : slot.Choices.Exporting ? (sell + problem.Weights.TieBreak, sell)
            : (buy, buy - problem.Weights.TieBreak);
    }

    private readonly record struct Stage(
        Variable Import,
        Variable Overload,
        Variable Export,
        Variable Curtail,
        Row Row,
        double? OwnMeterCost
    );
}
