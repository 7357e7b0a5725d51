using System.Text.Json;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>The topics with mosquitto's clients, through mosquitto and through the embedded broker.</summary>
public sealed class BrokerTests : IDisposable
{
    private const Needs Peers = Needs.Mosquitto | Needs.Pymodbus;
    private const string Prefix = LiveHome.Prefix;
    private const string Setpoint = $"{Prefix}zone/house/setpoint";
    private const string Config = "homeassistant/device/hems_family-house/config";

    private readonly LiveHome home = new();
    private readonly TempFolder folder = new();

    public void Dispose()
    {
        home.Dispose();
        folder.Dispose();
    }

    [TheoryWith(Peers | Needs.Openssl)]
    [InlineData(true)]
    [InlineData(false)]
    public void Over_tls_each_account_keeps_to_its_own_topics(bool embedded)
    {
        var (port, certificate) = (home.Broker.Port, Certificate("broker"));
        if (embedded)
        {
            home.Start(
                $"mqtt={{port: {port}, listen: 127.0.0.1, cert_file: {certificate}, key_file: {certificate}.key, "
                    + "resident_password: resident-word, operator_password: operator-word}"
            );
        }
        else
        {
            ServeWithAccounts(certificate);
            home.Start("mqtt.username=hems", "mqtt.password=hems-word", $"mqtt.ca_file={certificate}");
        }

        Loopback.AwaitServer(port, home.Service);
        Mosquitto As(string user, params string[] more) =>
            new(port, ["--cafile", certificate, "-u", user, "-P", $"{user}-word", .. more]);
        using Mosquitto resident = As("resident"),
            grid = As("operator");
        resident.Subscribe("#");
        grid.Subscribe("#", $"{Prefix}state", $"{Prefix}+", "+/+/zone/#", $"{Prefix}status");
        home.Await("both listen", () =>
            resident.Seen($"{Prefix}status").Contains("online") && grid.Seen($"{Prefix}status").Contains("online")
        );
        string Signal(string id) =>
            $$"""{"id": "{{id}}", "kind": "release", "end": "{{SystemClock.Instance.GetCurrentInstant() + Duration.FromHours(1)}}"}""";

        grid.Publish($"{Setpoint}/set", "12");
        grid.Publish("zigbee2mqtt/living", """{"temperature": 30}""");
        resident.Publish($"{Prefix}grid/signal/set", Signal("forged"));
        resident.Publish(Setpoint, "13", retained: true);
        resident.Publish("zigbee2mqtt/living", """{"temperature": 19.5}""");
        foreach (
            var (path, payload) in new[]
            {
                ("zone/house/setpoint", "22,5"),
                ("objective", "comfort"),
                ("hot-water/boost", "ON"),
            }
        )
        {
            resident.Publish($"{Prefix}{path}/set", payload);
        }

        grid.Publish($"{Prefix}grid/signal/set", Signal("true"));
        home.Await("all is answered", () =>
            grid.Seen($"{Prefix}grid/signal/ack").Count > 0
            && resident.Seen(Setpoint).Contains("22.5")
            && resident.Seen($"{Prefix}objective").Contains("comfort")
            && resident.Seen($"{Prefix}hot-water/boost").Contains("on")
            && resident.Seen($"{Prefix}state") is [.., var state]
            && state.Contains("room_c\":19.5", StringComparison.Ordinal)
        );

        Assert.Equal(["21", "22.5"], resident.Seen(Setpoint).Distinct());
        Assert.Equal("comfort", resident.Seen($"{Prefix}objective")[^1]);
        Assert.Single(resident.Seen("zigbee2mqtt/living"));
        Assert.Equal(
            ["""{"id":"true","accepted":true,"reason":null}"""],
            grid.Seen($"{Prefix}grid/signal/ack").Distinct()
        );
        Assert.All(grid.Topics, topic => Assert.Matches($"^{Prefix}(status|grid/)", topic));
        Assert.Throws<InvalidOperationException>(() => As("resident", "-P", "wrong").Publish($"{Setpoint}/set", "14"));
        Assert.Throws<InvalidOperationException>(() =>
            new Mosquitto(port, "--cafile", certificate).Publish($"{Setpoint}/set", "14")
        );
        Assert.DoesNotContain("-word", home.Service.Errors, StringComparison.Ordinal);
    }

    [FactWith(Peers | Needs.Openssl)]
    public void A_broker_with_another_certificate_is_not_trusted()
    {
        ServeWithAccounts(Certificate("broker"));
        home.Start("mqtt.username=hems", "mqtt.password=hems-word", $"mqtt.ca_file={Certificate("other")}");

        home.Await("it says why", () =>
            home.Service.Errors.Contains("certificate is not trusted", StringComparison.Ordinal)
        );
    }

    [FactWith(Peers)]
    public void After_a_flood_the_operator_and_the_resident_are_both_heard()
    {
        home.Broker.Start();
        home.ReportRoom("21");
        home.Start();
        home.AwaitState("mode", "mpc");

        using var flood = home.Broker.Sender(
            $"{Setpoint}/set",
            Enumerable.Range(0, 10_000).Select(i => $"{20 + (i % 2)}")
        );
        home.Broker.Publish(
            $"{Prefix}grid/signal/set",
            $$"""{"id": "a", "kind": "block", "end": "{{SystemClock.Instance.GetCurrentInstant() + Duration.FromHours(1)}}"}"""
        );
        home.AwaitState("reason", "operator-block");
        flood.Wait();

        home.Await("a later wish counts", () =>
        {
            home.Broker.Publish($"{Setpoint}/set", "23");
            return home.Broker.Seen(Setpoint)[^1] == "23";
        });
        Assert.Contains("messages a second", home.Broker.Seen($"{Prefix}error")[0], StringComparison.Ordinal);
    }

