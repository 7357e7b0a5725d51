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
        home.Await("it is acknowledged", () => home.Broker.Seen($"{LiveHome.Prefix}grid/signal/ack").Count > 0);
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
    public void A_hung_service_is_released_and_steers_again_when_it_wakes_without_losing_an_original()
    {
        Outcome Release() => Cli.Run("release", "--site", home.SitePath, "--state-dir", home.StateFolder);
        bool IsForced() => (home.Relays["coil", 3], home.Inverter.LowFirstFloat(1040)) == (1, 0);
        home.Broker.Start();
        home.Start([.. Brisk, "battery.grid_charging=false"]);
        home.AwaitState("mode", "fallback");
        var end = SystemClock.Instance.GetCurrentInstant() + Duration.FromHours(1);
        home.Broker.Publish($"{LiveHome.Prefix}grid/signal/set", $$"""{"id": "f", "kind": "force", "end": "{{end}}"}""");
        home.Await("it is forced", IsForced);

        home.Service.Signal("STOP");
        var beside = Release();
        Assert.Equal((0, 0, 4000), (beside.ExitCode, home.Relays["coil", 3], home.Inverter.LowFirstFloat(1040)));
        Assert.Contains("running or hangs", beside.Error, StringComparison.Ordinal);

        home.Service.Signal("CONT");
        home.Await("it is forced again", IsForced);
        home.Service.Process.Kill();
        home.Service.Wait();
        Assert.Equal((0, 0, 4000), (Release().ExitCode, home.Relays["coil", 3], home.Inverter.LowFirstFloat(1040)));
    }

    [FactWith(Peers)]
    public void Killed_in_the_middle_of_its_writes_it_loses_no_acknowledged_signal()
    {
        const string Signals = $"{LiveHome.Prefix}grid/signal";
        var (random, end) = (new Random(5), SystemClock.Instance.GetCurrentInstant() + Duration.FromHours(1));
        home.Broker.Start();
        for (var round = 1; round <= 4; round++)
        {
            home.Start(Brisk);
            home.Await("it is online", () =>
                home.Broker.Seen($"{LiveHome.Prefix}status").Count(word => word == "online") == round
            );
            var awaited = home.Broker.Seen($"{Signals}/ack").Count + random.Next(1, 10);
            using var sender = home.Broker.Sender(
                $"{Signals}/set",
                Enumerable
                    .Range(0, 19)
                    .Select(i => $$"""{"id": "{{round}}-{{i}}", "kind": "release", "end": "{{end}}"}""")
            );
            SpinWait.SpinUntil(() => home.Broker.Seen($"{Signals}/ack").Count >= awaited, TimeSpan.FromSeconds(60));
            home.Service.Process.Kill();
            home.Service.Wait();
            sender.Wait();
        }

        using var store = new Storage.Store(home.StateFolder, () => end, (_, trouble) => Assert.Null(trouble));
        var acknowledged = home
            .Broker.Seen($"{Signals}/ack")
            .Select(ack => JsonElement.Parse(ack).GetProperty("id").GetString())
            .ToList();
        Assert.InRange(acknowledged.Count, 4, 76);
        Assert.Empty(acknowledged.Except(Storage.StoredValues.Signals(store).Select(signal => signal.Id)));
    }

    [FactWith(Peers)]
    public void After_a_kill_a_block_is_applied_and_forcing_released_without_broker_or_forecast()
    {
        home.Broker.Start();
        home.Start(Brisk);
        home.AwaitState("mode", "fallback");
        var end = SystemClock.Instance.GetCurrentInstant() + Duration.FromHours(1);
        home.Broker.Publish(
            $"{LiveHome.Prefix}grid/signal/set",
            $$"""{"id": "a7", "kind": "block", "end": "{{end}}"}"""
        );
        home.Await("it is acknowledged", () => home.Broker.Seen($"{LiveHome.Prefix}grid/signal/ack").Count > 0);
        home.Service.Process.Kill();
        home.Service.Wait();
        (home.Relays["coil", 2], home.Relays["coil", 3], home.Pump["holding", 10005]) = (0, 1, 1);
        home.Broker.Dispose();

        home.Start([.. Brisk, $"forecast.weather.url=http://127.0.0.1:{home.Broker.Port}"]);

        home.Await("all is put right", () =>
            (home.Relays["coil", 2], home.Relays["coil", 3], home.Pump["holding", 10005]) == (1, 0, 0)
        );
        home.Await("it is logged", () => home.Service.Errors.Contains("fallback (", StringComparison.Ordinal));
        Assert.Contains(
            "operator-block",
            home.Service.Errors.Split('\n').First(line => line.Contains("fallback (", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );
    }

    [FactWith(Peers)]
    public void It_reads_a_wired_thermometer_and_a_meter_in_other_units()
    {
        using var bus = new TempFolder();
        Directory.CreateDirectory(bus.Path("28-0000075a1b2c"));
        bus.Write(
            "28-0000075a1b2c/w1_slave",
            "72 01 4b 46 7f ff 0e 10 57 : crc=57 YES\n72 01 4b 46 7f ff 0e 10 57 t=23125\n"
        );
        home.Broker.Start().Publish("evcc/site/battery/power", "1500", retained: true);
        home.ReportRoom("68");
        string[] sensors =
        [
            $"sensors={{house.slab_c: {{one_wire: {bus.Path("28-0000075a1b2c")}}}, "
                + "battery_kw: {mqtt: evcc/site/battery/power, unit: W, sign: -1}, "
                + "house.room_c: {mqtt: zigbee2mqtt/living, field: temperature, unit: F}}",
        ];
        home.Start(sensors);

        home.AwaitState("readings", "\"house.room_c\":20,\"house.slab_c\":23.125");
        home.AwaitState("readings", "\"battery_kw\":-1.5");
        var check = Cli.Run("check", "--site", home.SitePath, "--set", sensors[0], "--devices");
        Assert.Matches(@"(?s)house.slab_c +23.125 °C.*house.room_c +20 °C.*battery_kw +-1.5 kW", check.Out);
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
