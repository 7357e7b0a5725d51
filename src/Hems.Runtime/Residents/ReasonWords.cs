using Hems.Model;
using Hems.Model.Control;

namespace Hems.Runtime.Residents;

/// <summary>The sentence for a wish, a signal or a guard that outranks the plan.</summary>
internal static class ReasonWords
{
    /// <returns>Null if there is none.</returns>
    public static Words? Of(Moment moment)
    {
        var until = moment.At(moment.Cycle.Until ?? moment.Now);
        return moment.Cycle.Reason switch
        {
            _ when moment.Cycle.Mode == ControlMode.Observe => new(
                "Only watching: your devices control themselves.",
                "Nur Beobachtung: Ihre Geräte regeln sich selbst."
            ),
            Reason.Paused => new(
                $"Paused until {until.English}: your devices control themselves.",
                $"Pause bis {until.German}: Ihre Geräte regeln sich selbst."
            ),
            Reason.OperatorBlock => Block(moment, until),
            Reason.Boost => ForWater(
                moment,
                new("Heating the water now, as you asked.", "Das Wasser wird jetzt erhitzt, wie gewünscht."),
                new("Hems is asking for hot water, as you wished", "Hems fordert wie gewünscht Warmwasser an")
            ),
            Reason.Disinfection => ForWater(
                moment,
                new(
                    "Heating the water to 60 °C, against legionella.",
                    "Das Wasser wird gegen Legionellen auf 60 °C erhitzt."
                ),
                new(
                    "Hems is asking for water of 60 °C, against legionella",
                    "Hems fordert gegen Legionellen Wasser von 60 °C an"
                )
            ),
            Reason.CompressorTiming => Timing(moment, until),
            _ => InForce(moment, until)?.Then(moment.Doing?.Ended()),
        };
    }

    /// <summary>An order that the readings do not bear out, with what they show in its place.</summary>
    public static Words Unmet(Moment moment, Words order) =>
        moment.Activity switch
        {
            null => new(
                $"{order.English}, but no reading shows whether the heat pump runs.",
                $"{order.German}, aber kein Messwert zeigt, ob die Wärmepumpe läuft."
            ),
            PumpActivity.Resting => new(
                $"{order.English}, but the heat pump is not running.",
                $"{order.German}, aber die Wärmepumpe läuft nicht."
            ),
            _ => order.Ended().Then(moment.Doing?.Ended()),
        };

    private static Words ForWater(Moment moment, Words done, Words order) =>
        moment.Activity == PumpActivity.HotWater ? done : Unmet(moment, order);

    private static Words Block(Moment moment, Words until) =>
        moment switch
        {
            { Site.HasHeating: false } => new(
                $"The grid operator's block lasts until {until.English}.",
                $"Die Sperre des Netzbetreibers dauert bis {until.German}."
            ),
            { Rests: true } => new(
                $"The grid operator has stopped the heat pump until {until.English}.",
                $"Der Netzbetreiber hat die Wärmepumpe bis {until.German} gesperrt."
            ),
            _ => new Words(
                $"The grid operator blocks the heat pump until {until.English}.",
                $"Der Netzbetreiber sperrt die Wärmepumpe bis {until.German}."
            ).Then(moment.Runs ? new Words("It is still running.", "Sie läuft noch.") : null),
        };

    private static Words Timing(Moment moment, Words until)
    {
        Words held = (moment.AsksForRun, moment.Runs, moment.Rests) switch
        {
            (true, true, _) => new(
                $"The heat pump keeps running until {until.English}",
                $"Die Wärmepumpe läuft bis {until.German} weiter"
            ),
            (false, _, true) => new(
                $"The heat pump rests until at least {until.English}",
                $"Die Wärmepumpe ruht mindestens bis {until.German}"
            ),
            (true, _, _) => new(
                $"Hems lets the heat pump run until {until.English}",
                $"Hems lässt die Wärmepumpe bis {until.German} laufen"
            ),
            _ => new(
                $"Hems asks for no start before {until.English}",
                $"Hems fordert vor {until.German} keinen Start an"
            ),
        };
        var isSeen = moment.AsksForRun ? moment.Runs : moment.Rests;
        return held.Because(new("frequent switching wears it out", "Häufiges Schalten verschleißt sie"))
            .Then(isSeen ? null : moment.Doing?.Ended());
    }

