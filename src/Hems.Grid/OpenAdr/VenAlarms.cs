using Hems.Runtime.State;

namespace Hems.Grid.OpenAdr;

internal static class VenAlarms
{
    public static readonly AlarmText Unreachable = new(
        new("The grid operator's server cannot be reached.", "Der Server des Netzbetreibers ist nicht erreichbar."),
        new(
            "What it has already asked for still holds. Check the internet connection. If this stays, tell your installer.",
            "Seine bisherigen Vorgaben gelten weiter. Prüfen Sie die Internetverbindung. Bleibt die Meldung, sagen Sie "
                + "Ihrem Fachbetrieb Bescheid."
        )
    );

    public static readonly AlarmText NotInFull = new(
        new(
            "A request of the grid operator cannot be followed in full.",
            "Eine Vorgabe des Netzbetreibers lässt sich nicht vollständig umsetzen."
        ),
        new(
            "Hems follows it as far as it can, and everything else goes on. If this stays, tell your installer.",
            "Hems setzt sie so weit wie möglich um, alles andere läuft weiter. Bleibt die Meldung, sagen Sie Ihrem "
                + "Fachbetrieb Bescheid."
        )
    );
}
