using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Simulation.Plants;

internal static class Rod
{
    /// <summary>It is off unless it is told, and has a thermostat of its own.</summary>
    public static double PowerFor(this ImmersionHeater? heater, Command command, double? tankC, HotWaterTank? tank) =>
        heater is not null && tank is not null && command.HeaterKw is > 0 and var askedKw
        && tankC < Math.Max(tank.MaxC, HotWaterTank.DisinfectionC)
            ? (heater.Modulates ? Math.Min(askedKw, heater.PowerKw) : heater.PowerKw)
            : 0;
}
