using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Mpc.Dispatch;

/// <summary>Under <c>control: offset</c>, turns an order into setpoints. A raised state is the highest of both.</summary>
internal static class CurveShift
{
    /// <param name="order">Null while no plan is followed.</param>
    public static HeatPumpCommand Apply(HeatPumpCommand command, Site site, UnitOrder? order)
    {
        if (site.HeatPump.Control != HeatPumpControl.Offset)
        {
            return command;
        }

        var isRaised = command.SgReady >= SgReady.Raised;
        var offsetK = isRaised ? site.HeatPump.RaiseK : order?.OffsetK;
        return command with
        {
            OffsetK = command.Cools || offsetK == 0 ? null : offsetK,
            TankC = isRaised ? site.HotWater?.MaxC : order?.TankC,
        };
    }
}
