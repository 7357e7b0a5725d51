using Hems.Configuration;
using Hems.Drivers.Profiles;
using Hems.Model;
using static Hems.Controller.Commissioning.Question;

namespace Hems.Controller.Commissioning;

/// <summary>The peers on EEBUS. Giving one's SKI is how the installer approves it.</summary>
internal static class EebusQuestions
{
    public const string ControlBox = "control-box-ski";

    public static bool HasDevice(Answers a, string role) =>
        DeviceQuestions.ProfileOf(a, role)?.Transport == Transport.Eebus;

    public static bool IsUsed(Answers a) =>
        a.Has("eebus") || a.Has(ControlBox) || DeviceQuestions.Roles.Any(role => HasDevice(a, role));

    public static Question[] All() =>
        [
            YesOrNo(
                    "eebus",
                    new(
                        "Show Hems on EEBUS, to pair it with a control box, a heat pump or a charger",
                        "Hems über EEBUS anbieten, zum Koppeln mit Steuerbox, Wärmepumpe oder Wallbox"
                    )
                )
                .Under("EEBUS", "EEBUS")
                .Later(),
            Ski(ControlBox, new("The SKI of the grid operator's control box", "SKI der Steuerbox des Netzbetreibers"))
                .If(IsUsed),
        ];

    public static Question OfDevice(string role, Words name) =>
        Ski($"{role}-ski", new($"The SKI of the {name.English}", "SKI des Geräts")).If(a => HasDevice(a, role)) with
        {
            Usual = a => HasDevice(a, role) ? null : None,
            Fits = (a, ski) => ski == None ? !HasDevice(a, role) : ski != a.Find(ControlBox),
        };

    private static Question Ski(string name, Words text) =>
        new Question(
            name,
            text,
            new(
                "the 40 hex digits on its label, which no other device has",
                "die 40 Hexziffern von seinem Etikett, die kein anderes Gerät hat"
            ),
            answer => answer == None ? None : EebusKeys.Normalised(answer),
            _ => None
        ).Later();
}
