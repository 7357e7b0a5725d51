using Hems.Drivers.Modbus;
using Hems.Drivers.P1;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Forecast.Files;
using NodaTime;
using static Hems.Controller.Commissioning.Question;

namespace Hems.Controller.Commissioning;

/// <summary>All that <c>hems init</c> asks, in order.</summary>
internal static class Questions
{
    private static readonly Lazy<List<Profile>> BuiltIn = new(() =>
        [.. ProfileFile.BuiltInNames.Select(ProfileFile.BuiltIn)]
    );

    /// <summary>New questions go last, since scripts pipe in their answers in this order.</summary>
    public static List<Question> All() =>
        [
            .. Place(),
            .. Building().Select(question => question.ForHeating()),
            Number("people", "Residents", 0, 50, _ => 3),
            .. HeatPump().Select(question => question.ForHeating()),
            .. Equipment(),
            .. Tariff(),
            .. SiteText.Devices.SelectMany(device => Device(device.Role, device.Name)),
            .. HeatingConnections().Select(question => question.ForHeating()),
            Pattern(
                "mqtt-host",
                "An MQTT broker that is already there; none for the embedded one",
                "a host name or an IP address",
                "[A-Za-z0-9.:-]{1,200}",
                None
            ),
            .. Batteries(),
        ];

    private static Question[] Place() =>
        [
            Pattern(
                "id",
                "A short name for the site",
                "up to 64 letters, digits, - and _",
                @"[\p{L}\p{Nd}_-]{1,64}",
                "home"
            ),
            Number("latitude", "Latitude in degrees north", -90, 90, _ => null),
            Number("longitude", "Longitude in degrees east", -180, 180, _ => null),
            new(
                "time-zone",
                "Time zone",
                "a name such as Europe/Berlin",
                text => DateTimeZoneProviders.Tzdb.GetZoneOrNull(ReadOptions.FindZone(text)?.Id ?? "")?.Id,
                _ =>
                    DateTimeZoneProviders.Tzdb.GetZoneOrNull(TimeZoneInfo.Local.Id) is { } zone
                    && !zone.Id.Contains("UTC", StringComparison.Ordinal)
                        ? zone.Id
                        : "Europe/Berlin"
            ),
        ];

    private static IEnumerable<Question> Building()
    {
        yield return Number(
                "floor-area-m2",
                "Heated floor area in m²; 0 for a home without a heat pump",
                10,
                2000,
                _ => null
            )
            .OrZero();
        yield return new Question(
            "built",
            "Year of building or of its last insulation; 0 to type in the energy certificate",
            "0, or a year of four digits up to 2100",
            answer => Typed.Number(answer) is { } year and (0 or (>= 1000 and <= 2100)) ? $"{year}" : null,
            _ => 0
        );
        yield return Number("storeys", "Heated storeys", 1, 10, _ => 2).If(a => a.Has("built"));
        (string Part, string Name, Func<Answers, double> Area, Func<double, double> U)[] parts =
        [
            ("wall", "outer walls", a => Envelope.UsualAreas(a).Wall, year => Envelope.UsualU(year).Wall),
            ("window", "windows", a => Envelope.UsualAreas(a).Window, year => Envelope.UsualU(year).Window),
            ("roof", "roof", a => Envelope.UsualAreas(a).Footprint, year => Envelope.UsualU(year).Roof),
            (
                "ground",
                "floor to ground or cellar",
                a => Envelope.UsualAreas(a).Footprint,
                year => Envelope.UsualU(year).Ground
            ),
        ];
        foreach (var (part, name, area, u) in parts)
        {
            yield return Number(
                    $"{part}-area-m2",
                    $"Area of the {name} in m²",
                    0,
                    part == "window" ? 1000 : 5000,
                    a =>
                        a.Has("built") ? Math.Round(area(a), 1)
                        : part == "wall" ? null
                        : 0
                )
                .If(a => !a.Has("built"));
            yield return Number(
                    $"{part}-u",
                    $"U-value of the {name} in W/(m²·K)",
                    0.05,
                    6,
                    a => a.Has("built") || !a.Has($"{part}-area-m2") ? u(a["built"]) : null
                )
                .If(a => !a.Has("built") && a.Has($"{part}-area-m2"));
        }

        yield return Number("volume-m3", "Heated air in m³", 20, 10_000, a => 2.5 * a["floor-area-m2"])
            .If(a => !a.Has("built"));
        yield return Number("air-changes", "Air changes per hour", 0, 3, _ => 0.4).If(a => !a.Has("built"));
        yield return Number("heat-recovery", "Share of the air's heat that is recovered", 0, 0.95, _ => 0);
        yield return Number("window-azimuth-deg", "Where most windows face: 90 east, 180 south", 0, 360, _ => 180);
        yield return Word("construction", "How massive the walls are", "medium", "light", "heavy");
        yield return Word("heating", "What is heated", "floor", "ceiling");
        yield return Number(
            "slab-cm",
            "Thickness of that screed or concrete in cm",
            2,
            40,
            a => a.Texts["heating"] == "floor" ? 6.5 : 18
        );
    }

