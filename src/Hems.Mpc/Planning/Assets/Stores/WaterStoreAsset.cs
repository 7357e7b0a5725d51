using Hems.Mpc.Planning.Runs;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets.Stores;

/// <summary>
/// A store between the sources and the zones. Its level is its temperature, with the sign turned for cold, so that
/// fuller is always higher. The more the zones draw, the further it must lie from the rooms, as on a heating curve.
/// </summary>
internal abstract class WaterStoreAsset : ISupply
{
    private readonly List<Stage> stages = [];
    private int sign;
    private double roomsKPerKw;

    public void Add(Problem problem)
    {
        var (program, circuit) = (problem.Program, problem.Circuit);
        var store = circuit.Store!;
        (sign, roomsKPerKw) = (circuit.Sign, circuit.RoomsKPerKw);
        var (start, keeping) = (sign * circuit.StoreC(problem.Request.State)!.Value, KeepingRewardPerKwhHour(problem));
        var idle = start;
        stages.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            var (retention, perKw) = (store.Retention(slot.Hours), store.KelvinPerKw(slot.Hours));
            var drift = (sign * store.AmbientC * (1 - retention)) - (OtherDrawKw(k) * perKw);
            idle = (idle * retention) + drift;
            var empty = Math.Min(sign * problem.Heating.Building.EdgeC(problem, k), idle - Problem.Leeway);
            var stage = new Stage(
                retention,
                perKw,
                Level: program.AddVariable(empty - 1, Math.Max(sign * store.FullC, idle + Problem.Leeway)),
                Spare: program.AddVariable(0, double.PositiveInfinity),
                Row: program.AddEquation(drift + (k == 0 ? start * retention : 0), k),
                CurveRow: program.AddEquation(empty, k)
            );
            stages.Add(stage);
            program.AddTerm(stage.Row, 1, stage.Level);
            problem.Heating.HeatPump.AddHeat(program, k, stage.Row, -perKw);
            program.AddTerm(stage.CurveRow, 1, stage.Level);
            program.AddTerm(stage.CurveRow, -1, stage.Spare);
            var costPerK = sign * problem.Heating.HeatPump.SinkCostPerK(k) / 2;
            problem.Charge(
                stage.Level,
                costPerK - (keeping * slot.Hours * store.CapacityKwhPerK),
                sign * slot.Around.StoreC
            );
            if (k > 0)
            {
                program.AddTerm(stage.Row, -retention, stages[k - 1].Level);
                problem.Charge(stages[k - 1].Level, costPerK, sign * problem.Slots[k - 1].Around.StoreC);
            }
        }

        problem.Charge(stages[^1].Level, -FinalWorthPerKwh(problem) * store.CapacityKwhPerK, start);
    }

    public void Feed(QuadraticProgram program, int k, Variable source) =>
        program.AddTerm(stages[k].Row, -stages[k].PerKw, source);

    public void Draw(QuadraticProgram program, int k, Variable zone)
    {
        program.AddTerm(stages[k].Row, stages[k].PerKw, zone);
        program.AddTerm(stages[k].CurveRow, -roomsKPerKw, zone);
    }

    public double StoreC(in Solution solution, int k) => sign * solution[stages[k].Level];

    public BufferStep Response(Problem problem, in Solution solution, int k)
    {
        var (stage, level) = (stages[k], problem.Program[stages[k].Level]);
        return new BufferStep
        {
            Retention = stage.Retention,
            KPerKw = stage.PerKw,
            Dual = solution.Dual(stage.Row),
            CostPerK = level.Cost,
            SpareK = solution[stage.Spare],
            HeadroomK = level.Upper - solution[stage.Level],
            ZonesKPerKw = roomsKPerKw,
            DrawKw = problem.Heating.Building.HeatKw(problem, solution, k),
            DrawCurvature = problem.Heating.HeatPump.ZoneCurvature(k, share: 1),
        };
    }

    /// <summary>What leaves it for anything but the zones.</summary>
    protected virtual double OtherDrawKw(int k) => 0;

    /// <summary>Of two nearly equal plans, this picks the one with the fuller store.</summary>
    protected abstract double KeepingRewardPerKwhHour(Problem problem);

    /// <summary>What is left counts as if it were made in the cheapest hours, if the rooms will want it.</summary>
    private static double FinalWorthPerKwh(Problem problem)
    {
        const double CheapShare = 0.2;
        var (circuit, last) = (problem.Circuit, problem.Slots.Length - 1);
        var cop = circuit.Cop(problem.Slots[last].Outlook.OutdoorC, problem.Slots[last].Around.StoreC);
        var wanted = problem
            .Heating.Building.Zones.Select(zone => zone.Outlooks[last])
            .Any(outlook => circuit.Cools ? outlook.Idle.RoomC > outlook.HighC : outlook.Idle.RoomC < outlook.LowC);
        return wanted ? Valuation.CheapPrice(problem.Slots, circuit.MostKw / 2 / cop, CheapShare) / cop : 0;
    }

    private readonly record struct Stage(
        double Retention,
        double PerKw,
        Variable Level,
        Variable Spare,
        Row Row,
        Row CurveRow
    );
}
