using Hems.Model;
using static Hems.Files.YamlSpan;

namespace Hems.Controller.Commissioning;

/// <summary>The broker, the page, the devices and the sensors in a site file.</summary>
internal sealed class ConnectionText(Answers a)
{
    public const string CertificateFile = "web-tls.secret";

    /// <summary>An entry of <see cref="Answers.Names"/> for a site file that has no installer's account yet.</summary>
    public const string WithoutInstaller = "no installer";

    /// <summary>Another, for a site file whose alarms go where the questions cannot say.</summary>
    public const string OwnTargets = "own targets";

    private const string InstallerToken = "installer-token.secret";
    private const string ResidentToken = "resident-token.secret";
    private const string OperatorToken = "operator-token.secret";
    private const string MetricsToken = "metrics-token.secret";
    private const string ResidentPassword = "resident-mqtt.secret";
    private const string OperatorPassword = "operator-mqtt.secret";

    private readonly List<Flat> flats = a.HasHeating ? Flat.Of(a) : [];

    /// <summary>The files of tokens and passwords that set-up makes itself.</summary>
    public IReadOnlyList<string> OwnSecrets =>
        [
            InstallerToken,
            ResidentToken,
            OperatorToken,
            MetricsToken,
            ResidentPassword,
            OperatorPassword,
            .. flats.Select(TokenOf),
        ];

    public string?[] Lines() =>
        [
            .. Broker(),
            a.Has("home-assistant-url")
                ? $"home_assistant: {{url: {Text("home-assistant-url")}{Optional("token_file", "home-assistant-token")}}}"
                : null,
            !DeviceQuestions.HasOcpp(a) ? null
            : a.Has("ocpp-password") ? $"ocpp: {{password_file: {Scalar(a.Find("ocpp-password")!)}}}"
            : "ocpp: {anonymous: true}",
            EebusQuestions.IsUsed(a) ? $"eebus: {{listen: \"0.0.0.0:4712\"{ControlBox()}}}" : null,
            a.Has("ntfy")
                ? $"notify: {{ntfy_file: {Scalar(a.Find("ntfy")!)}, language: {a.Find("ntfy-language")}}}"
                : null,
            .. a.Is("web-listen", Questions.NoPage) ? [] : Page(),
            .. Section(
                "accounts",
                flats.Select(flat => $"- {{zone: {Scalar(flat.Name)}, token_file: {TokenOf(flat)}}}")
            ),
            .. Section("devices", DeviceQuestions.Roles.Where(a.Has).Select(Device).Concat(Pins())),
            .. Section("sensors", a.HasHeating ? Sensors() : []),
            .. Section("outputs", flats.Where(flat => flat.Valve is not null).Select(Valve)),
        ];

    private static string TokenOf(Flat flat) => $"flat-{flat.Name}-token.secret";

    private static IEnumerable<string> Section(string key, IEnumerable<string> entries) =>
        entries.Any() ? entries.Select(entry => $"  {entry}").Prepend($"{key}:") : [];

    private static string Valve(Flat flat) =>
        $"{flat.Name}.valve: {{{(flat.Valve!.All(char.IsAsciiDigit) ? "gpio" : "mqtt")}: {Scalar(flat.Valve!)}}}";

    private string Text(string question) => Quoted(a.Find(question) ?? "");

    private string Optional(string key, string question) =>
        a.Has(question) ? $", {key}: {Scalar(a.Find(question)!)}" : "";

    private string IfGiven(string key, string question) =>
        a.Given.TryGetValue(question, out var text) ? $", {key}: {Scalar(text)}" : "";

    private string ControlBox() =>
        a.Has(EebusQuestions.ControlBox) ? $", control_box_ski: {Text(EebusQuestions.ControlBox)}" : "";

    private string[] Broker() =>
        a.Has("mqtt-host")
            ?
            [
                $"mqtt: {{host: {Text("mqtt-host")}{IfGiven("port", "mqtt-port")}{Optional("username", "mqtt-username")}"
                    + $"{Optional("password_file", "mqtt-password")}}}",
            ]
        : a.Supervisor is { HasBroker: true } ? []
        :
        [
            "mqtt:   # the embedded broker. Sensors sign in as resident",
            $"  resident_password_file: {ResidentPassword}",
            $"  operator_password_file: {OperatorPassword}",
        ];

    private string?[] Page() =>
        [
            "web:   # hems sign-in shows a code for phones",
            $"  listen: {Text("web-listen")}",
            $"  resident_token_file: {ResidentToken}",
            $"  operator_token_file: {OperatorToken}",
            $"  metrics_token_file: {MetricsToken}",
            a.Names.ContainsKey(WithoutInstaller) ? null : $"  installer_token_file: {InstallerToken}",
            a.Has("tls") ? $"  cert_file: {CertificateFile}" : null,
            a.Has("tls") ? $"  key_file: {CertificateFile}" : null,
        ];

    private string Device(string role)
    {
        var profile = DeviceQuestions.ProfileOf(a, role)!;
        var mayStay = a.Has($"{role}-may-stay");
        var state = DeviceQuestions.LastingStateOf(role);
        var consent = $"may_stay: [{Spelling.Word(state)}]";
        return $"- {{name: {Scalar(a.NameOf(role))}, profile: {profile.Name}, "
            + $"{DeviceQuestions.AddressKey(profile)}: {Text(DeviceQuestions.AddressQuestion(a, role))}"
            + IfGiven("unit", $"{role}-unit")
            + Optional("password_file", $"{role}-password")
            + Optional("token_file", $"{role}-token")
            + (profile.HasRelays ? $", sg_ready: [{a.Find("relay-numbers")}]" : "")
            + (mayStay ? $", {consent}}}" : "}")
            + (profile.Stays.Contains(state) && !mayStay ? $"   # Add {consent} to steer it fully." : "");
    }

    private string[] Pins() =>
        a.Has("relay-pins")
            ?
            [
                $"- {{name: {Scalar(a.NameOf("relays"))}, profile: gpio-relays, sg_ready: [{a.Find("relay-pins")}], "
                    + $"active_low: {(a.Is("relays-close-at", "low") ? "true" : "false")}}}",
            ]
            : [];

    private IEnumerable<string> Sensors()
    {
        var ofFlats = flats
            .Where(flat => flat.Sensor is not null)
            .Select(flat => Sensor($"{flat.Name}.room_c", flat.Sensor!, "room"));
        return SensorQuestions
            .Sensors.Where(each => a.Has($"{each.Part}-sensor"))
            .Select(each =>
                Sensor(
                    each.Part == "room"
                        ? a.Names.GetValueOrDefault("room", $"{a.NameOf("house")}.room_c")
                        : each.Reading,
                    a.Find($"{each.Part}-sensor")!,
                    each.Part
                )
            )
            .Concat(ofFlats);
    }

    private string Sensor(string reading, string sensor, string part)
    {
        var hasField = SensorQuestions.HasField(sensor, a);
        return $"{reading}: {{{SensorQuestions.SourceKey(sensor, a)}: {Quoted(sensor)}"
            + (hasField ? Optional("field", $"{part}-field") : "")
            + (hasField && part == "pump-power" ? Optional("unit", "pump-power-unit") : "")
            + $"{Optional("password_file", $"{part}-password")}}}";
    }
}
