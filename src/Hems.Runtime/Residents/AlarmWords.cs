using Hems.Model;
using Hems.Model.Sites;
using Hems.Runtime.State;

namespace Hems.Runtime.Residents;

/// <summary>What an alarm means for the people in the home, and what they can do.</summary>
internal static class AlarmWords
{
    public static (Words Message, Words Advice) Of(Alarm alarm, Site site) =>
        alarm.Text is { } own
            ? (own.Message, own.Advice)
            : Of(
                alarm,
                site,
                NameOf(alarm.Part, site),
                site.HasHeating
                    ? new("Heating goes on", "Die Heizung läuft weiter")
                    : new("Your devices keep working", "Ihre Geräte arbeiten weiter")
            );

    /// <summary>What people call the zone, the asset or the device that a part begins with.</summary>
    private static Words NameOf(string part, Site site)
    {
        var id = part.Split('.')[0];
        return site.Zones.FirstOrDefault(zone => zone.Name == id)?.Label
            ?? site.NamedAssets.FirstOrDefault(asset => asset.Name == id)?.Label
            ?? Labels.Of(null, id);
    }

    private static (Words Message, Words Advice) OfReading(Alarm alarm, Site site, Words goesOn)
    {
        var reading = ReadingWords.Of(alarm.Part, site);
        return ReadingWords.IsWrong(alarm)
            ? (
                new($"{reading.English} cannot be right.", $"{reading.German} kann nicht stimmen."),
                new(
                    $"{goesOn.English}. Ask your installer to check how this sensor is set up.",
                    $"{goesOn.German}. Lassen Sie vom Fachbetrieb prüfen, wie dieser Fühler eingerichtet ist."
                )
            )
            : (
                new($"{reading.English} is missing.", $"{reading.German} fehlt."),
                new(
                    $"{goesOn.English}. If this stays, tell your installer.",
                    $"{goesOn.German}. Bleibt die Meldung, sagen Sie Ihrem Fachbetrieb Bescheid."
                )
            );
    }

