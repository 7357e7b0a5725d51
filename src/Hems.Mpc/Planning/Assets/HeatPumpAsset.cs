using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Mpc.Planning.Runs;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// One compressor for slab and tank. Space heat is a base, an extra that raises the flow temperature and so costs more
/// with each kW, and the backup heater. While the runs are open, the base reaches to the most efficient output and costs
/// the same per kWh, because less would mean cycling. In a run it is the minimum load, and bears the fixed draw. In the
/// cooling season, cold takes the place of space heat.
/// </summary>
internal sealed class HeatPumpAsset
{
    /// <summary>How much further the flow must lie above the tank at full output than at none.</summary>
    private const double CoilSpreadK = 8;

    private readonly List<Stage> stages = [];
    private double standbyKw;

    /// <summary>An island that runs dry would have to shed it too, so there it is left to the household's load.</summary>
    public static double StandbyKw(Problem problem) =>
        problem.Island is null ? problem.Request.Site.HeatPump.StandbyKw : 0;

    public void Add(Problem problem)
    {
        var (program, request) = (problem.Program, problem.Request);
        var before = new OperatingPoint
        {
            SlabC = problem.Circuit.MeanSlabC(request.State.Zones),
            TankC = request.State.TankC ?? 0,
            StoreC = problem.Circuit.StoreC(request.State) ?? 0,
        };
        standbyKw = StandbyKw(problem);
        stages.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            var maxKw = slot.Outlook.MostHeatKw;
            var heat = slot.Choices.Heat ?? new PowerRange(0, slot.Outlook.MostSpaceKw + slot.Outlook.BackupKw);
            var water = problem.Heating.Tank is null ? default : slot.Choices.HotWater ?? new PowerRange(0, maxKw);
            var stage = new Stage(
                AddSpace(problem, slot, before, heat),
                AddWater(problem, slot, before, problem.Island is null ? water : water with { MinKw = 0 })
            );
            stages.Add(stage);
            problem.Grid.AddHeatPumpLoad(program, k, stage.Space.ForBase, stage.Space.Base);
            problem.Grid.AddHeatPumpLoad(program, k, stage.Space.ForExtra, stage.Space.Extra);
            problem.Grid.AddHeatPumpLoad(program, k, stage.Water.ForHeat, stage.Water.Heat);
            if (stage.Space.Backup is { } backup)
            {
                problem.Grid.AddHeatPumpLoad(program, k, 1, backup);
            }

            if (problem.Heating.Tank is not null)
            {
                ShareCompressor(program, k, maxKw, canClash: heat.MaxKw + water.MaxKw > maxKw);
            }

            before = slot.Around;
        }
    }

    public void AddHeat(QuadraticProgram program, int k, Row row, double coefficient)
    {
        program.AddTerm(row, coefficient, BaseHeat(k));
        program.AddTerm(row, coefficient, ExtraHeat(k));
        if (stages[k].Space.Backup is { } backup)
        {
            program.AddTerm(row, coefficient, backup);
        }
    }

    public Variable HotWater(int k) => stages[k].Water.Heat;

    public Variable BaseHeat(int k) => stages[k].Space.Base;

    public Variable ExtraHeat(int k) => stages[k].Space.Extra;

    /// <summary>What a kelvin more in all slabs, or in their store, costs in this step.</summary>
    public double SinkCostPerK(int k) => stages[k].Space.CostPerK;

    /// <summary>Of a zone's heat, where the zone has this share of the pipes.</summary>
    public double ZoneCurvature(int k, double share) => stages[k].Space.ZoneCurvature / share;

    public double TankCostPerK(int k) => stages[k].Water.CostPerK;

    public InputCurve HeatInput(int k) => stages[k].Space.Curve;

    public InputCurve HotWaterInput(int k) => stages[k].Water.Curve;

    public double HeatKw(in Solution solution, int k) =>
        solution[BaseHeat(k)] + solution[ExtraHeat(k)] + BackupKw(solution, k);

    public double ElectricKw(in Solution solution, int k) =>
        standbyKw
        + stages[k].ElectricKw(solution[BaseHeat(k)], solution[ExtraHeat(k)], solution[HotWater(k)])
        + BackupKw(solution, k);

    public double MostElectricKw(QuadraticProgram program, int k) =>
        standbyKw
        + stages[k].ElectricKw(program[BaseHeat(k)].Upper, program[ExtraHeat(k)].Upper, program[HotWater(k)].Upper)
        + (stages[k].Space.Backup is { } backup ? program[backup].Upper : 0);

    /// <summary>
    /// For each kW of electricity that a worse COP takes. Where an island's battery runs out, its marginal price has no
    /// bound, and a COP that is linearised at such a price would swing the next plan to the other extreme.
    /// </summary>
    private static double WasteCost(Problem problem, in Slot slot) =>
        Math.Min(
            Math.Max(slot.Around.MarginalPrice, problem.Weights.LeastWastePerKwh),
            problem.Island is null ? double.PositiveInfinity : problem.Weights.FlatPricePerKwh
        ) * slot.Hours;

    private static Space AddSpace(Problem problem, in Slot slot, in OperatingPoint before, PowerRange heat)
    {
        var (program, circuit, outdoorC) = (problem.Program, problem.Circuit, slot.Outlook.OutdoorC);
        var (slabC, storeC) = ((before.SlabC + slot.Around.SlabC) / 2, (before.StoreC + slot.Around.StoreC) / 2);

        // Radiators are as warm as the heat of the same step makes them, so the whole cost of that is in the curve.
        var slabKPerKw = circuit.FeedsRadiators ? 1000 / circuit.Whole.SlabToRoomWPerK : 0;
        slabC = circuit.FeedsRadiators ? circuit.Whole.Comfort.SetpointC : slabC;
        double Input(double kw) =>
            circuit.InputPerKw(outdoorC, circuit.SourceFlowC(slabC + (kw * slabKPerKw), storeC, kw));

        // With several zones, it is the heat of each that raises the flow, so they bear the cost of that.
        var byZone = circuit is { Zones.Length: > 1, Store: null };
        var maxKw = slot.Outlook.MostSpaceKw;
        var minKw = circuit.UsesCompressor ? slot.Outlook.LeastHeatKw : 0;
        var atMin = Input(minKw);
        var slope = Math.Max(0, Input(Math.Max(maxKw, minKw + 1)) - atMin) / Math.Max(maxKw - minKw, 1);
        var runningKw = Math.Max(0, circuit.RunningKw - StandbyKw(problem)) * slot.Outlook.Available;
        var curve = new InputCurve(minKw, maxKw, runningKw, atMin, slope);
        var givesWay = problem.RunsGiveWay && heat.MinKw > 0;
        var kneeKw = slot.Choices.Heat is null ? curve.EfficientKw : Math.Max(minKw, Math.Min(heat.MinKw, maxKw));
        var baseKw = Math.Min(slot.Choices.Heat is null ? kneeKw : heat.MinKw, Math.Min(heat.MaxKw, maxKw));
        var forRunning = kneeKw > 0 ? runningKw / kneeKw : 0;

        // The balance takes the extra at its expected COP, and the objective pays for straying from that.
        var (waste, tie) = (WasteCost(problem, slot), problem.Weights.TieBreak * slot.Hours);
        var fromKw = byZone ? 0 : kneeKw;
        var expectedKw = Math.Max(0, Math.Min(slot.Choices.HeatKw ?? slot.Around.HeatKw, maxKw) - fromKw);
        var forExtra = atMin + (slope * ((2 * fromKw) - minKw + expectedKw));
        var forBase = forRunning + (byZone ? forExtra : atMin + (slope * (kneeKw - minKw)));
        var (extraCost, curvature) = (tie - (waste * slope * expectedKw), 2 * waste * slope);
        var sinkKPerKw = circuit.Store is null ? circuit.KPerKw(circuit.Whole) : WaterStore.ApproachK / circuit.MostKw;
        var space = new Space(
            Base: program.AddVariable(givesWay ? 0 : Math.Min(heat.MinKw, baseKw), baseKw, byZone ? extraCost : tie),
            Extra: program.AddVariable(0, Math.Min(heat.MaxKw, maxKw) - baseKw, extraCost, byZone ? 0 : curvature),
            Backup: problem.Request.Site.HeatPump.BackupHeaterKw > 0
                ? program.AddVariable(0, Math.Max(0, heat.MaxKw - maxKw), problem.Weights.BackupPerKwh * slot.Hours)
                : null,
            curve,
            forBase,
            ForExtra: byZone && slot.Choices.Heat is null ? forBase : forExtra,
            ZoneCurvature: byZone || circuit.Store is not null ? curvature : 0,
            CostPerK: circuit.FeedsRadiators ? 0 : circuit.Sign * waste * slot.Around.HeatKw * slope / sinkKPerKw
        );
        if (givesWay)
        {
            problem.Charge(space.Base, -problem.Weights.ShortRunPerKwh * slot.Hours, baseKw);
        }

        return space;
    }

    private static Water AddWater(Problem problem, in Slot slot, in OperatingPoint before, PowerRange water)
    {
        var pump = problem.Request.Site.HeatPump;
        var (minKw, outdoorC) = (slot.Outlook.LeastHeatKw, slot.Outlook.OutdoorC);

        // A draw that empties the tank is a deficit in the programme, but the water is never colder than the mains.
        var flowC = Math.Max(HotWaterTank.MainsC, (before.TankC + slot.Around.TankC) / 2) + HotWaterTank.ApproachK;
        var input = pump.InputPerKw(outdoorC, flowC);
        var perK = Math.Max(0, pump.InputPerKw(outdoorC, flowC + 1) - input);
        var (slope, waste) = (perK * CoilSpreadK / pump.MaxHeatKw, WasteCost(problem, slot));
        var runningKw = Math.Max(0, pump.RunningKw - StandbyKw(problem)) * slot.Outlook.Available;
        var curve = new InputCurve(minKw, slot.Outlook.MostHeatKw, runningKw, input, slope) { FlatBelowKw = 0 };

        // The balance spreads the fixed draw over the expected heat. More heat in a run adds nothing to it.
        var isRun = slot.Choices.HotWaterKw >= minKw;
        var runKw = isRun ? slot.Choices.HotWaterKw!.Value : curve.EfficientKw;
        var forRunning = runKw > 0 ? runningKw / runKw : 0;
        var cost = (problem.Weights.TieBreak * slot.Hours) - (waste * ((slope * minKw) + (isRun ? forRunning : 0)));
        return new Water(
            problem.Program.AddVariable(water.MinKw, water.MaxKw, cost, 2 * waste * slope),
            curve,
            input + forRunning,
            waste * slot.Around.HotWaterKw * perK
        );
    }

    private double BackupKw(in Solution solution, int k) => stages[k].Space.Backup is { } backup ? solution[backup] : 0;

    /// <summary>
    /// The equation is always there, so that the programme keeps its shape. Where the two cannot clash, it binds nothing.
    /// </summary>
    private void ShareCompressor(QuadraticProgram program, int k, double maxKw, bool canClash)
    {
        var row = program.AddEquation(maxKw, k);
        program.AddTerm(row, 1, BaseHeat(k));
        program.AddTerm(row, 1, ExtraHeat(k));
        program.AddTerm(row, 1, HotWater(k));
        program.AddTerm(row, 1, program.AddVariable(canClash ? 0 : -maxKw - 1, maxKw + 1));
    }

    private readonly record struct Space(
        Variable Base,
        Variable Extra,
        Variable? Backup,
        InputCurve Curve,
        double ForBase,
        double ForExtra,
        double ZoneCurvature,
        double CostPerK
    );

    private readonly record struct Water(Variable Heat, InputCurve Curve, double ForHeat, double CostPerK);

    private readonly record struct Stage(Space Space, Water Water)
    {
        public double ElectricKw(double baseKw, double extraKw, double waterKw) =>
            (baseKw * Space.ForBase) + (extraKw * Space.ForExtra) + (waterKw * Water.ForHeat);
    }
}
