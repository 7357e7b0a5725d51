using Hems.Files;
using Hems.Model;
using static Hems.Controller.Commissioning.Question;

namespace Hems.Controller.Commissioning;

/// <summary>The building: by its age, its energy certificate, last year's fuel, or a loss that is known.</summary>
internal static class BuildingQuestions
{
    public static IEnumerable<Question> All()
    {
        yield return YesOrNo("heat-pump", new("The home has a heat pump", "Das Haus hat eine Wärmepumpe")) with
        {
            Usual = _ => "yes",
            Turn = Turn.Never,
        };
        yield return Number(
                "floor-area-m2",
                new("Heated floor area in m²", "Beheizte Wohnfläche in m²"),
                10,
                2000,
                a => a.HasHeating ? null : 0
            )
            .OrZero()
            .If(a => !a.IsGiven("heat-pump", "no") && !a.IsGiven("heat-pump-kw", "0")) with
        {
            Prompt = "Heated floor area in m²; 0 for a home without a heat pump",
        };
        foreach (var question in Basis().Concat(Certificate()).Concat(Fabric()))
        {
            yield return question.ForHeating();
        }
    }

    private static bool IsByCertificate(Answers a) => !a.Has("built");

    private static bool IsByFuel(Answers a) => a.Find("built") is "gas" or "oil";

    private static Question[] Basis() =>
        [
            new(
                "built",
                new("What is known of the building", "Was über das Gebäude bekannt ist"),
                new("0, gas, oil, loss, or a year of four digits up to 2100", "ein Eintrag der Liste"),
                answer =>
                    answer.ToLowerInvariant() is ("gas" or "oil" or "loss") and var word ? word
                    : Typed.Number(answer) is { } year and (0 or (>= 1000 and <= 2100)) ? $"{year}"
                    : null,
                _ => 0
            )
            {
                Kind = AnswerKind.Choice,
                Prompt =
                    "Year of building or of its last insulation; 0 to type in the energy certificate, gas or oil for "
                    + "last year's use, or loss for a known heat loss",
                Choices =
                [
                    new("0", new("Its energy certificate", "Der Energieausweis")),
                    new("gas", new("Last year's gas", "Der Gasverbrauch des letzten Jahres")),
                    new("oil", new("Last year's oil", "Der Ölverbrauch des letzten Jahres")),
                    new("1950", new("Built before 1958, not insulated", "Vor 1958 gebaut, ungedämmt")),
                    new("1970", new("Built 1958 to 1978, not insulated", "1958 bis 1978 gebaut, ungedämmt")),
                    new("1985", new("Built or insulated 1979 to 1994", "1979 bis 1994 gebaut oder gedämmt")),
                    new("2000", new("Built or insulated 1995 to 2009", "1995 bis 2009 gebaut oder gedämmt")),
                    new("2015", new("Built or insulated since 2010", "Seit 2010 gebaut oder gedämmt")),
                    new("loss", new("Its heat loss in W/K", "Der Wärmeverlust in W/K")),
                ],
            },
            Amount(
                    "gas-kwh",
                    new("Gas in a year, in kWh as billed", "Gas im Jahr, in kWh laut Rechnung"),
                    1000,
                    400_000,
                    _ => null
                )
                .If(a => a.Is("built", "gas")),
            Amount("oil-l", new("Oil in a year, in litres", "Heizöl im Jahr, in Litern"), 100, 40_000, _ => null)
                .If(a => a.Is("built", "oil")),
            Word(
                    "boiler",
                    new("The boiler that burnt it", "Der bisherige Kessel"),
                    new("older", new("Without condensing", "Ohne Brennwerttechnik")),
                    new("condensing", new("Condensing", "Brennwertkessel"))
                )
                .If(IsByFuel),
            (
                YesOrNo("boiler-hot-water", new("It also made the hot water", "Er machte auch das Warmwasser")) with
                {
                    Usual = _ => "yes",
                }
            ).If(IsByFuel),
            Number("loss-w-k", new("Heat loss in W/K", "Wärmeverlust in W/K"), 5, 20_000, _ => null)
                .If(a => a.Is("built", "loss")),
            Number("storeys", new("Heated storeys", "Beheizte Geschosse"), 1, 10, _ => 2).If(Envelope.IsByAge),
        ];

