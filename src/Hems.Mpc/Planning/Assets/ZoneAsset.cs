using Hems.Model.Buildings;
using Hems.Mpc.Planning.Runs;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>Room and slab. The room is a temperature within its band, plus the excess, less the deficit.</summary>
internal sealed class ZoneAsset
{
    /// <summary>Heat that is left at the end counts as if bought in this cheapest share of the hours.</summary>
    private const double CheapShare = 0.6;

    private readonly List<Stage> stages = [];

    public void Add(Problem problem)
    {
        var (program, request) = (problem.Program, problem.Request);
        var zone = request.Site.Zones[0];
        var state = request.State.Zones[0];
        var (costs, unused) = (Valuation.ComfortCosts(request, zone), Valuation.UnusedBand(request, zone));
        var lowC = 0.0;
        var (dynamics, minutes, hours) = (default(ZoneDynamics), 0, 0.0);

        // The slab's limit gives way where even the least heating passes it, so that there is always a plan.
        var coolest = state.Temperatures;
        stages.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            if (slot.Minutes != minutes)
            {
                (dynamics, minutes) = (ZoneDynamics.Over(zone, slot.Hours), slot.Minutes);
            }

            hours += slot.Hours;
            var gainKw = slot.Outlook.SolarGainKw + (zone.InternalGainW / 1000) + state.UnexplainedGainKw;
            var given = dynamics.Advance(k == 0 ? state.Temperatures : default, slot.Outlook.OutdoorC, gainKw, 0);
            coolest = dynamics.Advance(coolest, slot.Outlook.OutdoorC, gainKw, slot.Choices.Heat?.MinKw ?? 0);
            lowC = slot.Outlook.LowC + unused.BelowK;
            var highC = Math.Max(lowC, slot.Outlook.HighC - unused.AboveK);
            var marginK = Math.Min(state.MarginK, (highC - lowC) / 2) * Math.Min(1, 0.4 + (hours / 6));
            var stage = new Stage(
                dynamics,
                Band: program.AddVariable(lowC + marginK, highC),
                Warm: program.AddVariable(0, double.PositiveInfinity, 0, 2 * costs.Warm * slot.Hours),
                Cold: program.AddVariable(0, double.PositiveInfinity, 0, 2 * costs.Cold * slot.Hours),
                Slab: program.AddVariable(coolest.SlabC - 1, Math.Max(zone.SlabMaxC, coolest.SlabC + Problem.Leeway)),
                RoomRow: program.AddEquation(given.RoomC),
                SlabRow: program.AddEquation(given.SlabC)
            );
            AddRoom(program, stage.RoomRow, 1, stage);
            program.AddTerm(stage.SlabRow, 1, stage.Slab);
            AddInputs(problem, k, stage.RoomRow, dynamics.Room);
            AddInputs(problem, k, stage.SlabRow, dynamics.Slab);
            stages.Add(stage);

            // A warmer slab needs a warmer flow, in the step before its end and in the step after.
            var costPerK = problem.HeatPump.SlabCostPerK(k) / 2;
            problem.Charge(stage.Slab, costPerK, slot.Around.SlabC);
            if (k > 0)
            {
                problem.Charge(stages[k - 1].Slab, costPerK, problem.Slots[k - 1].Around.SlabC);
            }
        }

        var (last, worth) = (stages[^1], FinalWorthPerKwh(problem, zone, lowC, hours));
        problem.Charge(last.Slab, -worth * zone.SlabCapacityKwhPerK, lowC);
        problem.Charge(last.Band, -worth * zone.RoomCapacityKwhPerK, lowC);
        problem.Charge(last.Warm, -worth * zone.RoomCapacityKwhPerK * Math.Sign(costs.Warm), 0);
        problem.Charge(last.Cold, worth * zone.RoomCapacityKwhPerK, 0);
    }

    public ZoneTemperatures Temperatures(in Solution solution, int k)
    {
        var stage = stages[k];
        return new(solution[stage.Band] + solution[stage.Warm] - solution[stage.Cold], solution[stage.Slab]);
    }

    public StoreStep Response(QuadraticProgram program, in Solution solution, int k)
    {
        var stage = stages[k];
        var (room, slab) = stage.Dynamics;
        var temperatures = Temperatures(solution, k);
        return new StoreStep
        {
            FromFirst = new Pair(room.Room, slab.Room),
            FromSecond = new Pair(room.Slab, slab.Slab),
            PerKw = new Pair(room.Heat, slab.Heat),
            Duals = new Pair(solution.Dual(stage.RoomRow), solution.Dual(stage.SlabRow)),
            CostPerK = new Pair(program[stage.Band].Cost, program[stage.Slab].Cost),
            ToLowK = program[stage.Band].Lower - temperatures.RoomC,
            ToHighK = program[stage.Band].Upper - temperatures.RoomC,
            BelowCostPerK2 = program[stage.Cold].Curvature / 2,
            AboveCostPerK2 = program[stage.Warm].Curvature / 2,
            HeadroomK = program[stage.Slab].Upper - temperatures.SlabC,
        };
    }

    private static void AddRoom(QuadraticProgram program, Row row, double coefficient, in Stage stage)
    {
        program.AddTerm(row, coefficient, stage.Band);
        program.AddTerm(row, coefficient, stage.Warm);
        program.AddTerm(row, -coefficient, stage.Cold);
    }

    /// <summary>Stored heat is worth what it would cost to make, as far as the weather will call for it.</summary>
    private static double FinalWorthPerKwh(Problem problem, Zone zone, double lowC, double hours)
    {
        var (outdoorC, gainKw) = (0.0, (zone.InternalGainW / 1000) + problem.Request.State.Zones[0].UnexplainedGainKw);
        foreach (ref readonly var slot in problem.Slots)
        {
            outdoorC += slot.Outlook.OutdoorC * slot.Hours / hours;
            gainKw += slot.Outlook.SolarGainKw * slot.Hours / hours;
        }

        const double FullNeedK = 4;
        var pump = problem.Request.Site.HeatPump;
        var needKw = (zone.LossWPerK / 1000 * (lowC - outdoorC)) - gainKw;
        var need = Math.Clamp(needKw * 1000 / zone.LossWPerK / FullNeedK, 0, 1);
        var heatKw = Math.Clamp(needKw, Math.Max(pump.MinHeatKw, pump.MaxHeatKw / 10), pump.MaxHeatKw);
        var cop = pump.Cop(outdoorC, zone.FlowC(lowC + (heatKw * 1000 / zone.SlabToRoomWPerK), heatKw));
        return need * Valuation.CheapPrice(problem.Slots, heatKw / cop, CheapShare) / cop;
    }

    private void AddInputs(Problem problem, int k, Row row, NodeResponse response)
    {
        problem.HeatPump.AddHeat(problem.Program, k, row, -response.Heat);
        if (k > 0)
        {
            AddRoom(problem.Program, row, -response.Room, stages[k - 1]);
            problem.Program.AddTerm(row, -response.Slab, stages[k - 1].Slab);
        }
    }

    private readonly record struct Stage(
        ZoneDynamics Dynamics,
        Variable Band,
        Variable Warm,
        Variable Cold,
        Variable Slab,
        Row RoomRow,
        Row SlabRow
    );
}
