using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// Under <c>control: offset</c>, a raised state is a higher curve and a hotter tank. The curve is never lowered, so what
/// is left behind by a dead Pi keeps the home warm.
/// </summary>
internal static class CurveShift
{
    /// <summary>Above this, many units need their electric heater.</summary>
    private const double HottestTankC = 55;

    public static HeatPumpCommand Apply(HeatPumpCommand command, Site site)
    {
        if (site.HeatPump.Control != HeatPumpControl.Offset)
        {
            return command;
        }

        var isRaised = command.SgReady >= SgReady.Raised;
        return command with
        {
            OffsetK = isRaised && !command.Cools ? site.HeatPump.RaiseK : null,
            TankC = isRaised && site.HotWater is { } tank ? Math.Min(tank.MaxC, HottestTankC) : null,
        };
    }
}