    private static IEnumerable<Question> Certificate()
    {
        (string Part, Words Name, Func<Answers, double> Area, Func<double, double> U)[] parts =
        [
            (
                "wall",
                new("outer walls", "der Außenwände"),
                a => Envelope.UsualAreas(a).Wall,
                year => Envelope.UsualU(year).Wall
            ),
            (
                "window",
                new("windows", "der Fenster"),
                a => Envelope.UsualAreas(a).Window,
                year => Envelope.UsualU(year).Window
            ),
            (
                "roof",
                new("roof", "des Dachs"),
                a => Envelope.UsualAreas(a).Footprint,
                year => Envelope.UsualU(year).Roof
            ),
            (
                "ground",
                new("floor to ground or cellar", "des Bodens zu Erdreich oder Keller"),
                a => Envelope.UsualAreas(a).Footprint,
                year => Envelope.UsualU(year).Ground
            ),
        ];
        foreach (var (part, name, area, u) in parts)
        {
            yield return Number(
                    $"{part}-area-m2",
                    new($"Area of the {name.English} in m²", $"Fläche {name.German} in m²"),
                    0,
                    part == "window" ? 1000 : 5000,
                    a =>
                        !IsByCertificate(a) ? Math.Round(area(a), 1)
                        : part == "wall" ? null
                        : 0
                )
                .If(IsByCertificate);
            yield return Number(
                    $"{part}-u",
                    new($"U-value of the {name.English} in W/(m²·K)", $"U-Wert {name.German} in W/(m²·K)"),
                    0.05,
                    6,
                    a => !IsByCertificate(a) || !a.Has($"{part}-area-m2") ? u(a["built"]) : null
                )
                .If(a => IsByCertificate(a) && a.Has($"{part}-area-m2"));
        }

        yield return Number(
                "volume-m3",
                new("Heated air in m³", "Beheiztes Luftvolumen in m³"),
                20,
                10_000,
                a => 2.5 * a["floor-area-m2"]
            )
            .If(IsByCertificate);
        yield return Number("air-changes", new("Air changes per hour", "Luftwechsel pro Stunde"), 0, 3, _ => 0.4)
            .If(IsByCertificate);
    }

    private static Question[] Fabric() =>
        [
            Number(
                    "heat-recovery",
                    new("Share of the air's heat that is recovered", "Wärmerückgewinnung der Lüftung, als Anteil"),
                    0,
                    0.95,
                    _ => 0
                )
                .If(a => IsByCertificate(a) || Envelope.IsByAge(a)),
            Number(
                "window-azimuth-deg",
                new("Where most windows face: 90 east, 180 south", "Richtung der meisten Fenster: 90 Ost, 180 Süd"),
                0,
                360,
                _ => 180
            ),
            Word(
                "construction",
                new("How massive the walls are", "Die Bauweise"),
                new("medium", new("Medium: brick or aerated concrete", "Mittel: Ziegel oder Porenbeton")),
                new("light", new("Light: timber frame", "Leicht: Holzrahmen")),
                new("heavy", new("Heavy: stone or concrete", "Schwer: Stein oder Beton"))
            ),
            new(
                "flats",
                new(
                    "Flats with a valve each, one a line: name; area in m²; where its windows face, 180 for south; "
                        + "room sensor; valve as a pin or topic. A spreadsheet's rows can be pasted",
                    "Wohnungen mit eigenem Ventil, eine je Zeile: Name; Fläche in m²; Richtung der Fenster, 180 für Süd; "
                        + "Raumfühler; Ventil als Pin oder Topic. Zeilen aus einer Tabelle lassen sich einfügen"
                ),
                new(
                    $"2 to {Flat.Most} lines such as flat-1; 62; 180; zigbee2mqtt/flat-1; 17, each with a name of its own",
                    $"2 bis {Flat.Most} Zeilen wie whg-1; 62; 180; zigbee2mqtt/whg-1; 17, jede mit eigenem Namen"
                ),
                text => text == None ? None : Flat.Plain(text),
                _ => None
            )
            {
                Kind = AnswerKind.Table,
                Turn = Turn.Last,
                Prompt =
                    "A file with a line for each flat: name; area in m²; where its windows face; room sensor; valve",
            },
        ];
}
