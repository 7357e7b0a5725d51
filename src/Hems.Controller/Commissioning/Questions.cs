using Hems.Configuration;
using Hems.Forecast.Files;
using NodaTime;
using static Hems.Controller.Commissioning.Question;

namespace Hems.Controller.Commissioning;

/// <summary>All that <c>hems init</c> and the installer's page ask.</summary>
internal static class Questions
{
    /// <summary>The answer to <c>web-listen</c> for a site without a page.</summary>
    public const string NoPage = "off";

    private static readonly Lazy<List<Question>> Listed = new(() =>
        [
            .. In(SetupStep.Place, Place()),
            .. In(SetupStep.Building, BuildingQuestions.All()),
            .. In(SetupStep.Heating, HeatingQuestions.Emitters()),
            .. In(SetupStep.Building, [Number("people", new("Residents", "Bewohner"), 0, 200, _ => 3)]),
            .. In(SetupStep.Building, [RoomLabel()]),
            .. In(SetupStep.Heating, HeatingQuestions.HeatPump()),
            .. In(SetupStep.Equipment, EquipmentQuestions.PvAndBattery()),
            .. In(SetupStep.Tariff, TariffQuestions.All()),
            .. In(SetupStep.Devices, [.. DeviceQuestions.First(), .. SensorQuestions.All()]),
            .. In(SetupStep.Access, Access()),
            .. In(SetupStep.Equipment, EquipmentQuestions.Further()),
            .. In(SetupStep.Devices, [.. DeviceQuestions.Further(), .. EebusQuestions.All()]),
            .. In(SetupStep.Access, Alarms()),
        ]
    );

    private static readonly Lazy<Dictionary<string, Question>> ByName = new(() =>
        Listed.Value.ToDictionary(question => question.Name)
    );

    public static IEnumerable<Question> InTerminal => Listed.Value.OrderBy(question => question.Turn);

    public static IEnumerable<Question> OnPage => Listed.Value.OrderBy(question => question.Step);

    public static Question Named(string name) => ByName.Value[name];

    public static Question? Find(string name) => ByName.Value.GetValueOrDefault(name);

    private static IEnumerable<Question> In(SetupStep step, IEnumerable<Question> questions) =>
        questions.Select(question => BlockRanges.Widened(question) with { Step = step });

    private static Question[] Place() =>
        [
            Pattern(
                "id",
                new("A short name for the site", "Ein kurzer Name der Anlage"),
                new("up to 64 letters, digits, - and _", "bis zu 64 Buchstaben, Ziffern, - und _"),
                @"[\p{L}\p{Nd}_-]{1,64}",
                "home"
            ),
            Label("label", new("What its residents call the home", "Wie die Bewohner ihr Zuhause nennen")),
            Number("latitude", new("Latitude in degrees north", "Breitengrad, nach Norden"), -90, 90, _ => null),
            Number("longitude", new("Longitude in degrees east", "Längengrad, nach Osten"), -180, 180, _ => null),
            new(
                "time-zone",
                new("Time zone", "Zeitzone"),
                new("a name such as Europe/Berlin", "ein Name wie Europe/Berlin"),
                text => DateTimeZoneProviders.Tzdb.GetZoneOrNull(ReadOptions.FindZone(text)?.Id ?? "")?.Id,
                _ =>
                    DateTimeZoneProviders.Tzdb.GetZoneOrNull(TimeZoneInfo.Local.Id) is { } zone
                    && !zone.Id.Contains("UTC", StringComparison.Ordinal)
                        ? zone.Id
                        : "Europe/Berlin"
            ),
        ];

    private static Question RoomLabel() =>
        Label("room-label", new("What they call the room with the sensor", "Wie sie den Raum mit dem Fühler nennen"))
            .If(a => a.HasHeating && !a.Has("flats"));

