using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Model.Control;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Testing.Peers;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>Sensors that are asked for their values, under the running service and under <c>check</c>.</summary>
public sealed class SensorServiceTests : IAsyncLifetime, IDisposable
{
    private static readonly Duration Cycle = Duration.FromMinutes(1);

    private readonly Cli cli = new();
    private readonly HomeAssistantServer assistant = new();
    private readonly FakeTimeProvider time = new(Day.At(12).ToDateTimeOffset());
    private readonly List<string> changes;
    private PacedService? service;

    public SensorServiceTests()
    {
        assistant.Now = time.GetUtcNow;
        changes =
        [
            "control.mode=observe",
            "control.horizon_hours=2",
            "forecast={weather: {provider: file, path: weather.csv}, prices: {provider: file, path: prices.csv}}",
            $"mqtt={{port: {Loopback.FreePort()}, listen: 127.0.0.1}}",
            $"home_assistant={{url: '{assistant.Url}', token: {assistant.Token}}}",
        ];
    }

    private Readings Readings => service!.Shared.Latest!.Readings;

    private List<string> Notices =>
        [
            .. service!
                .Shared.Alarms.All.Where(alarm => alarm.Kind == AlarmKind.Sensor)
                .Select(alarm => $"{alarm.Part}: {alarm.Detail}"),
        ];

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (service?.DisposeAsync() ?? default);

    public void Dispose()
    {
        assistant.Dispose();
        cli.Dispose();
    }

