using Hems.Model;
using Hems.Model.Buildings;
using Hems.Mpc.Planning.Runs;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// A room with its slab or radiators. The room is a temperature within its band, plus the excess, less the deficit.
/// A learnt room is its air, and has its mass as a further node.
/// </summary>
/// <param name="index">Among the site's zones.</param>
internal sealed class ZoneAsset(int index)
{
    /// <summary>Heat that is left at the end counts as if bought in this cheapest share of the hours.</summary>
    private const double CheapShare = 0.6;

    /// <summary>Further than any plan takes a room's mass from where it would be without heat or cold.</summary>
    private const double FarK = 60;

    private readonly List<Stage> stages = [];

    public List<ZoneOutlook> Outlooks { get; } = [];

    public void Add(Problem problem)
    {
        var (program, request, circuit) = (problem.Program, problem.Request, problem.Circuit);
        var (zone, state) = (circuit.Zones[index], request.State.Zones[index]);
        var costs = Valuation.ComfortCosts(request, zone);
        var (wallsKwPerK, firstWallsKw) = Walls(request);
        var (dynamics, minutes, hours, edgeC) = (default(ZoneDynamics), 0, 0.0, 0.0);

        // The slab's limit gives way where even the least heating passes it, so that there is always a plan.
        var forced = default(ZoneTemperatures);
        stages.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            if (slot.Minutes != minutes)
            {
                (dynamics, minutes) = (ZoneDynamics.Over(zone, slot.Hours), slot.Minutes);
            }

            var outlook = Outlooks[k];
            hours += slot.Hours;
            var gainKw = outlook.SolarGainKw + (zone.InternalGainW / 1000) + outlook.ExtraGainKw;
            var given =
                k == 0
                    ? dynamics.Advance(state.Temperatures, slot.Outlook.OutdoorC, gainKw + firstWallsKw, 0)
                    : dynamics.Advance(default, slot.Outlook.OutdoorC, gainKw, 0);
            forced = dynamics.Advance(forced, 0, 0, problem.RunsGiveWay ? 0 : slot.Choices.Heat?.MinKw ?? 0);
            var limits = SlabLimits.Of(problem, zone, slot, outlook, outlook.Idle.SlabC + forced.SlabC);
            var lowC = outlook.LowC + outlook.Unused.BelowK + state.CautionK;
            var highC = Math.Max(lowC, outlook.HighC - outlook.Unused.AboveK);
            var marginK = Math.Min(state.MarginK, (highC - lowC) / 2) * Math.Min(1, 0.4 + (hours / 6));
            edgeC = circuit.Cools ? highC : lowC;
            var stage = new Stage(
                dynamics,
                limits,
                Band: circuit.Cools
                    ? program.AddVariable(lowC, highC - marginK)
                    : program.AddVariable(lowC + marginK, highC),
                Warm: program.AddVariable(0, double.PositiveInfinity, 0, 2 * costs.Warm * slot.Hours),
                Cold: program.AddVariable(0, double.PositiveInfinity, 0, 2 * costs.Cold * slot.Hours),
                Slab: program.AddVariable(limits.LeastC, limits.MostC),
                Heat: circuit.IsPlain ? null : AddValve(problem, k, zone, limits),
                RoomRow: program.AddEquation(given.RoomC, k, Part(problem)),
                SlabRow: program.AddEquation(given.SlabC, k, Part(problem)),
                Mass: zone.Detail is null
                    ? null
                    : new MassNode(
                        program.AddVariable(outlook.Idle.MassC - FarK, outlook.Idle.MassC + FarK),
                        program.AddEquation(given.MassC, k, Part(problem))
                    )
            );
            stages.Add(stage);
            AddRoom(program, stage.RoomRow, 1, stage);
            program.AddTerm(stage.SlabRow, 1, stage.Slab);
            AddInputs(problem, k, stage.RoomRow, dynamics.Room, wallsKwPerK);
            AddInputs(problem, k, stage.SlabRow, dynamics.Slab, wallsKwPerK);
            if (stage.Mass is { } mass)
            {
                program.AddTerm(mass.Row, 1, mass.Temperature);
                AddInputs(problem, k, mass.Row, dynamics.Mass, wallsKwPerK);
            }

            AddFlow(problem, k, zone);
        }