    private static Question[] HeatPump() =>
        [
            Number(
                    "heat-pump-kw",
                    "The heat pump's heat output in kW; 0 for none",
                    0.5,
                    300,
                    a => Math.Ceiling((0.045 * Envelope.LossWPerK(a)) + 1.5)
                )
                .OrZero(),
            Word("source", "Its source", "air", "ground"),
            Number("cop", "Its COP at A2/W35, or at B0/W35", 1.5, 8, a => a.Texts["source"] == "air" ? 3.5 : 4.5),
            Number("tank-l", "Hot-water tank in litres; 0 for none", 0, 5000, _ => 300),
        ];

    private static Question[] Equipment() =>
        [
            Number("pv-kw", "PV in kWp; 0 for none", 0, 500, _ => 0),
            Number("pv-tilt-deg", "Its tilt", 0, 90, _ => 30).If(a => a.Has("pv-kw")),
            Number("pv-azimuth-deg", "Where it faces", 0, 360, _ => 180).If(a => a.Has("pv-kw")),
            Number("battery-kwh", "Battery in kWh; 0 for none", 0, 500, _ => 0),
        ];

    private static Question[] Batteries() =>
        [
            Number(
                    "hybrid-inverter-kw",
                    "The AC power in kW of an inverter that serves both PV and battery; 0 if each has its own",
                    0.3,
                    500,
                    _ => 0
                )
                .OrZero()
                .If(a => a.Has("pv-kw") && a.Has("battery-kwh")),
            Number(
                    "second-battery-kwh",
                    "A second battery, on an inverter of its own, in kWh; 0 for none",
                    0,
                    500,
                    _ => 0
                )
                .If(a => a.Has("battery-kwh")),
            .. Device(SiteText.SecondInverter, "second inverter"),
        ];

    private static Question[] Tariff()
    {
        static bool IsSpot(Answers a) => a.Texts["tariff"] == "spot";
        return
        [
            Word("tariff", "The tariff", "fixed", "spot"),
            Number("price-per-kwh", "Its price per kWh with all taxes, such as 0.32", 0, 5, _ => 0.3)
                .If(a => !IsSpot(a)),
            Pattern("bidding-zone", "The bidding zone", "a zone such as DE-LU or AT", "[A-Za-z0-9-]{2,20}", "DE-LU")
                .If(IsSpot),
            Number("surcharge-per-kwh", "All that comes on top of the spot price, before VAT", 0, 5, _ => 0.15)
                .If(IsSpot),
            Number("vat", "VAT as a share", 0, 0.5, _ => 0.19).If(IsSpot),
            Number("feed-in-per-kwh", "Pay for feeding in, per kWh", 0, 5, _ => 0.08).If(a => a.Has("pv-kw")),
        ];
    }

    private static Question[] Device(string role, string name)
    {
        static string RoleOf(Profile profile) =>
            profile.Readings.ContainsKey("flow_c") ? "pump"
            : profile.Readings.ContainsKey("soc") ? "inverter"
            : "meter";
        var fitting = BuiltIn.Value.Where(profile =>
            !profile.HasRelays && role.EndsWith(RoleOf(profile), StringComparison.Ordinal)
        );
        bool IsAsked(Answers a) =>
            role switch
            {
                "pump" => a.HasHeating,
                "inverter" => a.Has("pv-kw") || a.Has("battery-kwh"),
                SiteText.SecondInverter => a.Has("second-battery-kwh"),
                _ => true,
            };
        return
        [
            Word(role, $"The {name}", [None, .. fitting.Select(profile => profile.Name)]).If(IsAsked),
            new Question(
                $"{role}-address",
                $"The address of the {name}, as in tcp://192.168.1.20 or http://192.168.1.20, or its MQTT topic",
                $"an address as in {ModbusAddress.Examples}. A profile on HTTP takes http://host, one on MQTT its topic, "
                    + $"and dsmr-p1 {P1Address.Examples}",
                text => text,
                a => a.Has(role) ? null : None
            )
            {
                IsAsked = a => a.Has(role),
                Fits = (a, text) => !a.Has(role) || IsAddress(text, ProfileFile.BuiltIn(a.Texts[role]).Transport),
            },
        ];
    }

    private static bool IsAddress(string text, Transport? transport) =>
        transport switch
        {
            null => ModbusAddress.Parse(text, 502, 9600) is not null,
            Transport.Http => Uri.TryCreate(text, UriKind.Absolute, out var uri)
                && uri is { Scheme: "http" or "https", PathAndQuery: "/" },
            Transport.P1 => P1Address.Parse(text) is not null,
            _ => !text.Contains("://", StringComparison.Ordinal) && text.IndexOfAny(['+', '#']) < 0,
        };

    private static IEnumerable<Question> HeatingConnections()
    {
        yield return Pattern(
            "relay-pins",
            "The GPIO pins of the SG Ready relays, as in 26,20",
            "two pins such as 26,20, or none",
            @"none|\d{1,2} ?, ?\d{1,2}",
            None
        );
        yield return Word("relays-close-at", "The level at which those relays close", "low", "high")
            .If(a => a.Has("relay-pins"));
        yield return Pattern(
            "room-sensor",
            "The room sensor: an MQTT topic or a DS18B20's id",
            "a topic without + and #, or an id such as 28-0000075a1b2c",
            @"[^+#\p{C}]{1,200}",
            "zigbee2mqtt/living"
        );
        yield return Pattern(
                "room-field",
                "The temperature's field in its JSON; none for a bare number",
                "a name such as temperature",
                @"[^\p{C}]{1,100}",
                "temperature"
            )
            .If(a => !SiteText.IsOneWire(a));
    }
}