    /// <summary>These say nothing of whether the heat pump runs.</summary>
    private static Words? InForce(Moment moment, Words until) =>
        moment.Cycle.Reason switch
        {
            Reason.OperatorLimit => new(
                $"The grid operator limits the power until {until.English}.",
                $"Der Netzbetreiber begrenzt die Leistung bis {until.German}."
            ),
            Reason.OperatorForce => new(
                $"The grid operator asks us to use power until {until.English}.",
                $"Der Netzbetreiber bittet bis {until.German} um mehr Verbrauch."
            ),
            Reason.GentleReturn => new(
                "The grid operator's block or limit has ended, and power is allowed back step by step.",
                "Die Sperre oder Begrenzung des Netzbetreibers ist vorbei, die Leistung wird schrittweise freigegeben."
            ),
            Reason.PeakLimit => new(
                "Hems holds the heat pump back, to stay under this month's peak.",
                "Hems bremst die Wärmepumpe, um unter der Monatsspitze zu bleiben."
            ),
            Reason.FrostProtection => new(
                "It is so cold inside that the heat pump controls itself, with no limit or block.",
                "Drinnen ist es so kalt, dass die Wärmepumpe selbst regelt, ohne Begrenzung oder Sperre."
            ),
            Reason.ColdRoom => new(
                "The home did not get the heat that was planned, so the heat pump controls itself for now.",
                "Das Haus bekam nicht die geplante Wärme, daher regelt die Wärmepumpe vorerst selbst."
            ),
            Reason.HardFrost => new(
                "In this frost the home needs all the heat there is, so the heat pump controls itself.",
                "Bei diesem Frost braucht das Haus die volle Leistung, daher regelt die Wärmepumpe selbst."
            ),
            Reason.RoomDoubted => new(
                "The room's reading seems to be wrong, so the heat pump controls itself.",
                "Der Messwert des Raums scheint nicht zu stimmen, daher regelt die Wärmepumpe selbst."
            ),
            Reason.HeatPumpSilent => new(
                "The heat pump's readings are missing, so it controls itself.",
                "Die Messwerte der Wärmepumpe fehlen, daher regelt sie selbst."
            ),
            Reason.LimitBreak => new(
                "The grid operator's limit has stopped the heat pump for long enough, so it may run for a while.",
                "Die Begrenzung des Netzbetreibers hat die Wärmepumpe lange genug angehalten, nun darf sie eine Weile "
                    + "laufen."
            ),
            Reason.ConnectionLimit => new(
                "Hems holds the heat pump back, so that the home's connection is not overloaded.",
                "Hems bremst die Wärmepumpe, damit der Hausanschluss nicht überlastet wird."
            ),
            Reason.TemperatureLimit when moment.Asked.Cools => new(
                "The floor or a store has reached its limit.",
                "Boden oder Speicher haben ihre Grenze erreicht."
            ),
            Reason.TemperatureLimit => new(
                "The floor or the tank is as warm as it may be.",
                "Boden oder Speicher sind so warm, wie sie sein dürfen."
            ),
            Reason.DewPoint => new(
                "Cooling is held back: the air is so humid that a colder floor would get wet.",
                "Die Kühlung wird gebremst: Die Luft ist so feucht, dass ein kälterer Boden nass würde."
            ),
            Reason.BatteryReserve => new(
                "The heat pump must wait: the battery's charge is kept for the household.",
                "Die Wärmepumpe muss warten: Die Ladung der Batterie bleibt dem Haushalt vorbehalten."
            ),
            Reason.SgReadyTiming => new(
                $"Hems leaves its signal as it is until {until.English}: frequent switching wears the heat pump out.",
                $"Hems lässt sein Signal bis {until.German}, wie es ist: Häufiges Schalten verschleißt die Wärmepumpe."
            ),
            _ => (Words?)null,
        };
}
