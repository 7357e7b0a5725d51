using Hems.Model.Heating;
using Hems.Mpc.Planning.Runs;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// One compressor for slab and tank. Space heat is a base up to the minimum load, which costs the same per kWh because
/// less would mean cycling, plus an extra that raises the flow temperature and so costs more with each kW. In the
/// cooling season, cold takes the place of space heat.
/// </summary>
internal sealed class HeatPumpAsset
{
    /// <summary>How much further the flow must lie above the tank at full output than at none.</summary>
    private const double CoilSpreadK = 8;

    /// <summary>Per kWh by which a run stays under the minimum load, where limits may leave no other way.</summary>
    private const double ShortRunCost = 5;

    private readonly List<Stage> stages = [];

    public void Add(Problem problem)
    {
        var (program, request) = (problem.Program, problem.Request);
        var before = new OperatingPoint
        {
            SlabC = problem.Circuit.MeanSlabC(request.State.Zones),
            TankC = request.State.TankC ?? 0,
            StoreC = problem.Circuit.StoreC(request.State) ?? 0,
        };
        stages.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            var maxKw = slot.Outlook.MostHeatKw;
            var heat = slot.Choices.Heat ?? new PowerRange(0, slot.Outlook.MostSpaceKw);
            var water = problem.Tank is null ? default : slot.Choices.HotWater ?? new PowerRange(0, maxKw);
            var stage = new Stage(
                AddSpace(problem, slot, before, heat),
                AddWater(problem, slot, before, problem.Island is null ? water : water with { MinKw = 0 })
            );
            stages.Add(stage);
            problem.Grid.AddHeatPumpLoad(program, k, stage.Space.ForBase, stage.Space.Base);
            problem.Grid.AddHeatPumpLoad(program, k, stage.Space.ForExtra, stage.Space.Extra);
            problem.Grid.AddHeatPumpLoad(program, k, stage.Water.Curve.AtMinimum, stage.Water.Heat);
            if (problem.Tank is not null)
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

    public double HeatKw(in Solution solution, int k) => solution[BaseHeat(k)] + solution[ExtraHeat(k)];

    public double ElectricKw(in Solution solution, int k) =>
        stages[k].ElectricKw(solution[BaseHeat(k)], solution[ExtraHeat(k)], solution[HotWater(k)]);

    public double MostElectricKw(QuadraticProgram program, int k) =>
        stages[k].ElectricKw(program[BaseHeat(k)].Upper, program[ExtraHeat(k)].Upper, program[HotWater(k)].Upper);

    /// <summary>
    /// For each kW of electricity that a worse COP takes. Where an island's battery runs out, its marginal price has no
    /// bound, and a COP that is linearised at such a price would swing the next plan to the other extreme.
    /// </summary>
    private static double WasteCost(Problem problem, in Slot slot) =>
        Math.Min(slot.Around.PriceOfWaste, problem.Island is null ? double.PositiveInfinity : Valuation.FlatPricePerKwh)
        * slot.Hours;

    private static Space AddSpace(Problem problem, in Slot slot, in OperatingPoint before, PowerRange heat)
    {
        var (program, circuit, outdoorC) = (problem.Program, problem.Circuit, slot.Outlook.OutdoorC);
        var (slabC, storeC) = ((before.SlabC + slot.Around.SlabC) / 2, (before.StoreC + slot.Around.StoreC) / 2);

        // Radiators are as warm as the heat of the same step makes them, so the whole cost of that is in the curve.
        var slabKPerKw = circuit.FeedsRadiators ? 1000 / circuit.Whole.SlabToRoomWPerK : 0;
        slabC = circuit.FeedsRadiators ? circuit.Whole.Comfort.SetpointC : slabC;
        double Input(double kw) =>
            1 / circuit.Cop(outdoorC, circuit.SourceFlowC(slabC + (kw * slabKPerKw), storeC, kw));

        // With several zones, it is the heat of each that raises the flow, so they bear the cost of that.
        var byZone = circuit is { Zones.Length: > 1, Store: null };
        var (minKw, maxKw) = (byZone ? 0 : circuit.LeastKw * slot.Outlook.Available, slot.Outlook.MostSpaceKw);
        var atMin = Input(minKw);
        var curve = new InputCurve(
            minKw,
            atMin,
            maxKw > minKw ? Math.Max(0, Input(maxKw) - atMin) / (maxKw - minKw) : 0
        );

        // The balance takes the extra at its expected COP, and the objective pays for straying from that.
        var expectedKw = Math.Max(0, slot.Around.HeatKw - minKw);
        var (waste, tie) = (WasteCost(problem, slot), Valuation.TieBreak * slot.Hours);
        var (forExtra, curvature) = (atMin + (curve.Slope * (minKw + expectedKw)), 2 * waste * curve.Slope);
        var extraCost = tie - (waste * curve.Slope * expectedKw);
        var givesWay = problem.RunsGiveWay && heat.MinKw > 0;
        var baseKw = givesWay ? heat.MinKw : Math.Min(heat.MaxKw, minKw);
        var sinkKPerKw = circuit.Store is null ? circuit.KPerKw(circuit.Whole) : WaterStore.ApproachK / circuit.MostKw;
        var space = new Space(
            Base: program.AddVariable(givesWay ? 0 : Math.Min(heat.MinKw, minKw), baseKw, byZone ? extraCost : tie),
            Extra: program.AddVariable(0, Math.Max(0, heat.MaxKw - baseKw), extraCost, byZone ? 0 : curvature),
            curve,
            ForBase: byZone ? forExtra : atMin,
            forExtra,
            ZoneCurvature: byZone || circuit.Store is not null ? curvature : 0,
            CostPerK: circuit.FeedsRadiators ? 0 : circuit.Sign * waste * slot.Around.HeatKw * curve.Slope / sinkKPerKw
        );
        if (givesWay)
        {
            problem.Charge(space.Base, -ShortRunCost * slot.Hours, baseKw);
        }

        return space;
    }

    private static Water AddWater(Problem problem, in Slot slot, in OperatingPoint before, PowerRange water)
    {
        var pump = problem.Request.Site.HeatPump;
        var (minKw, tankC) = (pump.MinHeatKw * slot.Outlook.Available, (before.TankC + slot.Around.TankC) / 2);
        var input = 1 / pump.Cop(slot.Outlook.OutdoorC, tankC + HotWaterTank.ApproachK);
        var perK = Math.Max(0, (1 / pump.Cop(slot.Outlook.OutdoorC, tankC + HotWaterTank.ApproachK + 1)) - input);
        var (slope, waste) = (perK * CoilSpreadK / pump.MaxHeatKw, WasteCost(problem, slot));
        var cost = (Valuation.TieBreak * slot.Hours) - (waste * slope * minKw);
        return new Water(
            problem.Program.AddVariable(water.MinKw, water.MaxKw, cost, 2 * waste * slope),
            new InputCurve(minKw, input, slope),
            waste * slot.Around.HotWaterKw * perK
        );
    }

    /// <summary>
    /// The equation is always there, so that the programme keeps its shape; idle is free where it is moot.
    /// </summary>
    private void ShareCompressor(QuadraticProgram program, int k, double maxKw, bool canClash)
    {
        var row = program.AddEquation(maxKw, k);
        AddHeat(program, k, row, 1);
        program.AddTerm(row, 1, HotWater(k));
        program.AddTerm(row, 1, program.AddVariable(canClash ? 0 : -maxKw - 1, maxKw + 1));
    }

    private readonly record struct Space(
        Variable Base,
        Variable Extra,
        InputCurve Curve,
        double ForBase,
        double ForExtra,
        double ZoneCurvature,
        double CostPerK
    );

    private readonly record struct Water(Variable Heat, InputCurve Curve, double CostPerK);

    private readonly record struct Stage(Space Space, Water Water)
    {
        public double ElectricKw(double baseKw, double extraKw, double waterKw) =>
            (baseKw * Space.ForBase) + (extraKw * Space.ForExtra) + (waterKw * Water.Curve.AtMinimum);
    }
}
