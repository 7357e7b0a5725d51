using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Limits;

/// <summary>
/// Keeps the battery's reserve for the household when the sun falls short of its forecast. Near the reserve, heat and cold
/// get only the spare PV, and within it nothing.
/// </summary>
internal static class IslandLimit
{
    // Above the reserve: enough to finish a run, and enough to begin one.
    private const double StopSoc = 0.015;
    private const double StartSoc = 0.04;

    public static PowerLimit? Of(CycleContext context)
    {
        if (context is not { Site.Grid.IsIsland: true, Plan: not null, Situation.State: { } state })
        {
            return null;
        }

        var battery = context.Site.Battery;
        var leastSoc = Math.Max(battery?.ReserveSoc ?? 0, battery?.MinSoc ?? 0);
        var mayDischarge = state.Soc > leastSoc + (state.Compressor.IsRunning ? StopSoc : StartSoc);
        return new PowerLimit(Priority.IslandReserve, state.Soc < leastSoc - StopSoc ? 0 : context.Balance.SpareKw)
        {
            HelpKw = mayDischarge ? battery!.MostDischargeKw(context.Readings.PvKw ?? 0) : 0,
        };
    }
}
