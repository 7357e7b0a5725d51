using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>
/// Keeps the battery's reserve for the household when the sun falls short of its forecast. Near the reserve, heat and cold
/// get only the spare PV, and within it nothing.
/// </summary>
internal static class IslandGuard
{
    // Above the reserve: enough to finish a run, and enough to begin one.
    private const double StopSoc = 0.015;
    private const double StartSoc = 0.04;

    public static Decision Apply(Decision wanted, Picture picture)
    {
        if (!picture.Site.Grid.IsIsland)
        {
            return wanted;
        }

        // At rest, the unit would otherwise reheat the tank by itself.
        var (availableKw, resting) = (AvailableKw(picture), picture.Situation!.Resting());
        resting = resting with { TankC = resting.TankC is null ? null : HotWaterTank.MainsC };
        return availableKw < picture.LeastElectricKw(wanted.Command)
            ? new Decision(resting, wanted.Runs ? Reason.BatteryReserve : wanted.Reason)
            : wanted with
            {
                Command = picture.Within(wanted.Command, availableKw),
            };
    }

    /// <summary>The heaters and a split unit get what the heat pump leaves.</summary>
    public static Command Share(Command command, Picture picture) =>
        picture.Site.Grid.IsIsland
        && AvailableKw(picture) - (command.HeatPump.ElectricKw ?? 0) < picture.BesideHeatPumpKw(command)
            ? SecondSources.Shed(command, picture.Situation!)
            : command;

    private static double AvailableKw(Picture picture)
    {
        var (battery, state) = (picture.Site.Battery, picture.Situation!.State);
        var leastSoc = Math.Max(battery?.ReserveSoc ?? 0, battery?.MinSoc ?? 0);
        var mayDischarge = state.Soc > leastSoc + (state.Compressor.IsRunning ? StopSoc : StartSoc);
        return state.Soc < leastSoc - StopSoc ? 0 : picture.SpareKw + (mayDischarge ? battery!.MaxDischargeKw : 0);
    }
}
