using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Runtime.State;

namespace Hems.Runtime.Residents;

internal enum ZoneAction
{
    Idle,
    Heating,
    Cooling,
}

/// <summary>What happens in one zone, in words that tell nothing of the others.</summary>
internal static class ZoneActions
{
    /// <summary>Less is a meter's noise.</summary>
    private const double LeastKw = 0.05;

    /// <summary>What is asked for, or without orders what it is thought to get.</summary>
    public static ZoneAction Action(this CycleRecord latest, int zone)
    {
        var command = latest.Cycle.Mode == ControlMode.Observe ? Command.HandsOff : latest.Cycle.Command;
        var askedKw =
            command.Circuit?.Kw ?? (command.HeatPump.HeatKw + command.AssetsKw.ForRooms());
        var kw =
            command.Valves?[zone] == false ? 0
            : askedKw is { } asked ? (command.HeatPump.Cools ? -asked : asked)
            : latest.Readings.CompressorRunning == false ? 0
            : latest.ZoneHeatKw?[zone] ?? 0;
        return kw switch
        {
            > LeastKw => ZoneAction.Heating,
            < -LeastKw => ZoneAction.Cooling,
            _ => ZoneAction.Idle,
        };
    }

    public static Words Explain(this CycleRecord latest, int zone) =>
        (latest.Cycle, latest.Action(zone)) switch
        {
            ({ Reason: Reason.OperatorBlock }, ZoneAction.Idle) => new(
                "The grid operator has stopped the heat pump for a while.",
                "Der Netzbetreiber hat die Wärmepumpe vorübergehend gesperrt."
            ),
            ({ Mode: not ControlMode.Mpc }, _) => new(
                "The building's heating controls itself just now, so your settings here must wait.",
                "Die Heizung des Hauses regelt gerade selbst, Ihre Einstellungen hier müssen daher warten."
            ),
            (_, ZoneAction.Heating) => new("Your flat is being heated.", "Ihre Wohnung wird geheizt."),
            (_, ZoneAction.Cooling) => new("Your flat is being cooled.", "Ihre Wohnung wird gekühlt."),
            ({ Command.HeatPump.Cools: true }, _) => new(
                "Your flat is not being cooled just now. The plan shows what comes next.",
                "Ihre Wohnung wird gerade nicht gekühlt. Der Plan zeigt, wie es weitergeht."
            ),
            _ => new(
                "Your flat is not being heated just now. The plan shows what comes next.",
                "Ihre Wohnung wird gerade nicht geheizt. Der Plan zeigt, wie es weitergeht."
            ),
        };
}
