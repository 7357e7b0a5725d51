using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Controller.Tests.Contract;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Testing.Peers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests.Eebus;

/// <summary>The service on the test's clock, with a control box and a heat pump that it is paired with.</summary>
internal sealed class EebusBench : IAsyncDisposable
{
    private readonly int brokerPort = Loopback.FreePort();
    private PacedService? service;
    private Parts? parts;

    public EebusBench(StandInDevice? device = null)
    {
        Device = device ?? new();
        var hours = Enumerable.Range(-24, 96).Select(hour => $"{Clock.Now + Duration.FromHours(hour)},5,0\n");
        Folder.Write("weather.csv", $"time,temp_c,ghi_w_m2\n{string.Concat(hours)}");
        SitePath = Folder.Write(
            "site.yaml",
            $$"""
            version: 1
            site: {id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin}
            control: {horizon_hours: 12}
            forecast: {weather: {provider: file, path: weather.csv} }
            mqtt: {port: {{brokerPort}}, listen: 127.0.0.1}
            zones: [{name: house, room_capacity_kwh_k: 9, slab_capacity_kwh_k: 4.7,
              slab_area_m2: 140, water_to_slab_w_k: 1200, loss_w_k: 150}]
            heat_pump: {max_heat_kw: 9.3, connection_kw: 6}
            grid: {return_minutes: 0}
            sensors: {room_c: {mqtt: {{DemoClient.RoomTopic}}, field: temperature} }
            eebus: {listen: "127.0.0.1:{{Port}}", control_box_ski: "{{Box.Ski}}"}
            devices: [{name: pump, profile: eebus-heat-pump, ski: "{{Device.Ski}}"}]
            """
        );
    }

    public TempFolder Folder { get; } = new();

    public FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 1, 12, 18, 0, 0, TimeSpan.Zero));

    public ServiceClock Clock => new(Time, Duration.FromSeconds(2));

    public int Port { get; } = Loopback.FreePort();

    public StandInBox Box { get; } = new();

    public StandInDevice Device { get; }

    public string SitePath { get; }

    public string State => Folder.Path("state");

    public SiteState Shared => service!.Shared;

    /// <summary>The ids and limits of the signals in force.</summary>
    public string Signals => Describe(Shared, Clock);

    public static string Describe(SiteState shared, ServiceClock clock) =>
        string.Join(
            ", ",
            shared.Signals.Where(each => each.Covers(clock.Now)).Select(each => $"{each.Id} {each.LimitKw}").Order()
        );

    public string? Alarm(string part) => Shared.Alarms.All.FirstOrDefault(alarm => alarm.Part == part)?.Detail;

    /// <summary>Stops the service first, if it runs.</summary>
    public async Task StartAsync(params string[] sets)
    {
        await StopAsync();
        await RunAsync(SiteFile.Load(SitePath, sets), earlier: null);
    }

    /// <summary>From the site file as it is, to one with these changes.</summary>
    public async Task ReloadAsync(params string[] sets)
    {
        var before = new SiteSource(SitePath, [], State).Load().Copy.Devices;
        var (file, copy) = new SiteSource(SitePath, sets, State).Load();
        var handover = new DeviceHandover();
        handover.Keep(parts!.All.OfType<DeviceLoop>().Where(device => before.AreAlike(copy.Devices, device.Name)));
        await StopAsync();
        await RunAsync(file, handover);
        await handover.ReleaseRestAsync();
    }

    public async Task StopAsync()
    {
        await (service?.DisposeAsync() ?? default);
        service = null;
    }

    public async Task ConnectBoxAsync()
    {
        Assert.Equal("ready", await Box.DialAsync(Port));
        await Box.MeetAsync();
    }

    public async Task ConnectDeviceAsync()
    {
        Assert.Equal("ready", await Device.DialAsync(Port));
        await UntilAsync(() =>
            Shared.Latest!.Readings.HeatPumpKw is not null || Shared.Latest.Readings.AssetsKw["car"] is not null
        );
    }

    public async Task ReportRoomAsync(double roomC)
    {
        using var client = new DemoClient("home");
        await client.ConnectAsync(brokerPort);
        await client.ReportRoomAsync(roomC);
        await UntilAsync(() => Shared.Latest!.Readings.Zones.GetValueOrDefault("house").RoomC == roomC);
    }

    public Task SettleAsync() => service!.SettleAsync();

    /// <param name="beats">The box sends its heartbeat, every 30 s.</param>
    public async Task PassAsync(int seconds, bool beats = false)
    {
        for (var left = seconds; left > 0; left -= 30)
        {
            Time.Advance(TimeSpan.FromSeconds(Math.Min(left, 30)));
            await (beats ? Box.BeatAsync() : Task.CompletedTask);
            await SettleAsync();
        }
    }

    /// <summary>Runs cycles while the clock stands still.</summary>
    public Task UntilAsync(Func<bool> holds) =>
        ContractSite.UntilAsync(
            async () =>
            {
                Shared.FastLoopWake.Wake();
                await SettleAsync();
                return holds() || (Device.Listening.IsFaulted ? throw Device.Listening.Exception : false);
            },
            () => $"{Signals}; {Device.Limit}; {string.Join("; ", Shared.Alarms.All)}"
        );

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Box.Dispose();
        Device.Dispose();
        Folder.Dispose();
    }

    private async Task RunAsync(SiteFile file, DeviceHandover? earlier)
    {
        var host = ServiceHost.Build(file, State, Clock, LogLevel.None);
        parts = host.Services.GetRequiredService<Parts>();
        parts.Earlier = earlier;
        service = new(host);
        await service.StartAsync();
        await service.SettleAsync();
    }
}
