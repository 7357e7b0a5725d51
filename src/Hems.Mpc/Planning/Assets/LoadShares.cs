using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>What the loads of one step may take between them.</summary>
internal sealed class LoadShares
{
    /// <summary>The heating is left this multiple of its mean need, since it runs in turns and the forecast errs.</summary>
    private const double HeatingReserve = 1.3;

    private readonly Dictionary<int, Row> unstored = [];
    private readonly Dictionary<int, Row> limited = [];

    public void Clear()
    {
        unstored.Clear();
        limited.Clear();
    }

    public void Add(Problem problem, ILoad load, int k, Variable power)
    {
        var (program, site) = (problem.Program, problem.Request.Site);
        if (!load.FromBattery && problem.Batteries.Count > 0)
        {
            // They take no more than the import and the spare PV, so no battery feeds them.
            if (!unstored.TryGetValue(k, out var unfed))
            {
                unstored[k] = unfed = AtMost(program, k, problem.Slots[k].Outlook.SparePvKw);
                problem.Grid.AddImport(program, k, unfed, -1);
            }

            program.AddTerm(unfed, 1, power);
        }

        if (
            load.IsControllable
            && LeftByHeatingKw(problem, k) is var leftKw
            && leftKw < site.Cars.Sum(car => car.MaxKw)
        )
        {
            program.AddTerm(
                limited.TryGetValue(k, out var row) ? row : limited[k] = AtMost(program, k, leftKw),
                1,
                power
            );
        }
    }

    /// <summary>
    /// Under a limit, a late car would outbid a room that is slightly cold. So cars are planned only with what is left by
    /// a heat pump that holds its rooms. Between plans they still get all that it does not use.
    /// </summary>
    public static double LeftByHeatingKw(Problem problem, int k)
    {
        var (site, outlook) = (problem.Request.Site, problem.Slots[k].Outlook);
        if (problem.Island is not null || !double.IsFinite(outlook.MostImportKw))
        {
            return double.PositiveInfinity;
        }

        var electricKw = 0.0;
        foreach (var zone in site.Zones)
        {
            var roomC = zone.Comfort.SetpointC;
            var heatKw = Math.Max(0, (zone.LossWPerK * (roomC - outlook.OutdoorC)) - zone.InternalGainW) / 1000;
            var flowC = zone.FlowC(roomC + (heatKw * 1000 / zone.SlabToRoomWPerK), heatKw);
            electricKw += heatKw / site.HeatPump.Cop(outlook.OutdoorC, flowC);
        }

        if (site.HotWater is { } tank)
        {
            electricKw += tank.DailyKwh / 24 / site.HeatPump.Cop(outlook.OutdoorC, tank.MinC + HotWaterTank.ApproachK);
        }

        return Math.Max(0, outlook.MostImportKw + outlook.PvKw - outlook.HouseholdKw - (HeatingReserve * electricKw));
    }

    private static Row AtMost(QuadraticProgram program, int k, double kw)
    {
        var row = program.AddEquation(kw + Problem.Leeway, k);
        program.AddTerm(row, 1, program.AddVariable(0, double.PositiveInfinity));
        return row;
    }
}
