using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class AbsentReadingTests : IDisposable
{
    private const ushort NoValue = 0x7FFF;
    private const int Outdoor = 10108;
    private const int Tank = 10120;
    private const int Power = 10301;

    private readonly ModbusServer server = new();
    private readonly FakeTimeProvider time = new(Instant.FromUtc(2025, 6, 1, 11, 0).ToDateTimeOffset());
    private DeviceLoop? loop;
    private SiteState? shared;

    private AlarmText Text => Assert.Single(shared!.Alarms.All).Text!;

    public void Dispose()
    {
        loop?.Dispose();
        server.Dispose();
    }

    [Theory]
    [InlineData(Tank, "household.annual_kwh=3000", "Sensor unit tank_c")]
    [InlineData(Outdoor, "household.annual_kwh=3000", "Sensor unit outdoor_c")]
    [InlineData(Tank, "hot_water=null", "")]
    [InlineData(Tank, "sensors={tank_c: {mqtt: tank}}", "")]
    [InlineData(Power, "household.annual_kwh=3000", "")]
    public async Task A_reading_that_never_came_raises_an_alarm_only_if_control_needs_it(
        int missing,
        string change,
        string alarms
    )
    {
        ServeLuxtronik();
        server[Table.Input, missing] = NoValue;
        await StartAsync("luxtronik", change);

        Assert.Equal(alarms, AlarmsAfter(seconds: 12));
    }

    [Fact]
    public async Task A_reading_that_used_to_come_raises_an_alarm_until_it_is_back()
    {
        ServeLuxtronik();
        await StartAsync("luxtronik");
        Assert.Equal("", AlarmsAfter(seconds: 2));

        server[Table.Input, Power] = NoValue;
        Assert.Equal("", AlarmsAfter(seconds: 4));
        Assert.Equal("Sensor unit heat_pump_kw", AlarmsAfter(seconds: 8));

        server[Table.Input, Power] = 12;
        Assert.Equal("", AlarmsAfter(seconds: 2));
    }

    [Fact]
    public async Task A_meter_that_refuses_every_read_raises_one_alarm()
    {
        await StartAsync("eastron-sdm630");

        Assert.Equal("Device unit", AlarmsAfter(seconds: 12));
        Assert.Equal("The meter “Unit” answers, but gives no readings.", Text.Message.English);
        Assert.Null(Text.Silent);
    }

    [Fact]
    public async Task An_absurd_value_is_not_blamed_on_the_cable()
    {
        ServeLuxtronik();
        server[Table.Input, Tank] = 3000;
        await StartAsync("luxtronik");

        Assert.Equal("Device unit", AlarmsAfter(seconds: 2));
        Assert.Equal("Die Wärmepumpe „Unit“ meldet einen Wert, der nicht stimmen kann.", Text.Message.German);
        Assert.DoesNotContain("cable", Text.Advice.English, StringComparison.Ordinal);
    }

    [Fact]
    public void A_meter_that_refuses_every_read_fails_the_check()
    {
        var meter = $"devices=[{{profile: eastron-sdm630, modbus: \"tcp://127.0.0.1:{server.Port}\"}}]";
        var prices = "forecast={prices: {provider: file, path: prices.csv}}";
        var broker = $"mqtt.port={Testing.Peers.Loopback.FreePort()}";
        string[] sets = [meter, prices, broker, "sensors={room_c: {mqtt: room}}", "control.mode=observe"];

        var check = Cli.Run(["check", "--site", Cli.FamilyHouse, "--devices", .. sets.Select(set => $"--set={set}")]);

        Assert.Equal(1, check.ExitCode);
        Assert.Contains("gives none of its readings", check.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, "Sensor unit pv_kw")]
    [InlineData(12, "")]
    public async Task An_inverter_may_give_no_power_at_night(int hoursAfterNoon, string alarms)
    {
        Array.ForEach([5, 514, 582, 252, 253, 1034, 1035], address => server[Table.Holding, address] = 0);
        time.Advance(TimeSpan.FromHours(hoursAfterNoon));
        await StartAsync("kostal-plenticore");

        Assert.Equal(alarms, AlarmsAfter(seconds: 12));
    }

    private void ServeLuxtronik() =>
        Array.ForEach([10000, 10100, 10105, Outdoor, Tank, 10300, Power], address => server[Table.Input, address] = 100);

    private Task StartAsync(string profile, params string[] changes)
    {
        var device = $"devices=[{{name: unit, profile: {profile}, modbus: \"tcp://127.0.0.1:{server.Port}\"}}]";
        var file = SiteFile.Load(Cli.FamilyHouse, [device, "control.mode=observe", .. changes]);
        var clock = new ServiceClock(time, Duration.FromSeconds(2));
        using var store = new Store(null, () => clock.Now, (_, _) => { });
        shared = new SiteState(clock, NullLogger.Instance);
        var (name, opened) = Assert.Single(file.Live.Open(file.Site, store));
        loop = new DeviceLoop(name, opened, shared, clock, NullLogger.Instance);
        return loop.StartAsync(default);
    }

    private string AlarmsAfter(int seconds)
    {
        for (var passed = 0; passed < seconds; passed += 2)
        {
            time.Advance(TimeSpan.FromSeconds(2));
            loop!.Due.Wake();
            Eventually.True(() => loop.Due.IsServed, () => "The device is not read.");
        }

        return string.Join(", ", shared!.Alarms.All.Select(alarm => $"{alarm.Kind} {alarm.Part}"));
    }
}
