using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Simulation.Devices;

/// <summary>The intents that a heat pump's devices hold, as the command that the simulated unit sees.</summary>
internal static class HeatPumpOrders
{
    /// <param name="cools">It is the cooling season, in which settings for the heating do not count.</param>
    /// <param name="limitBinds">No device has a second limit, so its only one is more than advice.</param>
    /// <returns>Its electric power is null while the rooms are left to the unit, and 0 while it has no limit.</returns>
    public static HeatPumpCommand Of(
        IReadOnlyDictionary<Intent, double> holding,
        HeatPumpControl control,
        bool cools,
        bool limitBinds
    )
    {
        double? Value(Intent intent) => holding.TryGetValue(intent, out var value) ? value : null;
        var flowC = Value(cools ? Intent.SpaceCool : Intent.SpaceHeat);
        var isSteered = flowC is not null || holding.ContainsKey(cools ? Intent.CoolRest : Intent.SpaceRest);
        var powerKw = Value(Intent.PowerLimit);
        var takesPower = isSteered && control == HeatPumpControl.Power;
        var plannedKw = takesPower ? Value(Intent.CoolPower) ?? powerKw : null;
        return new HeatPumpCommand(StateOf(holding))
        {
            Cools = cools,
            HeatKw = isSteered && flowC is null ? 0 : null,
            FlowC = flowC,
            TankC = Value(Intent.TankSetpoint),
            OffsetK = Value(Intent.CurveOffset),
            ElectricKw = isSteered ? plannedKw ?? 0 : null,
            LimitKw = GridOrders.Least(Value(Intent.GridLimit), limitBinds || !takesPower ? powerKw : null),
        };
    }

    private static SgReady StateOf(IReadOnlyDictionary<Intent, double> holding)
    {
        if (holding.ContainsKey(Intent.Block) || holding.ContainsKey(Intent.SgBlocked))
        {
            return SgReady.Blocked;
        }

        if (holding.ContainsKey(Intent.SgForced))
        {
            return SgReady.Forced;
        }

        return holding.ContainsKey(Intent.SgRaised) ? SgReady.Raised : SgReady.Normal;
    }
}
