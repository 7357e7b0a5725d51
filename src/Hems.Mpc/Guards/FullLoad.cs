using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>
/// Where a plan wants all that the compressor has, the order is for more than that. A unit that is stronger than Hems
/// believes then gives it, and the answer teaches its capacity.
/// </summary>
internal static class FullLoad
{
    private const double Raise = 1.3;
    private const double FullShare = 0.98;

    public static Decision Apply(Decision wanted, Situation situation, double outdoorC)
    {
        var (site, command) = (situation.Site, wanted.Command);
        var learnsCapacity = site is { LearnsCapacity: true, HeatPump.IsOnOff: false };
        var mayDrawMore = site is { Grid.IsIsland: false, Tariff.ImportPeak: null };
        if (!learnsCapacity || !mayDrawMore || wanted.Reason != Reason.Plan || !IsFull(command, site, outdoorC))
        {
            return wanted;
        }

        // An order beyond the compressor is one for the backup heater, and stays as it is. So does the flow.
        return command.HeatKw > (2 - FullShare) * site.MostHeatKw(outdoorC)
            ? wanted
            : wanted with
            {
                Command = command with { HeatKw = Raise * command.HeatKw, ElectricKw = Raise * command.ElectricKw },
            };
    }

    /// <summary>The order leaves the compressor no reason to hold back.</summary>
    private static bool IsFull(HeatPumpCommand command, Site site, double outdoorC) =>
        command is { Cools: false, HotWaterKw: 0, LimitKw: null }
        && command.HeatKw >= FullShare * site.MostHeatKw(outdoorC);

    /// <summary>The heat of an order that <see cref="Apply"/> has raised, and null for any other.</summary>
    public static double? RaisedKw(HeatPumpCommand command, Site site, double outdoorC) =>
        IsFull(command, site, outdoorC) && command.HeatKw >= (1 + Raise) / 2 * site.MostHeatKw(outdoorC)
            ? command.HeatKw
            : null;
}
