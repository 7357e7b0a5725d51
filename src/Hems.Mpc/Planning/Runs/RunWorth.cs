using Hems.Model;
using Hems.Model.Costs;

namespace Hems.Mpc.Planning.Runs;

/// <summary>
/// What it costs over all the rest of a plan that the stores stray from the relaxed solution. The duals give the cost of
/// the first kelvin. Each further one finds dearer hours to be made up in, or cheaper ones to replace, which the squares
/// stand for. They only rank paths, and are no part of a plan's cost.
/// </summary>
internal readonly record struct RunWorth(Triple Zones, double Buffer, double Tank, double PerRoomsKwh2, double PerTankK2)
{
    public static RunWorth Before(in RunStep step, double fullKw, MoneyWeights weights)
    {
        var perKwh2 = weights.StrayingPerKw / fullKw;
        var tankKPerKw = step.Tank.Store.PerKw.First;
        var tankKwhPerK = tankKPerKw > 0 ? step.Minutes / 60.0 / tankKPerKw : 0;
        return new(
            step.Rooms.Store.WorthBefore,
            step.Buffer?.Dual * step.Buffer?.Retention ?? 0,
            step.Tank.Store.WorthBefore.First,
            perKwh2,
            perKwh2 * tankKwhPerK * tankKwhPerK
        );
    }
}
