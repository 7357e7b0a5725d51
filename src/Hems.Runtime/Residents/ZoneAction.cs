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

    /// <summary>Its share of the measured heat. What comes from a store, or has no meter, is taken as asked.</summary>
    public static ZoneAction Action(this CycleRecord latest, int zone)
    {
        var command = latest.Cycle.Mode == ControlMode.Observe ? Command.HandsOff : latest.Cycle.Command;
        var askedKw = command.Circuit?.Kw ?? (command.HeatPump.HeatKw + command.AssetsKw.ForRooms());
        var needsPump = command.Circuit is null && command.AssetsKw.ForRooms() == 0;
        var shareKw = latest.ZoneHeatKw?[zone];
        return (needsPump ? latest.Readings.Activity(command.HeatPump.Cools) : null) switch
        {
            _ when command.Valves?[zone] == false => ZoneAction.Idle,
            PumpActivity.Resting or PumpActivity.HotWater => ZoneAction.Idle,
            not null when shareKw is not null => Of(shareKw),

            // The first readings give no shares yet.
            PumpActivity.Heating => ZoneAction.Heating,
            PumpActivity.Cooling => ZoneAction.Cooling,
            _ => Of((command.HeatPump.Cools ? -askedKw : askedKw) ?? shareKw),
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

    private static ZoneAction Of(double? kw) =>
        kw switch
        {
            > LeastKw => ZoneAction.Heating,
            < -LeastKw => ZoneAction.Cooling,
            _ => ZoneAction.Idle,
        };
}