    [Fact]
    public async Task Sensors_on_one_address_share_a_request_and_hold_their_values_through_a_short_failure()
    {
        var signIn = HttpSignIn.Digest("admin", "sesame");
        var reply = (200, """{"power": [1500, 500]}""");
        using var meter = new WebServer((request, response) => signIn.Admits(request, response) ? reply : (401, ""));
        var keys = $"http: '{meter.Url}data?key=hidden', password: sesame, unit: W";
        await StartAsync($"grid_kw: {{{keys}, field: power.0}}, pv_kw: {{{keys}, field: power.1}}");
        Assert.Equal((1.5, 0.5), (Readings.GridKw, Readings.PvKw));

        reply = (200, """{"power": [-2000]}""");
        meter.Requests.Clear();
        await service!.RereadAsync();
        Assert.Single(meter.Requests);
        await PassAsync(1);
        Assert.Equal((-2, 0.5), (Readings.GridKw, Readings.PvKw));

        await PassAsync(3);
        Assert.Equal([$"pv_kw: {meter.Url}data: its reply has no field \"power.1\". It has: power.0"], Notices);

        reply = (503, "");
        await PassAsync(5);
        Assert.Null(Readings.GridKw);
        Assert.All(Notices, notice => Assert.EndsWith("(HTTP 503)", notice, StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_address_is_asked_at_its_own_pace_while_another_is_silent()
    {
        using var silent = new WebServer(_ => (0, ""));
        using var meter = new WebServer(_ => (200, "2"));
        var file = Load($"pv_kw: {{http: '{silent.Url}'}}, grid_kw: {{http: '{meter.Url}', poll_seconds: 20}}");
        var clock = new ServiceClock(time, Duration.FromSeconds(2));
        var values = new SensorValues(file.Live.Sensors, clock);
        var loops = SensorLoop.Of(file.Live, values, clock, readingCame: null);
        await Task.WhenAll(loops.Select(loop => loop.StartAsync(default)));
        Eventually.True(() => !silent.Requests.IsEmpty && loops[1].Due is { Given: 1, IsServed: true }, () => "requests");

        time.Advance(TimeSpan.FromSeconds(19));
        Assert.Equal(1, loops[1].Due.Given);
        time.Advance(TimeSpan.FromSeconds(1));
        Eventually.True(() => meter.Requests.Count == 2, () => "the second request");

        Assert.Equal((2, null), (values.Reading("grid_kw"), values.Reading("pv_kw")));
        await Task.WhenAll(loops.Select(loop => loop.StopAsync(default)));
        loops.ForEach(loop => loop.Dispose());
    }

    [Fact]
    public async Task An_entity_holds_while_it_is_available_and_the_connection_lives()
    {
        assistant.TemperatureUnit = "°F";
        assistant.Set("sensor.grid", "1500", new { unit_of_measurement = "W" });
        assistant.Set("water_heater.tank", "eco", new { current_temperature = 122 });
        await StartAsync("grid_kw: {entity: sensor.grid}, tank_c: {entity: water_heater.tank}");
        time.Advance(TimeSpan.FromHours(4));
        await PassAsync(1);
        Assert.Equal(1.5, Readings.GridKw);
        Assert.Equal(50, Readings.TankC!.Value, 9);

        assistant.Set("sensor.grid", "2", new { unit_of_measurement = "kW" });
        assistant.Set("water_heater.tank", "unavailable");
        assistant.DropConnections();
        await PassAsync(1);
        Assert.Equal((2, null), (Readings.GridKw, Readings.TankC));
        Assert.Matches("^tank_c: entity water_heater.tank: it is unavailable", Assert.Single(Notices));

        assistant.Remove("sensor.grid");
        await PassAsync(1);
        Assert.Contains("Home Assistant has no such entity", Notices[0], StringComparison.Ordinal);

        assistant.Set("sensor.grid", "3");
        await PassAsync(1);
        Assert.Equal(3, Readings.GridKw);

        assistant.Fault = HomeAssistantFault.SignedOut;
        await PassAsync(1);
        Assert.Null(Readings.GridKw);
        Assert.Equal(2, Notices.Count(notice => notice.Contains("there is no connection", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_limit_on_an_entitys_age_counts_from_its_last_change()
    {
        assistant.Set("sensor.garden", "4");
        time.Advance(TimeSpan.FromMinutes(8));
        await StartAsync("outdoor_c: {entity: sensor.garden, max_age_minutes: 10}");
        Assert.Equal(4, Readings.OutdoorC);

        assistant.DropConnections();
        await PassAsync(3);
        Assert.Null(Readings.OutdoorC);

        assistant.Set("sensor.garden", "5");
        await PassAsync(9);
        Assert.Equal(5, Readings.OutdoorC);
    }

    [FactWith(Needs.Pymodbus)]
    public async Task A_sum_takes_a_devices_reading_and_that_device_never_stands_in_for_it()
    {
        using var inverter = new PymodbusDevice(1, new() { ["input"] = new() { [0] = 3 } });
        Directory.CreateDirectory(cli.Folder.Path("profiles"));
        cli.Folder.Write("profiles/inverter.yaml", "timeout_seconds: 20\nreadings: {pv_kw: {input: 0}}");
        changes.Add($"devices={{name: roof, profile: inverter, modbus: '{inverter.Address}'}}");
        const string Sum = "room_c: {entity: sensor.room}, pv_kw: {sum: [{device: roof}, {entity: sensor.balcony}]}";
        assistant.Set("sensor.balcony", "500", new { unit_of_measurement = "W" });

        Assert.Matches(@"the sum of 2\s+pv_kw +3.5 kW\s+device roof\s+pv_kw \(1\) +3 kW", Check(Sum).Out);
        await StartAsync(Sum);
        Assert.Equal(3.5, Readings.PvKw);

        assistant.Set("sensor.balcony", "unknown");
        await PassAsync(1);
        Assert.Null(Readings.PvKw);
    }

    [Fact]
    public void A_check_shows_values_and_the_notices_of_the_service()
    {
        using var meter = new WebServer(_ => (200, """{"active_power_w": 450}"""));
        assistant.Set("climate.living", "heat", new { current_temperature = 21 });
        var good = $"grid_kw: {{http: '{meter.Url}', field: active_power_w, unit: W}}";

        var sound = Check($"{good}, house.room_c: {{entity: climate.living}}");
        var failed = Check(
            $"{good}, pv_kw: {{http: '{meter.Url}', field: pv}}, "
                + "house.room_c: {mean: [{entity: climate.living}, {entity: sensor.kitchen}]}"
        );

        Assert.Equal((0, 1), (sound.ExitCode, failed.ExitCode));
        Assert.Matches(@"house.room_c +21 °C[\s\S]*grid_kw +0.45 kW", sound.Out);
        Assert.Matches(@"the mean of 2\s+house.room_c +21 °C", failed.Out);
        Assert.Matches(@"house.room_c \(2\) +no value\s+failed: Home Assistant has no such entity", failed.Out);
        Assert.Contains("no field \"pv\". It has: active_power_w", failed.Out, StringComparison.Ordinal);
    }

    private string SitePath() => cli.Folder.Write("site.yaml", File.ReadAllText(Cli.FamilyHouse));

    private SiteFile Load(string sensors) => SiteFile.Load(SitePath(), [.. changes, $"sensors={{{sensors}}}"]);

    private Outcome Check(string sensors)
    {
        var sets = changes.Append($"sensors={{{sensors}}}").SelectMany(change => new[] { "--set", change });
        return Cli.Run(["check", "--devices", "--site", SitePath(), .. sets]);
    }

    private async Task StartAsync(string sensors)
    {
        service = new(ServiceHost.Build(Load(sensors), cli.Folder.Path("state"), new(time, Cycle), LogLevel.None));
        await service.StartAsync();
        await service.SettleAsync();
    }

    private async Task PassAsync(int minutes)
    {
        for (var minute = 0; minute < minutes; minute++)
        {
            await service!.RereadAsync();
            time.Advance(Cycle.ToTimeSpan());
            await service.SettleAsync();
        }
    }
}