    [FactWith(Peers | Needs.Jinja)]
    public void Home_Assistant_can_render_every_entity_and_is_told_again_when_it_restarts()
    {
        home.Broker.Start();
        home.ReportRoom("18.26");
        home.Start();
        home.AwaitState("mode", "mpc");

        // The first plan may come before the devices have answered.
        home.AwaitState("readings", "\"tank_c\":58");
        home.AwaitState("readings", "\"soc\":0.5");
        home.Await("all is out", () =>
            home.Broker.Seen(Config) is [.., var config]
            && TopicsShownBy(config).All(topic => home.Broker.Seen(topic).Count > 0)
        );
        var messages = home.Broker.Topics.ToDictionary(topic => topic, topic => home.Broker.Seen(topic)[^1]);

        var script = Repository.File("tests/Hems.Testing/Peers/render_entities.py");
        var shown = JsonElement.Parse(
            ChildProcess.Run(
                Requirement.Python!,
                script,
                folder.Write("messages.json", JsonSerializer.Serialize(messages)),
                Config
            )[0]
        );

        string Of(string key) => shown.GetProperty(key).GetString()!;
        Assert.Equal(
            ["18.3", "21", "heat", "58", "eco", "cost", "off", "50", "250", "OFF"],
            new[]
            {
                "zone_house.current_temperature",
                "zone_house.temperature_state",
                "zone_house.mode_state",
                "hot_water.current_temperature",
                "hot_water.mode_state",
                "objective.state",
                "away.state",
                "soc.state",
                "grid_w.state",
                "alarm.state",
            }.Select(key => Of(key).Replace(".0", "", StringComparison.Ordinal))
        );
        Assert.Matches(@"^20\d\d-.*Z$", Of("next_run.state"));
        Assert.Matches(@"^(None|[\d.]+)$", Of("import_kwh.state"));
        var import = JsonElement.Parse(messages[Config]).GetProperty("components").GetProperty("import_kwh");
        Assert.Equal(
            ["energy", "total_increasing", "kWh"],
            new[] { "device_class", "state_class", "unit_of_measurement" }.Select(key => $"{import.GetProperty(key)}")
        );

        home.Broker.Publish("homeassistant/status", "online");
        home.Await("it is told again", () =>
            home.Broker.Seen(Config).Count == 2 && home.Broker.Seen($"{Prefix}objective").Count > 1
        );
    }

    [TheoryWith(Peers)]
    [InlineData("HUP")]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public void The_embedded_broker_keeps_a_retained_reading_through_a_reload_or_restart(string signal)
    {
        const string Room = "zigbee2mqtt/living";
        var embedded = $"mqtt={{port: {home.Broker.Port}}}";
        home.Start(embedded);
        Loopback.AwaitServer(home.Broker.Port, home.Service);
        home.ReportRoom("19.5");
        home.Broker.Publish("another/program", "its own", retained: true);
        home.Await("it is stored", () =>
        {
            using var stored = Storage.Database.ForReading(home.StateFolder);
            return stored.Value($"retained/{Room}") is not null;
        });

        home.Service.Signal(signal);
        if (signal == "HUP")
        {
            home.Await("the reload", () => home.Service.Errors.Contains("Reloaded", StringComparison.Ordinal));
        }
        else
        {
            home.Service.Wait();
            home.Start(embedded);
            Loopback.AwaitServer(home.Broker.Port, home.Service);
        }

        home.Broker.Listen();
        home.AwaitState("readings", "room_c\":19.5");
        Assert.Contains("19.5", Assert.Single(home.Broker.Seen(Room)), StringComparison.Ordinal);
        Assert.Equal(signal == "HUP", home.Broker.Topics.Contains("another/program"));
    }

    private string Certificate(string name)
    {
        var path = folder.Path($"{name}.pem");
        ChildProcess.Run(
            "openssl",
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            "-subj",
            $"/CN={name}",
            "-addext",
            "subjectAltName=IP:127.0.0.1",
            "-out",
            path,
            "-keyout",
            $"{path}.key"
        );
        return path;
    }

    private void ServeWithAccounts(string certificate)
    {
        var passwords = folder.Write("passwords", "hems:hems-word\nresident:resident-word\noperator:operator-word\n");
        ChildProcess.Run("mosquitto_passwd", "-U", passwords);
        home.Broker.Serve(
            "-c",
            folder.Write(
                "mosquitto.conf",
                $"""
                user {Environment.UserName}
                allow_anonymous false
                password_file {passwords}
                acl_file {Repository.File("deploy/mosquitto/hems.acl")}
                listener {home.Broker.Port} 127.0.0.1
                certfile {certificate}
                keyfile {certificate}.key

                """
            )
        );
    }

    /// <summary>A refusal is left out, since there may be none.</summary>
    private static IEnumerable<string> TopicsShownBy(string config) =>
        from entity in JsonElement.Parse(config).GetProperty("components").EnumerateObject()
        from key in entity.Value.EnumerateObject()
        where key.Name.EndsWith("_topic", StringComparison.Ordinal)
        where !key.Name.Contains("command", StringComparison.Ordinal)
        let topic = key.Value.GetString()!
        where !topic.EndsWith("/error", StringComparison.Ordinal)
        select topic;
}
