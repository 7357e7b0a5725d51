using Hems.Model;

namespace Hems.Runtime.Diagnosis;

/// <summary>Each cause in a sentence, and what the installer can do about it.</summary>
internal static class CauseWords
{
    public static (Words Message, Words Advice) Of(Cause cause) =>
        cause switch
        {
            Cause.LowWish => (
                new(
                    "A holiday or a low setpoint was in force.",
                    "Abwesenheit oder ein niedriger Sollwert war eingestellt."
                ),
                new(
                    "Check away, setpoint and schedule on the residents' page.",
                    "Abwesenheit, Sollwert und Zeitplan auf der Bewohnerseite prüfen."
                )
            ),
            Cause.RaisedWish => (
                new(
                    "The setpoint was raised faster than the house can follow.",
                    "Der Sollwert stieg schneller, als das Haus folgen kann."
                ),
                new(
                    "With a schedule, Hems warms the house ahead of time.",
                    "Mit einem Zeitplan heizt Hems rechtzeitig vor."
                )
            ),
            Cause.NoHeat => (
                new("The heat pump gave no heat.", "Die Wärmepumpe hat keine Wärme geliefert."),
                new(
                    "Check its fault log, its mode, its fuse and a utility lock.",
                    "Fehlerspeicher, Betriebsart, Sicherung und EVU-Sperre prüfen."
                )
            ),
            Cause.NotRunning => (
                new("Hems was not running, as in a power cut.", "Hems lief nicht, etwa bei einem Stromausfall."),
                new(
                    "Check the system's log, and the heat pump's own curve.",
                    "Systemprotokoll und eigene Heizkurve der Wärmepumpe prüfen."
                )
            ),
            Cause.OperatorLimit => (
                new(
                    "The grid operator blocked or limited the heat pump.",
                    "Der Netzbetreiber hat die Wärmepumpe gesperrt oder begrenzt."
                ),
                new(
                    "Compare the times with the contract, and check the operator's contact.",
                    "Zeiten mit dem Vertrag vergleichen und den Steuerkontakt prüfen."
                )
            ),
            Cause.PowerLimit => (
                new(
                    "The site's own power limit held the heat pump back.",
                    "Die Leistungsgrenze der Anlage hat die Wärmepumpe gebremst."
                ),
                new(
                    "Check grid.max_import_kw, the peak tariff and other large loads.",
                    "grid.max_import_kw, Leistungspreis und andere große Verbraucher prüfen."
                )
            ),
            Cause.HeatPumpSilent => (
                new("The heat pump did not answer.", "Die Wärmepumpe hat nicht geantwortet."),
                new("Check its power and its network or bus.", "Stromversorgung und Netzwerk oder Bus prüfen.")
            ),
            Cause.HotWater => (
                new(
                    "Hot water kept the heat pump from the rooms.",
                    "Warmwasser hat die Wärmepumpe von den Räumen abgehalten."
                ),
                new(
                    "Check the diverter valve, the tank's sensor and the circulation.",
                    "Umschaltventil, Speicherfühler und Zirkulation prüfen."
                )
            ),
            Cause.AtCapacity => (
                new(
                    "The heat pump gave all that it can, and that was too little.",
                    "Die Wärmepumpe lief mit voller Leistung, und das reichte nicht."
                ),
                new(
                    "Check its size against the heat load, and release a backup heater.",
                    "Auslegung mit der Heizlast vergleichen und einen Heizstab freigeben."
                )
            ),
            Cause.SuddenLoss => (
                new(
                    "The room lost heat suddenly, as by an open window.",
                    "Der Raum verlor plötzlich Wärme, etwa durch ein offenes Fenster."
                ),
                new(
                    "Ask about windows and doors, and check for a draught at the sensor.",
                    "Nach Fenstern und Türen fragen und den Fühler auf Zugluft prüfen."
                )
            ),
            Cause.QuietHours => (
                new("Quiet hours limited the heat pump.", "Die Ruhezeit hat die Wärmepumpe begrenzt."),
                new(
                    "Shorten them, or raise heat_pump.quiet_load.",
                    "Ruhezeit kürzen oder heat_pump.quiet_load erhöhen."
                )
            ),
            Cause.WeakHeat => (
                new(
                    "The heat pump gave much less than it was asked for.",
                    "Die Wärmepumpe lieferte viel weniger als angefordert."
                ),
                new(
                    "Check max_heat_kw, its flow limit, the valves and the room thermostats.",
                    "max_heat_kw, Vorlaufgrenze, Ventile und Raumthermostate prüfen."
                )
            ),
            Cause.OwnCurve => (
                new(
                    "The heat pump ran on its own curve, and that gave too little.",
                    "Die Wärmepumpe lief nach eigener Heizkurve, und die gab zu wenig."
                ),
                new(
                    "Raise its curve, and check its own setback and heating limit.",
                    "Heizkurve anheben, eigene Absenkung und Heizgrenze prüfen."
                )
            ),
            Cause.WarmForecast => (
                new("It was much colder outside than forecast.", "Draußen war es viel kälter als vorhergesagt."),
                new(
                    "Check the site's coordinates and the outdoor sensor.",
                    "Koordinaten der Anlage und Außenfühler prüfen."
                )
            ),
            Cause.PlannedDip => (
                new(
                    "The plan accepted the cold to save money.",
                    "Der Plan hat die Kälte in Kauf genommen, um zu sparen."
                ),
                new(
                    "Raise comfort.cold_cost, or choose the objective comfort.",
                    "comfort.cold_cost erhöhen oder das Ziel Komfort wählen."
                )
            ),
            Cause.RoomSensor => (
                new(
                    "The room's sensor was missing, stuck or too warm.",
                    "Der Raumfühler fehlte, hing fest oder zeigte zu viel."
                ),
                new(
                    "Check its battery, and keep it away from sun and heat sources.",
                    "Batterie prüfen und ihn von Sonne und Wärmequellen fernhalten."
                )
            ),
            Cause.HighPrices => (
                new("Electricity was dearer than usual.", "Strom war teurer als sonst."),
                new(
                    "Nothing is wrong, if the tariff in the site file is right.",
                    "Stimmt der Tarif in der Anlagendatei, liegt kein Fehler vor."
                )
            ),
            Cause.ColdWeather => (
                new("Colder weather needed more heat.", "Kälteres Wetter brauchte mehr Wärme."),
                new("Nothing is wrong.", "Es liegt kein Fehler vor.")
            ),
            Cause.MoreHeating => (
                new(
                    "The heat pump used more, although it was no colder.",
                    "Die Wärmepumpe brauchte mehr, obwohl es nicht kälter war."
                ),
                new(
                    "Check setpoints, hot water, its backup heater and the next day's prices.",
                    "Sollwerte, Warmwasser, Heizstab und die Preise des Folgetags prüfen."
                )
            ),
            Cause.SecondHeat => (
                new("A second source of heat ran more than usual.", "Ein zweiter Wärmeerzeuger lief mehr als sonst."),
                new(
                    "Check whether the heat pump was stopped or at its limit.",
                    "Prüfen, ob die Wärmepumpe stand oder an ihrer Grenze war."
                )
            ),
            Cause.Household => (
                new("The household used more than usual.", "Der Haushalt verbrauchte mehr als sonst."),
                new(
                    "Ask about guests, fan heaters and loads without a meter.",
                    "Nach Gästen, Heizlüftern und Geräten ohne Zähler fragen."
                )
            ),
            Cause.Loads => (
                new("Cars and appliances took more than usual.", "Autos und Geräte nahmen mehr als sonst."),
                new("Their sessions are in the history.", "Ihre Ladungen und Läufe stehen im Verlauf.")
            ),
            Cause.LittleSun => (
                new("PV gave less than usual.", "Die PV lieferte weniger als sonst."),
                new(
                    "If the day was sunny, check the inverter and look for snow.",
                    "War der Tag sonnig, Wechselrichter prüfen und nach Schnee sehen."
                )
            ),
            _ => (
                new("The records show no clear cause.", "Die Aufzeichnung zeigt keine klare Ursache."),
                new(
                    "Compare planned and measured figures, and read the alarms.",
                    "Geplante und gemessene Werte vergleichen und die Meldungen lesen."
                )
            ),
        };
}
