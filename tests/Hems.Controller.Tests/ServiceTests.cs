using System.Text.Json;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>The real <c>hems run</c> process, among independent programs.</summary>
public sealed class ServiceTests : IDisposable
{
    private const Needs Peers = Needs.Mosquitto | Needs.Pymodbus;
    private const string Setpoint = $"{LiveHome.Prefix}zone/house/setpoint";

    /// <summary>No rest to wait for, and no disinfection to compete with the room.</summary>
    private static readonly string[] Brisk =
    [
        "heat_pump.min_rest_minutes=0",
        "hot_water.disinfect_every_days=0",
        "zones.0.slab_max_c=45",
    ];

    private readonly LiveHome home = new();

    public void Dispose() => home.Dispose();

    [FactWith(Peers)]
    public void It_follows_a_setpoint_obeys_a_block_and_stops_in_the_safe_state()
    {
        home.Broker.Start().Publish($"{Setpoint}/set", "30", retained: true);
        home.ReportRoom("24");
        home.Start(Brisk);
        home.Await("the warm house rests", () =>
            (home.Pump["holding", 10000], home.Pump["holding", 10001]) == (1, 150)
        );
        home.AwaitState("readings", "\"outdoor_c\":-3.7");
        Assert.Equal(["online"], home.Broker.Seen($"{LiveHome.Prefix}status"));
        Assert.Equal(["21"], home.Broker.Seen(Setpoint));

        home.Broker.Publish($"{Setpoint}/set", "27,5");
        home.Await("it heats", () =>
            home.Pump["holding", 10001] > 280
            && home.Pump["holding", 10040] == 1
            && home.Pump["holding", 10041] is > 10 and < 60
        );
        home.Await("the wish is confirmed", () => home.Broker.Seen(Setpoint)[^1] == "27.5");

        var end = SystemClock.Instance.GetCurrentInstant() + Duration.FromHours(1);
        home.Broker.Publish(
            $"{LiveHome.Prefix}grid/signal/set",
            $$"""{"id": "a7", "kind": "block", "end": "{{end}}"}"""
        );
        home.Await("it is blocked", () =>
            (home.Relays["coil", 2], home.Relays["coil", 3], home.Pump["holding", 10041]) == (1, 0, 0)
        );
        home.AwaitState("reason", "operator-block");
        Assert.Equal(
            ["""{"id":"a7","accepted":true,"reason":null}"""],
            home.Broker.Seen($"{LiveHome.Prefix}grid/signal/ack")
        );
        Assert.Equal(
            "optimal",
            JsonElement.Parse(home.Broker.Seen($"{LiveHome.Prefix}plan")[^1]).GetProperty("status").GetString()
        );

        Assert.Equal(0, home.Service.Terminate());
        Assert.Equal((0, 0), (home.Relays["coil", 2], home.Relays["coil", 3]));
        Assert.Equal(
            [0, 0, 0, 300],
            new[] { 10000, 10005, 10040, 10041 }.Select(address => home.Pump["holding", address])
        );
        Assert.Equal([0, 4000, 4000], new[] { 1034, 1038, 1040 }.Select(home.Inverter.LowFirstFloat));
        home.Await("it said goodbye", () => home.Broker.Seen($"{LiveHome.Prefix}status")[^1] == "offline");
        Assert.Empty(home.Service.Output);
    }

    [FactWith(Peers)]
    public void Control_outlasts_a_lost_broker_and_a_lost_device()
    {
        home.Broker.Start();
        home.ReportRoom("19");
        home.Start([.. Brisk, "mqtt.username=hems", "mqtt.password=hunter2"]);
        home.Await("it heats", () => home.Pump["holding", 10040] == 1);

        home.Broker.Dispose();
        home.Pump.Dispose();
        home.Await("the loss is noticed", () => home.Service.Errors.Contains("pump: ", StringComparison.Ordinal));
        home.Pump = PymodbusDevice.Luxtronik(home.Pump.Port);
        home.Await("it heats again, without a broker", () => home.Pump["holding", 10040] == 1);

        home.Broker.Start();
        home.AwaitState("mode", "mpc");
        home.Broker.Publish($"{Setpoint}/set", "warm");
        home.Await("it listens again", () =>
            home.Broker.Seen($"{LiveHome.Prefix}error") is [var error]
            && error.Contains("not a temperature", StringComparison.Ordinal)
        );
        Assert.DoesNotContain("hunter2", home.Service.Errors, StringComparison.Ordinal);
    }