    private static Question[] Alarms() =>
        [
            Pattern(
                    "ntfy",
                    new(
                        "The address of an ntfy topic for alarms. Its name is its password, so make up a long one",
                        "Die Adresse eines ntfy-Topics für Meldungen. Sein Name ist sein Passwort, wählen Sie also einen langen"
                    ),
                    new(
                        "an address such as https://ntfy.sh/a-long-random-name",
                        "eine Adresse wie https://ntfy.sh/ein-langer-zufallsname"
                    ),
                    @"none|https?://[^\s@?#]{1,200}/[A-Za-z0-9_-]{1,64}/?",
                    None
                )
                .Under("Alarms on a phone", "Meldungen aufs Telefon")
                .If(a => !a.Names.ContainsKey(ConnectionText.OwnTargets))
                .Later() with
            {
                Kind = AnswerKind.Secret,
            },
            Word(
                    "ntfy-language",
                    new("The language of those messages", "Die Sprache dieser Meldungen"),
                    new("en", new("English", "Englisch")),
                    new("de", new("German", "Deutsch"))
                )
                .If(a => a.Has("ntfy"))
                .Later(),
        ];

    private static Question[] Access() =>
        [
            Word(
                "mode",
                new("What Hems does", "Was Hems tut"),
                new("observe", new("It plans and watches", "Es plant und beobachtet")),
                new("mpc", new("It steers", "Es steuert"))
            ) with
            {
                Turn = Turn.Never,
            },
            Pattern(
                    "mqtt-host",
                    new(
                        "An MQTT broker that is already there; none for the embedded one",
                        "Ein vorhandener MQTT-Broker; leer für den eingebauten"
                    ),
                    new("a host name or an IP address", "ein Hostname oder eine IP-Adresse"),
                    "[A-Za-z0-9.:-]{1,200}",
                    None
                )
                .Under("MQTT", "MQTT"),
            Number("mqtt-port", new("Its port", "Sein Port"), 1, 65535, _ => MqttSettings.UsualPort)
                .Whole()
                .If(a => a.Has("mqtt-host"))
                .Later(),
            Pattern(
                    "mqtt-username",
                    new("The user name at that broker", "Der Benutzername bei diesem Broker"),
                    new("up to 100 characters", "bis zu 100 Zeichen"),
                    @"\P{C}{1,100}",
                    None
                )
                .If(a => a.Has("mqtt-host"))
                .Later(),
            Secret("mqtt-password", new("That user's password", "Sein Passwort")).If(a => a.Has("mqtt-username")),
            Pattern(
                    "home-assistant-url",
                    new(
                        "Home Assistant's address, to use its entities",
                        "Die Adresse von Home Assistant, für seine Entitäten"
                    ),
                    new(
                        "an address such as http://homeassistant.local:8123",
                        "eine Adresse wie http://homeassistant.local:8123"
                    ),
                    @"none|https?://[^\s@]{1,200}",
                    None
                )
                .Under("Home Assistant", "Home Assistant")
                .If(a => a.Supervisor is null)
                .Later(),
            Secret("home-assistant-token", new("A long-lived access token of it", "Ein langlebiges Zugriffstoken"))
                .If(a => a.Has("home-assistant-url")),
            new Question(
                "web-listen",
                new("Where the page is served", "Wo die Seite erreichbar ist"),
                new("an address and port, such as 0.0.0.0:8080", "Adresse und Port wie 0.0.0.0:8080"),
                text => WebSettings.Address(text)?.ToString(),
                _ => $"0.0.0.0:{WebSettings.UsualPort}"
            )
            {
                Turn = Turn.Never,
            }.Under("The page", "Die Seite"),
            YesOrNo(
                "tls",
                new(
                    "Serve the page with TLS, under a certificate that Hems makes. Browsers warn of it once",
                    "Die Seite mit TLS ausliefern, mit einem Zertifikat von Hems. Browser warnen einmal davor"
                )
            ) with
            {
                Turn = Turn.Never,
            },
        ];
}