        var (last, worth) = (stages[^1], circuit.Sign * FinalWorthPerKwh(problem, zone, edgeC, hours));
        problem.Charge(last.Slab, -worth * zone.SlabCapacityKwhPerK, edgeC);
        problem.Charge(last.Band, -worth * zone.AirCapacityKwhPerK, edgeC);
        problem.Charge(last.Warm, -worth * zone.AirCapacityKwhPerK * (circuit.Cools ? 1 : Math.Sign(costs.Warm)), 0);
        problem.Charge(last.Cold, worth * zone.AirCapacityKwhPerK, 0);
        if (last.Mass is { } lastMass)
        {
            problem.Charge(lastMass.Temperature, -worth * zone.MassCapacityKwhPerK, edgeC);
        }
    }

    /// <summary>The neighbour's side of a wall. This zone's own side is in its equations already.</summary>
    public void AddNeighbour(QuadraticProgram program, ZoneAsset neighbour, double kwPerK)
    {
        for (var k = 1; k < stages.Count; k++)
        {
            var (room, slab) = stages[k].Dynamics;
            AddRoom(program, stages[k].RoomRow, -room.Gain * kwPerK, neighbour.stages[k - 1]);
            AddRoom(program, stages[k].SlabRow, -slab.Gain * kwPerK, neighbour.stages[k - 1]);
            if (stages[k].Mass is { } mass)
            {
                AddRoom(program, mass.Row, -stages[k].Dynamics.Mass.Gain * kwPerK, neighbour.stages[k - 1]);
            }
        }
    }

    public ZoneTemperatures Temperatures(in Solution solution, int k)
    {
        var stage = stages[k];
        return new(solution[stage.Band] + solution[stage.Warm] - solution[stage.Cold], solution[stage.Slab]);
    }

    /// <summary>Heat, or cold.</summary>
    public double HeatKw(Problem problem, in Solution solution, int k) =>
        stages[k].Heat is { } heat ? solution[heat] : problem.Heating.HeatPump.HeatKw(solution, k);

    /// <summary>To more heat. Its headroom is towards the limit that the season has.</summary>
    public StoreStep Response(Problem problem, in Solution solution, int k)
    {
        var (program, circuit, stage) = (problem.Program, problem.Circuit, stages[k]);
        var (room, slab) = stage.Dynamics;
        var mass = stage.Dynamics.Mass;
        var temperatures = Temperatures(solution, k);
        var (massDual, massCost) = stage.Mass is { } node
            ? (solution.Dual(node.Row), program[node.Temperature].Cost)
            : default;
        var flowKPerKw = circuit.CoolsSlab ? circuit.KPerKw(circuit.Zones[index]) : 0;
        return new StoreStep
        {
            FromFirst = new Triple(room.Room, slab.Room, mass.Room),
            FromSecond = new Triple(room.Slab, slab.Slab, mass.Slab),
            FromThird = new Triple(room.Mass, slab.Mass, mass.Mass),
            PerKw = circuit.ActsOnAir
                ? new Triple(room.Gain, slab.Gain, mass.Gain)
                : new Triple(room.Heat, slab.Heat, mass.Heat),
            Duals = new Triple(solution.Dual(stage.RoomRow), solution.Dual(stage.SlabRow), massDual),
            CostPerK = new Triple(program[stage.Band].Cost, program[stage.Slab].Cost, massCost),
            ToLowK = program[stage.Band].Lower - temperatures.RoomC,
            ToHighK = program[stage.Band].Upper - temperatures.RoomC,
            BelowCostPerK2 = program[stage.Cold].Curvature / 2,
            AboveCostPerK2 = program[stage.Warm].Curvature / 2,
            HeadroomK =
                !stage.Limits.TakesHeat ? 0
                : circuit.Cools ? temperatures.SlabC - (stage.Limits.LowestFlowC ?? stage.Limits.LeastC)
                : stage.Limits.MostC - temperatures.SlabC,
            HeadroomKPerKw = flowKPerKw,
        };
    }

    private int Part(Problem problem) => problem.Heating.Building.IsSolvedByZones ? index : QuadraticProgram.Shared;

    private static void AddRoom(QuadraticProgram program, Row row, double coefficient, in Stage stage)
    {
        program.AddTerm(row, coefficient, stage.Band);
        program.AddTerm(row, coefficient, stage.Warm);
        program.AddTerm(row, -coefficient, stage.Cold);
    }

    private static Variable AddValve(Problem problem, int k, Zone zone, in SlabLimits limits)
    {
        var heat = problem.Program.AddVariable(
            0,
            limits.TakesHeat ? problem.Circuit.MostKwInto(zone) : 0,
            0,
            problem.Heating.HeatPump.ZoneCurvature(k, problem.Circuit.ShareOf(zone))
        );
        problem.Heating.Supply.Draw(problem.Program, k, heat);
        return heat;
    }

    /// <returns>All of the zone's walls, and what comes through them in the first step.</returns>
    private (double KwPerK, double FirstKw) Walls(PlanRequest request)
    {
        var (kwPerK, firstKw, zones) = (0.0, 0.0, request.State.Zones);
        for (var i = 0; i < request.Site.Walls.Count; i++)
        {
            var (first, second, wPerK) = request.Site.Walls[i];
            if (first == index || second == index)
            {
                var neighbour = zones[first == index ? second : first];
                kwPerK += wPerK / 1000;
                firstKw += wPerK / 1000 * (neighbour.Temperatures.RoomC - zones[index].Temperatures.RoomC);
            }
        }

        return (kwPerK, firstKw);
    }

    private void AddInputs(Problem problem, int k, Row row, NodeResponse response, double wallsKwPerK)
    {
        var perKw = problem.Circuit.Sign * (problem.Circuit.ActsOnAir ? response.Gain : response.Heat);
        if (stages[k].Heat is { } heat)
        {
            problem.Program.AddTerm(row, -perKw, heat);
        }
        else
        {
            problem.Heating.HeatPump.AddHeat(problem.Program, k, row, -perKw);
        }

        if (k > 0)
        {
            AddRoom(problem.Program, row, (response.Gain * wallsKwPerK) - response.Room, stages[k - 1]);
            problem.Program.AddTerm(row, -response.Slab, stages[k - 1].Slab);
            if (stages[k - 1].Mass is { } mass)
            {
                problem.Program.AddTerm(row, -response.Mass, mass.Temperature);
            }
        }
    }

    /// <summary>The flow follows the slab: it costs COP, and in cooling it must stay above the dew point.</summary>
    private void AddFlow(Problem problem, int k, Zone zone)
    {
        var (program, circuit, stage) = (problem.Program, problem.Circuit, stages[k]);
        if (circuit is { Store: null, ActsOnAir: false })
        {
            var costPerK = circuit.ShareOf(zone) * problem.Heating.HeatPump.SinkCostPerK(k) / 2;
            problem.Charge(stage.Slab, costPerK, problem.Slots[k].Around.SlabC);
            if (k > 0)
            {
                problem.Charge(stages[k - 1].Slab, costPerK, problem.Slots[k - 1].Around.SlabC);
            }
        }

        if (circuit.CoolsSlab)
        {
            var row = program.AddEquation(stage.Limits.LowestFlowC ?? stage.Limits.LeastC - 1, k, Part(problem));
            program.AddTerm(row, 1, stage.Slab);
            program.AddTerm(row, -circuit.KPerKw(zone), stage.Heat!.Value);
            program.AddTerm(row, -1, program.AddVariable(0, double.PositiveInfinity));
        }
    }

    /// <summary>Stored heat, or cold, is worth what it would cost to make, as far as the weather will call for it.</summary>
    private double FinalWorthPerKwh(Problem problem, Zone zone, double edgeC, double hours)
    {
        var (outdoorC, gainKw) = (0.0, zone.InternalGainW / 1000);
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            outdoorC += problem.Slots[k].Outlook.OutdoorC * problem.Slots[k].Hours / hours;
            gainKw += (Outlooks[k].SolarGainKw + Outlooks[k].ExtraGainKw) * problem.Slots[k].Hours / hours;
        }

        const double FullNeedK = 4;
        var circuit = problem.Circuit;
        var needKw = circuit.Sign * ((zone.LossWPerK / 1000 * (edgeC - outdoorC)) - gainKw);
        var need = Math.Clamp(needKw * 1000 / zone.LossWPerK / FullNeedK, 0, 1);
        var leastKw = Math.Min(circuit.MostKw, Math.Max(circuit.LeastKw, circuit.MostKw / 10));
        var heatKw = Math.Clamp(needKw / circuit.ShareOf(zone), leastKw, circuit.MostKw);
        var slabC = edgeC + (circuit.Sign * heatKw * 1000 / circuit.Whole.SlabToRoomWPerK);
        var runKw = Math.Max(heatKw, problem.Heating.HeatPump.HeatInput(problem.Slots.Length - 1).EfficientKw);
        var cop = runKw / circuit.ElectricKw(runKw, outdoorC, circuit.FlowC(slabC, runKw));
        var worth = Valuation.CheapPrice(problem.Slots, heatKw / cop, CheapShare) / cop;
        return need
            * (
                !circuit.Cools && problem.Request.Site.Sources.FirstOrDefault(source => !source.IsElectric) is { } bought
                    ? Math.Min(worth, Valuation.Price(bought, problem.Request))
                    : worth
            );
    }

    /// <param name="Heat">Null where all that the heat pump makes comes here.</param>
    private readonly record struct Stage(
        ZoneDynamics Dynamics,
        SlabLimits Limits,
        Variable Band,
        Variable Warm,
        Variable Cold,
        Variable Slab,
        Variable? Heat,
        Row RoomRow,
        Row SlabRow,
        MassNode? Mass
    );

    private readonly record struct MassNode(Variable Temperature, Row Row);
}
