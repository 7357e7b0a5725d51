using Hems.Model.Sites;
using Hems.Simulation;

namespace Hems.Reports.Phrases;

/// <summary>What the controllers are called, and what each does, for someone who has not read the manual.</summary>
internal static class ControllerWords
{
    public static string Name(ControllerKind kind, Site site, Wording words) =>
        kind switch
        {
            ControllerKind.Mpc => "Hems",
            ControllerKind.PvSurplus when site.HasHeating || site.Loads.Count > 0 => words.Say(
                "Solar rule",
                "Überschussregel"
            ),
            _ when !site.HasHeating => words.Say("Without Hems", "Ohne Hems"),
            ControllerKind.HeatingCurve => words.Say("Heating curve", "Heizkurve"),
            _ => "Thermostat",
        };

    public static string Meaning(ControllerKind kind, Site site, Wording words) =>
        kind switch
        {
            ControllerKind.Mpc => words.Say(
                "Plans ahead with the weather forecast and the price of electricity.",
                "Plant mit Wetterprognose und Strompreis voraus."
            ),
            ControllerKind.PvSurplus when site.HasHeating || site.Loads.Count > 0 => words.Say(
                "A simple energy manager, which uses spare solar power as it comes.",
                "Ein einfacher Energiemanager, der Solarüberschuss nutzt, wenn er anfällt."
            ),
            _ when !site.HasHeating => words.Say(
                "The same equipment, with each device on its own automatic control.",
                "Dieselbe Anlage, jedes Gerät mit seiner eigenen Automatik."
            ),
            ControllerKind.HeatingCurve => words.Say(
                "The heat pump on its own, led by the outdoor temperature. This is the usual way.",
                "Die Wärmepumpe allein, geführt von der Außentemperatur. So ist es üblich."
            ),
            _ => words.Say(
                "The heat pump is switched on and off by the room temperature.",
                "Die Wärmepumpe wird nach der Raumtemperatur ein- und ausgeschaltet."
            ),
        };
}
