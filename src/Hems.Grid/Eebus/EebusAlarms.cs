using Hems.Runtime.State;

namespace Hems.Grid.Eebus;

internal static class EebusAlarms
{
    public static readonly AlarmText SilentBox = new(
        new("The grid operator's control box does not answer.", "Die Steuerbox des Netzbetreibers antwortet nicht."),
        new(
            "Until it does, large devices keep to the agreed fallback limit. If this stays, tell your installer.",
            "Bis dahin gilt für große Geräte die vereinbarte Ersatzgrenze. Bleibt das so, sagen Sie es Ihrem Fachbetrieb."
        )
    );

    public static readonly AlarmText LimitNotFollowed = new(
        new(
            "A limit from the grid operator's control box cannot be followed in full.",
            "Eine Vorgabe der Steuerbox des Netzbetreibers kann nicht ganz befolgt werden."
        ),
        new(
            "Your home stays heated. If this stays, tell your installer.",
            "Ihr Zuhause wird weiter beheizt. Bleibt das so, sagen Sie es Ihrem Fachbetrieb."
        )
    );

    public static readonly AlarmText NodeInTrouble = new(
        new("The EEBUS connection has a fault.", "Die EEBUS-Verbindung ist gestört."),
        new(
            "Heating goes on, perhaps with less power. Tell your installer.",
            "Die Heizung läuft weiter, vielleicht mit weniger Leistung. Sagen Sie es Ihrem Fachbetrieb."
        )
    );
}
