using Hems.Drivers.Modbus;
using Hems.Drivers.P1;
using Hems.Drivers.Profiles;
using Hems.Model;
using static Hems.Controller.Commissioning.Question;

namespace Hems.Controller.Commissioning;

/// <summary>Each device: its profile, its address, and what that profile needs beside it.</summary>
internal static class DeviceQuestions
{
    public const string SecondInverter = "second-inverter";
    public const string Charger = "charger";

    private static readonly Lazy<Dictionary<string, Profile>> BuiltIn = new(() =>
        ProfileFile.BuiltInNames.ToDictionary(name => name, ProfileFile.BuiltIn)
    );

    /// <summary>Each is the name of a question, and of its device in a new site file.</summary>
    public static IReadOnlyList<string> Roles { get; } =
    ["pump", "inverter", "meter", SecondInverter, "relays", Charger];

    public static Profile? ProfileOf(Answers a, string role) => Named(a.Find(role));

    public static Profile? Named(string? profile) => BuiltIn.Value.GetValueOrDefault(profile ?? "");

    public static bool Serves(Profile profile, string role) =>
        role.EndsWith(
            profile.HasRelays ? "relays"
                : profile.IsCharger() ? Charger
                : profile.Readings.ContainsKey("flow_c") || profile.Transport == Transport.Eebus ? "pump"
                : profile.Readings.ContainsKey("soc") ? "inverter"
                : "meter",
            StringComparison.Ordinal
        ) && !profile.OnGpio;

    /// <summary>The key of a device that takes its address.</summary>
    public static string AddressKey(Profile profile) =>
        profile.Transport switch
        {
            null => "modbus",
            Transport.Ocpp => "id",
            Transport.Eebus => "ski",
            { } bus => Spelling.Word(bus),
        };

    public static bool HasOcpp(Answers a) => ProfileOf(a, Charger)?.Transport == Transport.Ocpp;

    /// <summary>The question whose answer goes under <see cref="AddressKey"/>.</summary>
    public static string AddressQuestion(Answers a, string role) =>
        role == Charger && HasOcpp(a) ? "charger-id"
        : EebusQuestions.HasDevice(a, role) ? $"{role}-ski"
        : $"{role}-address";

    /// <summary>What a device in this role may be left with, once the installer has accepted that.</summary>
    public static LastingState LastingStateOf(string role) => role == Charger ? LastingState.Car : LastingState.Battery;

    public static Question[] First() =>
        [
            .. Device("pump", new("heat pump", "Wärmepumpe"), a => a.HasHeating),
            HeatingQuestions.Control().If(a => a.Has("pump")),
            .. Device("inverter", new("inverter", "Wechselrichter"), a => a.Has("pv-kw") || a.Has("battery-kwh")),
            .. Device("meter", new("grid meter", "Netzzähler"), _ => true),
            .. Device(
                    "relays",
                    new("SG Ready relays on the network", "SG-Ready-Relais im Netzwerk"),
                    a => a.HasHeating && !a.Has("relay-pins")
                )
                .Select(question => question.Later()),
            Pattern(
                    "relay-numbers",
                    new("The relays on SG 1, which blocks, and on SG 2", "Die Relais an SG 1, das sperrt, und an SG 2"),
                    new("two numbers such as 0,1", "zwei Nummern wie 0,1"),
                    @"\d{1,2} ?, ?\d{1,2}",
                    "0,1"
                )
                .If(a => a.Has("relays"))
                .Later(),
            Pattern(
                    "relay-pins",
                    new(
                        "The GPIO pins of the SG Ready relays, as in 26,20",
                        "Die GPIO-Pins von SG-Ready-Relais am Pi, etwa 26,20"
                    ),
                    new("two pins such as 26,20, or none", "zwei Pins wie 26,20"),
                    @"none|\d{1,2} ?, ?\d{1,2}",
                    None
                )
                .If(a => !a.Has("relays"))
                .ForHeating(),
            Word(
                    "relays-close-at",
                    new("The level at which those relays close", "Der Pegel, bei dem diese Relais schließen"),
                    new("low", new("Low", "Niedrig")),
                    new("high", new("High", "Hoch"))
                )
                .If(a => a.Has("relay-pins")),
        ];

    public static Question[] Further() =>
        [
            .. Device(
                SecondInverter,
                new("second inverter", "Zweiter Wechselrichter"),
                a => a.Has("second-battery-kwh")
            ),
            .. Device(Charger, new("car's charger", "Wallbox"), a => a.Has("car-kwh"))
                .Select(question => question.Later()),
            Pattern(
                    "charger-id",
                    new(
                        "The id that is set in the charger. Its OCPP server is ws:// and this machine, at port 8887",
                        "Die in der Wallbox gesetzte ID. Der OCPP-Server ist ws:// und dieses Gerät, Port 8887"
                    ),
                    new("an id such as CP1", "eine ID wie CP1"),
                    "[A-Za-z0-9_.*+@=|-]{1,48}",
                    "CP1"
                )
                .If(HasOcpp)
                .Later(),
            Secret(
                    "ocpp-password",
                    new(
                        "The OCPP password that is set in the charger; none if it cannot send one",
                        "Das in der Wallbox gesetzte OCPP-Passwort; none, wenn sie keines senden kann"
                    )
                )
                .If(HasOcpp) with
            {
                Usual = _ => null,
            },
        ];