    private static (Words Message, Words Advice) Of(Alarm alarm, Site site, Words name, Words goesOn) =>
        alarm.Kind switch
        {
            AlarmKind.NoHeat => (
                new("The heat pump is not heating.", "Die Wärmepumpe heizt nicht."),
                new(
                    "Look for an error on its display, and open the room thermostats. If it stays cold, call your installer.",
                    "Sehen Sie nach, ob ihr Display einen Fehler zeigt, und drehen Sie die Raumthermostate auf. "
                        + "Bleibt es kalt, rufen Sie Ihren Fachbetrieb an."
                )
            ),
            AlarmKind.ColdRoom => (
                site.Zones.Count > 1
                    ? new($"It is too cold in “{name.English}”.", $"In „{name.German}“ ist es zu kalt.")
                    : new("It is too cold in the home.", "Im Haus ist es zu kalt."),
                new(
                    "Close the windows and open the room thermostats. If it stays cold, call your installer.",
                    "Schließen Sie die Fenster und drehen Sie die Raumthermostate auf. Bleibt es kalt, rufen Sie Ihren "
                        + "Fachbetrieb an."
                )
            ),
            AlarmKind.DoubtedRoom => (
                site.Zones.Count > 1 && alarm.Part.Split('.') is [_, _]
                    ? new(
                        $"The room temperature of “{name.English}” seems to be wrong.",
                        $"Die Raumtemperatur von „{name.German}“ scheint nicht zu stimmen."
                    )
                    : new("The room temperature seems to be wrong.", "Die Raumtemperatur scheint nicht zu stimmen."),
                new(
                    "Compare the sensor with a thermometer, check its battery, and keep it away from sun and stove. "
                        + "Heating goes on without it.",
                    "Vergleichen Sie den Fühler mit einem Thermometer, prüfen Sie seine Batterie und halten Sie ihn von "
                        + "Sonne und Ofen fern. Die Heizung läuft ohne ihn weiter."
                )
            ),
            AlarmKind.SignalOverruled => (
                new(
                    "The heat pump may run despite the grid operator's block or limit, so that the home stays warm.",
                    "Die Wärmepumpe darf trotz Sperre oder Begrenzung des Netzbetreibers laufen, damit es warm bleibt."
                ),
                new(
                    "This is recorded. If it happens often, tell your installer.",
                    "Das wird aufgezeichnet. Kommt es oft vor, sagen Sie Ihrem Fachbetrieb Bescheid."
                )
            ),
            AlarmKind.LoadOverLimit => (
                new(
                    $"“{name.English}” takes more power than the grid operator allows just now.",
                    $"„{name.German}“ braucht mehr Leistung, als der Netzbetreiber gerade erlaubt."
                ),
                new(
                    "Turn it down or off: it leaves nothing for the heat pump. Tell your installer.",
                    "Drosseln Sie das Gerät oder schalten Sie es aus: Für die Wärmepumpe bleibt nichts übrig. Sagen Sie "
                        + "Ihrem Fachbetrieb Bescheid."
                )
            ),
            AlarmKind.BlockNotKept => (
                new(
                    "The heat pump runs although the grid operator has blocked it.",
                    "Die Wärmepumpe läuft, obwohl der Netzbetreiber sie gesperrt hat."
                ),
                new("Ask your installer to check its wiring.", "Lassen Sie die Verdrahtung vom Fachbetrieb prüfen.")
            ),
            AlarmKind.StillBlocked => (
                new("The heat pump may still be blocked.", "Die Wärmepumpe ist womöglich noch gesperrt."),
                new(
                    $"Check the power and the cable of “{name.English}”. If it is a relay board, switching it off ends "
                        + "the block. Call your installer.",
                    $"Prüfen Sie Strom und Kabel von „{name.German}“. Ist es eine Relaiskarte, endet die Sperre, wenn "
                        + "Sie sie ausschalten. Rufen Sie Ihren Fachbetrieb an."
                )
            ),
            AlarmKind.OwnControl => (
                new(
                    "The heat pump did not heat when it was left to itself.",
                    "Die Wärmepumpe hat nicht geheizt, als sie selbst regeln sollte."
                ),
                new(
                    "Hems keeps the home warm. Ask your installer to check the heat pump's own settings.",
                    "Hems hält das Haus warm. Lassen Sie die Einstellungen der Wärmepumpe prüfen."
                )
            ),
            AlarmKind.Deadline => (
                new(
                    $"“{name.English}” will not be ready by the time that you set.",
                    $"„{name.German}“ wird bis zur eingestellten Zeit nicht fertig."
                ),
                new(
                    "Its card on the page says when it can be. Allow more time, or ask for less.",
                    "Wann es so weit sein kann, steht auf seiner Karte. Geben Sie mehr Zeit oder verlangen Sie weniger."
                )
            ),
            AlarmKind.Charger => (
                new($"“{name.English}” does not charge as it is told.", $"„{name.German}“ lädt nicht wie vorgegeben."),
                new(
                    "Check the charge limit and the timer in the car, and plug it in again. If this stays, tell your "
                        + "installer.",
                    "Prüfen Sie Ladelimit und Zeitplan im Auto und stecken Sie es neu an. Bleibt die Meldung, sagen Sie "
                        + "Ihrem Fachbetrieb Bescheid."
                )
            ),
            AlarmKind.Device => (
                new(
                    $"There is trouble with the device “{alarm.Part}”.",
                    $"Mit dem Gerät „{alarm.Part}“ gibt es ein Problem."
                ),
                new("If this stays, tell your installer.", "Bleibt die Meldung, sagen Sie Ihrem Fachbetrieb Bescheid.")
            ),
            AlarmKind.Sensor when ReadingWords.IsWrong(alarm) => OfReading(alarm, site, goesOn),
            AlarmKind.Sensor when site.Zones.Count > 1 && alarm.Part.Split('.') is [_, "room_c"] => (
                new(
                    $"The room temperature of “{name.English}” is missing.",
                    $"Die Raumtemperatur von „{name.German}“ fehlt."
                ),
                new(
                    "Check the sensor and its battery. Until then, the temperature there is estimated.",
                    "Prüfen Sie den Fühler und seine Batterie. Bis dahin wird die Temperatur dort geschätzt."
                )
            ),
            AlarmKind.Sensor when alarm.Part.EndsWith("room_c", StringComparison.Ordinal) => (
                new("The room temperature is missing.", "Die Raumtemperatur fehlt."),
                new(
                    "Check the sensor and its battery. After six hours at most, the heat pump takes over by itself.",
                    "Prüfen Sie den Fühler und seine Batterie. Spätestens nach sechs Stunden regelt die Wärmepumpe selbst."
                )
            ),
            AlarmKind.Sensor => OfReading(alarm, site, goesOn),
            AlarmKind.Forecast => (
                new(
                    $"No new forecast is coming from the provider “{name.English}”.",
                    $"Vom Anbieter „{name.German}“ kommt keine neue Vorhersage."
                ),
                new(
                    $"Check your internet connection. {goesOn.English}.",
                    $"Prüfen Sie Ihre Internetverbindung. {goesOn.German}."
                )
            ),
            AlarmKind.Planning => (
                new("No new plan can be made.", "Es lässt sich kein neuer Plan berechnen."),
                new(
                    $"{goesOn.English}, but you save less. If this lasts a day, tell your installer.",
                    $"{goesOn.German}, aber Sie sparen weniger. Dauert das einen Tag, sagen Sie Ihrem Fachbetrieb Bescheid."
                )
            ),
            AlarmKind.Disinfection => (
                new(
                    "The hot water has not been heated to 60 °C in time.",
                    "Das Warmwasser wurde nicht rechtzeitig auf 60 °C erhitzt."
                ),
                new(
                    "That protects against legionella. Ask your installer to check the heat pump's limit.",
                    "Das schützt vor Legionellen. Lassen Sie die Höchsttemperatur der Wärmepumpe prüfen."
                )
            ),
            AlarmKind.Clock => (
                new(
                    "The controller's clock is not set, or has just been corrected.",
                    "Die Uhr des Reglers ist nicht gestellt oder wurde eben korrigiert."
                ),
                new(
                    "If this stays, check your internet connection.",
                    "Bleibt die Meldung, prüfen Sie Ihre Internetverbindung."
                )
            ),
            AlarmKind.Store when alarm.Part == Storage.Store.LostPart => (
                new(
                    "Your earlier settings and the history have been lost.",
                    "Ihre bisherigen Einstellungen und der Verlauf sind verloren gegangen."
                ),
                new(
                    "Check your temperatures, schedules and holiday. Your installer may have a backup.",
                    "Prüfen Sie Temperaturen, Zeitpläne und Urlaub. Ihr Fachbetrieb hat vielleicht eine Sicherung."
                )
            ),
            AlarmKind.Store => (
                new(
                    "Settings and history could not be kept.",
                    "Einstellungen und Verlauf konnten nicht gespeichert werden."
                ),
                new(
                    $"{goesOn.English}. Ask your installer to check the memory card.",
                    $"{goesOn.German}. Lassen Sie die Speicherkarte prüfen."
                )
            ),
            AlarmKind.SiteFile => (
                new(
                    "The controller's configuration is faulty or missing, so the last good one is in use.",
                    "Die Konfiguration des Reglers ist fehlerhaft oder fehlt. Es gilt die letzte fehlerfreie."
                ),
                new(
                    $"{goesOn.English} as before. Tell your installer.",
                    $"{goesOn.German} wie bisher. Sagen Sie Ihrem Fachbetrieb Bescheid."
                )
            ),
            AlarmKind.UnknownZone => (
                new(
                    $"Your settings for “{name.English}” no longer apply, as it was renamed or removed.",
                    $"Ihre Einstellungen für „{name.German}“ gelten nicht mehr, da der Bereich umbenannt oder entfernt wurde."
                ),
                new(
                    "Check your temperatures and schedules, and set them again.",
                    "Prüfen Sie Temperaturen und Zeitpläne und stellen Sie sie neu ein."
                )
            ),
            AlarmKind.WishEnded => (
                new(
                    "A setting with an end time was made while the controller's clock was wrong, and has been ended.",
                    "Eine befristete Einstellung wurde bei falsch gehender Uhr des Reglers gesetzt und ist nun beendet."
                ),
                new(
                    "If you still want that boost, pause, holiday, temperature or deadline, set it again.",
                    "Stellen Sie Warmwasser-Schub, Pause, Urlaub, Temperatur oder Zielzeit bei Bedarf neu ein."
                )
            ),
            AlarmKind.Network when alarm.Part == "mqtt" => (
                new("The smart home server cannot be reached.", "Der Smart-Home-Server ist nicht erreichbar."),
                new(
                    $"{goesOn.English}, but sensors that report through it are missing. Check your router and that server.",
                    $"{goesOn.German}, aber Fühler, die darüber melden, fehlen. Prüfen Sie den Router und diesen Server."
                )
            ),
            AlarmKind.Network when alarm.Part == "openadr" => (
                new(
                    "The grid operator's server cannot be reached.",
                    "Der Server des Netzbetreibers ist nicht erreichbar."
                ),
                new(
                    $"{goesOn.English}. Check your internet connection. If this stays, tell your installer.",
                    $"{goesOn.German}. Prüfen Sie Ihre Internetverbindung. Bleibt die Meldung, sagen Sie Ihrem "
                        + "Fachbetrieb Bescheid."
                )
            ),
            AlarmKind.Network when alarm.Part is "web" or "ingress" => (
                new("The controller cannot offer its page.", "Der Regler kann seine Seite nicht bereitstellen."),
                new(
                    $"{goesOn.English}. Tell your installer.",
                    $"{goesOn.German}. Sagen Sie Ihrem Fachbetrieb Bescheid."
                )
            ),
            _ => (
                new($"The connection “{name.English}” is down.", $"Die Verbindung „{name.German}“ ist gestört."),
                new(
                    $"{goesOn.English}. Check your router and your smart home server.",
                    $"{goesOn.German}. Prüfen Sie Router und Smart-Home-Server."
                )
            ),
        };
}