    [FactWith(Peers)]
    public void After_a_kill_it_keeps_what_it_acknowledged_and_plans_on_the_stored_forecast()
    {
        home.Broker.Start();
        home.ReportRoom("21");
        home.Start(Brisk);
        home.AwaitState("mode", "mpc");
        var end = SystemClock.Instance.GetCurrentInstant() + Duration.FromHours(1);
        home.Broker.Publish($"{Setpoint}/set", "23");
        home.Broker.Publish(
            $"{LiveHome.Prefix}grid/signal/set",
            $$"""{"id": "a7", "kind": "block", "end": "{{end}}"}"""
        );
        home.Await("it is acknowledged", () => home.Broker.Seen($"{LiveHome.Prefix}grid/signal/ack").Count > 0);
        Cli.Run("release", "--site", home.SitePath, "--state-dir", home.StateFolder)
            .AssertRefused("another hems process");
        home.Await("the relay is closed", () => home.Relays["coil", 2] == 1);
        home.Service.Process.Kill();
        home.Service.Wait();

        Assert.Equal(0, Cli.Run("release", "--site", home.SitePath, "--state-dir", home.StateFolder).ExitCode);
        Assert.Equal((0, 0), (home.Relays["coil", 2], home.Pump["holding", 10040]));

        using var down = new WebServer(_ => (503, ""));
        home.Start([.. Brisk, $"forecast.weather.url={down.Url}", $"forecast.prices.url={down.Url}"]);
        home.AwaitState("notices", "status 503");
        home.AwaitState("mode", "mpc");
        home.Await("the block holds again", () => home.Relays["coil", 2] == 1);
        Assert.Equal(["21", "23", "23"], home.Broker.Seen(Setpoint));
    }

    [FactWith(Peers)]
    public void In_observe_mode_and_in_a_check_it_reads_everything_and_writes_nothing()
    {
        home.Broker.Start();
        home.ReportRoom("18");
        (home.Pump["holding", 10040], home.Relays["coil", 3], home.Inverter["holding", 514]) = (2, 1, 5000);
        home.Start([.. Brisk, "control.mode=observe"]);
        home.AwaitState("reason", "plan");
        home.AwaitState("command", "\"heat_kw\":9.3");
        home.AwaitState("mode", "observe");
        var check = Cli.Run("check", "--site", home.SitePath, "--devices");

        Assert.Equal((0, 1), (home.Service.Terminate(), check.ExitCode));
        Assert.Equal((0, 2, 1), (home.Pump["holding", 10000], home.Pump["holding", 10040], home.Relays["coil", 3]));
        Assert.Matches(@"(?s)outdoor_c +-3\.7 °C\n.*soc +50 +implausible", check.Out);
    }

    [FactWith(Peers)]
    public void Without_a_broker_it_starts_its_own_and_without_forecasts_it_keeps_its_hands_off()
    {
        using var down = new WebServer(_ => (503, ""));
        home.Pump["holding", 10000] = 1;
        home.Start("mqtt.host=null", $"forecast.weather.url={down.Url}");
        Loopback.AwaitServer(home.Broker.Port, home.Service);
        home.Broker.Listen();
        home.AwaitState("reason", "room-sensor-missing");

        home.ReportRoom("20");
        home.AwaitState("reason", "no-plan");
        home.AwaitState("notices", "open-meteo: it answered with status 503");
        home.Await("what an earlier run left is released", () => home.Pump["holding", 10000] == 0);
    }
}