    private static Question[] Device(string role, Words name, Func<Answers, bool> isThere)
    {
        var profiles = BuiltIn
            .Value.Values.Where(profile => Serves(profile, role))
            .Select(profile => new Choice(profile.Name, new(profile.Title, profile.Title), profile.Setup));
        var heading = char.ToUpperInvariant(name.English[0]) + name.English[1..];
        bool HasAddress(Answers a) => ProfileOf(a, role) is { Transport: not (Transport.Ocpp or Transport.Eebus) };
        bool IsOnHttp(Answers a) => ProfileOf(a, role)?.Transport == Transport.Http;
        return
        [
            Word(role, new($"The {name.English}", "Modell"), [new(None, new("None", "Keines")), .. profiles])
                .If(isThere)
                .Under(heading, name.German),
            new(
                $"{role}-address",
                new(
                    $"The address of the {name.English}, as in tcp://192.168.1.20 or http://192.168.1.20, or its MQTT topic",
                    "Adresse, etwa tcp://192.168.1.20 oder http://192.168.1.20, oder MQTT-Topic"
                ),
                new(
                    $"an address as in {ModbusAddress.Examples}. A profile on HTTP takes http://host, one on MQTT its topic, "
                        + $"and dsmr-p1 {P1Address.Examples}",
                    "für Modbus tcp://host:502 oder rtu:///dev/ttyUSB0, für HTTP http://host, für MQTT das Topic, "
                        + "für P1 serial:///dev/ttyUSB0"
                ),
                text => text.Length <= 200 && !text.Any(char.IsControl) ? text : null,
                a => HasAddress(a) ? null : None
            )
            {
                IsAsked = HasAddress,
                Fits = (a, text) => ProfileOf(a, role) is not { } profile || IsAddress(text, profile.Transport),
                ExpectedWith = a => ProfileOf(a, role) is { } profile ? AddressOn(profile.Transport) : null,
            },
            .. role is "pump" or Charger ? [EebusQuestions.OfDevice(role, name)] : Array.Empty<Question>(),
            Number(
                    $"{role}-unit",
                    new($"The Modbus unit of the {name.English}", "Modbus-Adresse (Unit)"),
                    0,
                    255,
                    a => ProfileOf(a, role)?.Unit
                )
                .Whole()
                .If(a => ProfileOf(a, role) is { Transport: null })
                .Later(),
            Secret(
                    $"{role}-password",
                    new($"The password of the {name.English}, if it has one", "Passwort, falls gesetzt")
                )
                .If(a => IsOnHttp(a) && !a.Has($"{role}-token")),
            Secret($"{role}-token", new($"The token of the {name.English}, if it has one", "Token, falls gesetzt"))
                .If(a => IsOnHttp(a) && !a.Has($"{role}-password")),
            YesOrNo(
                    $"{role}-may-stay",
                    role == Charger
                        ? new(
                            "Pause this charger, although it may stay paused if Hems dies. Else a car always gets 6 A",
                            "Diese Wallbox pausieren, obwohl die Pause einen Ausfall von Hems überdauern kann. Sonst lädt ein Auto immer mit 6 A"
                        )
                        : new(
                            "Steer this battery, although it stays held or forced if Hems dies",
                            "Diese Batterie steuern, obwohl sie nach einem Ausfall von Hems gesperrt oder erzwungen bleibt"
                        )
                )
                .If(a =>
                    ProfileOf(a, role)?.Stays.Contains(LastingStateOf(role)) == true || (role == Charger && HasOcpp(a))
                )
                .Later(),
        ];
    }

    private static Words? AddressOn(Transport? transport) =>
        transport switch
        {
            null => new(
                "tcp://192.168.1.20, rtu:///dev/ttyUSB0 or rtu-over-tcp://192.168.1.20, since this model is on Modbus",
                "tcp://192.168.1.20, rtu:///dev/ttyUSB0 oder rtu-over-tcp://192.168.1.20, denn dieses Modell nutzt Modbus"
            ),
            Transport.Http => new(
                "http://192.168.1.20 or the like, without a path, since this model is on HTTP",
                "etwa http://192.168.1.20, ohne Pfad, denn dieses Modell nutzt HTTP"
            ),
            Transport.P1 => new(
                "serial:///dev/ttyUSB0 or tcp://192.168.1.20:23, since this meter has a P1 port",
                "serial:///dev/ttyUSB0 oder tcp://192.168.1.20:23, denn dieser Zähler hat einen P1-Anschluss"
            ),
            Transport.Mqtt => new(
                "the topic below which it publishes, without + and #, since this model is on MQTT",
                "das Topic, unter dem es sendet, ohne + und #, denn dieses Modell nutzt MQTT"
            ),
            _ => null,
        };

    private static bool IsAddress(string text, Transport? transport) =>
        transport switch
        {
            null => ModbusAddress.Parse(text, 502, 9600) is not null,
            Transport.Http => Uri.TryCreate(text, UriKind.Absolute, out var uri)
                && uri is { Scheme: "http" or "https", PathAndQuery: "/" },
            Transport.P1 => P1Address.Parse(text) is not null,
            _ => !text.Contains("://", StringComparison.Ordinal) && text.IndexOfAny(['+', '#']) < 0,
        };
}
