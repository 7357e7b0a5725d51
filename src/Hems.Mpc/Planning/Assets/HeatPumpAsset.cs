using Hems.Model.Heating;
using Hems.Mpc.Planning.Runs;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// One compressor for slab and tank. Space heat is a base up to the minimum load, which costs the same per kWh because
/// less would mean cycling, plus an extra that raises the flow temperature and so costs more with each kW.
/// </summary>
internal sealed class HeatPumpAsset
{
    /// <summary>How much further the flow must lie above the tank at full output than at none.</summary>
    private const double CoilSpreadK = 8;

    private readonly List<Stage> stages = [];

    public void Add(Problem problem)
    {
        var (program, site) = (problem.Program, problem.Request.Site);
        var pump = site.HeatPump;
        var (slabC, tankC) = (problem.Request.State.Zones[0].Temperatures.SlabC, problem.Request.State.TankC ?? 0);
        stages.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            var (minKw, maxKw) = (pump.MinHeatKw * slot.Outlook.Available, slot.Outlook.MostHeatKw);
            var heat = slot.Choices.Heat ?? new PowerRange(0, maxKw);
            var water = problem.Tank is null ? default : slot.Choices.HotWater ?? new PowerRange(0, maxKw);
            (slabC, tankC) = ((slabC + slot.Around.SlabC) / 2, (tankC + slot.Around.TankC) / 2);

            var atMin = 1 / pump.Cop(slot.Outlook.OutdoorC, site.Zones[0].FlowC(slabC, minKw));
            var atMax = 1 / pump.Cop(slot.Outlook.OutdoorC, site.Zones[0].FlowC(slabC, maxKw));
            var curve = new InputCurve(minKw, atMin, maxKw > minKw ? Math.Max(0, atMax - atMin) / (maxKw - minKw) : 0);
            var forWater = 1 / pump.Cop(slot.Outlook.OutdoorC, tankC + HotWaterTank.ApproachK);
            var warmer = 1 / pump.Cop(slot.Outlook.OutdoorC, tankC + HotWaterTank.ApproachK + 1);

            var coilSlope = Math.Max(0, warmer - forWater) * CoilSpreadK / pump.MaxHeatKw;

            // The balance takes the extra at its expected COP, and the objective pays for straying from that.
            var expectedKw = Math.Max(0, slot.Around.HeatKw - minKw);
            var waste = slot.Around.PriceOfWaste * slot.Hours;
            var tie = Valuation.TieBreak * slot.Hours;
            var stage = new Stage(
                Base: program.AddVariable(Math.Min(heat.MinKw, minKw), Math.Min(heat.MaxKw, minKw), tie),
                Extra: program.AddVariable(
                    0,
                    Math.Max(0, heat.MaxKw - minKw),
                    tie - (waste * curve.Slope * expectedKw),
                    2 * waste * curve.Slope
                ),
                HotWater: program.AddVariable(
                    water.MinKw,
                    water.MaxKw,
                    tie - (waste * coilSlope * minKw),
                    2 * waste * coilSlope
                ),
                curve,
                ForExtra: atMin + (curve.Slope * (minKw + expectedKw)),
                forWater,
                coilSlope,
                SlabCostPerK: waste * slot.Around.HeatKw * curve.Slope * site.Zones[0].WaterToSlabWPerK / 1000,
                TankCostPerK: waste * slot.Around.HotWaterKw * Math.Max(0, warmer - forWater)
            );
            stages.Add(stage);
            problem.Grid.AddHeatPumpLoad(program, k, atMin, stage.Base);
            problem.Grid.AddHeatPumpLoad(program, k, stage.ForExtra, stage.Extra);
            problem.Grid.AddHeatPumpLoad(program, k, forWater, stage.HotWater);
            if (problem.Tank is not null)
            {
                ShareCompressor(program, k, maxKw, canClash: heat.MaxKw + water.MaxKw > maxKw);
            }

            (slabC, tankC) = (slot.Around.SlabC, slot.Around.TankC);
        }
    }

    public void AddHeat(QuadraticProgram program, int k, Row row, double coefficient)
    {
        program.AddTerm(row, coefficient, stages[k].Base);
        program.AddTerm(row, coefficient, stages[k].Extra);
    }

    public Variable HotWater(int k) => stages[k].HotWater;

    public Variable BaseHeat(int k) => stages[k].Base;

    public Variable ExtraHeat(int k) => stages[k].Extra;

    public double SlabCostPerK(int k) => stages[k].SlabCostPerK;

    public double TankCostPerK(int k) => stages[k].TankCostPerK;

    public InputCurve HeatInput(int k) => stages[k].Curve;

    public InputCurve HotWaterInput(int k) => new(stages[k].Curve.MinimumKw, stages[k].ForWater, stages[k].CoilSlope);

    public double HeatKw(in Solution solution, int k) => solution[stages[k].Base] + solution[stages[k].Extra];

    public double ElectricKw(in Solution solution, int k)
    {
        var stage = stages[k];
        return (solution[stage.Base] * stage.Curve.AtMinimum)
            + (solution[stage.Extra] * stage.ForExtra)
            + (solution[stage.HotWater] * stage.ForWater);
    }

    public double MostElectricKw(QuadraticProgram program, int k)
    {
        var stage = stages[k];
        return (program[stage.Base].Upper * stage.Curve.AtMinimum)
            + (program[stage.Extra].Upper * stage.ForExtra)
            + (program[stage.HotWater].Upper * stage.ForWater);
    }

    /// <summary>
    /// The equation is always there, so that the programme keeps its shape; idle is free where it is moot.
    /// </summary>
    private void ShareCompressor(QuadraticProgram program, int k, double maxKw, bool canClash)
    {
        var row = program.AddEquation(maxKw);
        AddHeat(program, k, row, 1);
        program.AddTerm(row, 1, stages[k].HotWater);
        program.AddTerm(row, 1, program.AddVariable(canClash ? 0 : -maxKw - 1, maxKw + 1));
    }

    private readonly record struct Stage(
        Variable Base,
        Variable Extra,
        Variable HotWater,
        InputCurve Curve,
        double ForExtra,
        double ForWater,
        double CoilSlope,
        double SlabCostPerK,
        double TankCostPerK
    );
}
