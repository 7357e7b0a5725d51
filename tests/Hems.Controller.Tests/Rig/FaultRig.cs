using System.Text.Json;
using System.Text.RegularExpressions;
using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mqtt;
using Hems.Runtime.Messages;
using Hems.Runtime.State;
using Hems.Simulation.Plants;
using Hems.Storage;
using Hems.Testing;
using Hems.Testing.Peers;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Controller.Tests.Rig;

/// <summary>The running service and the simulated home on a fast clock, with a link that can fail on every path.</summary>
internal sealed class FaultRig : IAsyncDisposable, ISystemdNotifier
{
    public static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 0, 0);

    private readonly int brokerPort = Loopback.FreePort();
    private readonly EmbeddedBroker broker;
    private PacedService? service;
    private int feeds;

    /// <param name="equipment">Changes to the site file that the simulated home has too.</param>
    public FaultRig(int days = 14, int seed = 1, string[]? equipment = null)
    {
        Site = DemoSite.Load(equipment).Site;
        Assignments.AddRange(equipment ?? []);
        Home = new SimulatedHome(Site, Start, days, seed);
        Clock = new WrongClock(Home.Time);
        var open = new MqttSettings { Port = brokerPort };
        broker = new EmbeddedBroker(open, new BrokerAccess(open, Site.Id, []));
        Client = new DemoClient(Site.Id);
        Links = new()
        {
            ["pump"] = new(Home.Devices.Pump.Port),
            ["inverter"] = new(Home.Devices.Inverter.Port),
            ["relays"] = new(Home.Devices.Relays.Port),
            ["mqtt"] = new(brokerPort),
        };
        if (Home.Charger is { } charger)
        {
            Links["wallbox"] = new(charger.Server.Port);
            Assignments.Add(DemoSite.Charger(Links["wallbox"].Port));
        }
    }

    public Site Site { get; }

    public SimulatedHome Home { get; }

    public WrongClock Clock { get; }

    public DemoClient Client { get; }

    public TempFolder Folder { get; } = new();

    /// <summary>By device name, and <c>mqtt</c> and <c>forecasts</c>.</summary>
    public Dictionary<string, UnreliableLink> Links { get; }

    /// <summary>Changes to the site file.</summary>
    public List<string> Assignments { get; } = [];

    /// <summary>What the room's sensor makes of the true value. Null sends nothing.</summary>
    public Func<double, double?> RoomSensor { get; set; } = roomC => roomC;

    /// <summary>The heat pump stands still, whatever it is told.</summary>
    public bool PumpIsLocked { get; set; }

    /// <summary>Asked by the fast loop in each cycle.</summary>
    public Func<bool> Synchronised { get; set; } = () => true;

    public int WatchdogFeeds => feeds;

    public PacedService Service => service!;

    public SiteState Shared => Service.Shared;

    /// <summary>As on the topic <c>state</c>.</summary>
    public JsonElement State =>
        JsonElement.Parse(MessageJson.Of(StateMessage.Of(Shared.Latest!, Shared, Site)));

    public string Gist =>
        $"{State.GetProperty("mode")} {State.GetProperty("reason")} {string.Join("; ", State.GetProperty("notices").EnumerateArray())}".Trim();

    private string[] Faulty => [.. Links.Where(link => link.Value.Fault != LinkFault.None).Select(link => link.Key)];

    bool ISystemdNotifier.IsEnabled => true;

    void ISystemdNotifier.Notify(ServiceState state) => Interlocked.Increment(ref feeds);

    /// <summary>Starts the service, and at first its surroundings. A running one is cut off, as by a loss of power.</summary>
    public async Task StartAsync(LinkFault forecasts = LinkFault.None)
    {
        if (Links.ContainsKey("forecasts"))
        {
            await CutOffAsync();
        }
        else
        {
            Links["forecasts"] = new((await Home.ServeForecastsAsync()).Port);
            await broker.StartAsync(CancellationToken.None);
            await Client.ConnectAsync(brokerPort);
            await ReportRoomAsync();
        }

        Links["forecasts"].Fault = forecasts;
        var wiring = DemoSite.Wiring(
            new Uri($"http://127.0.0.1:{Links["forecasts"].Port}"),
            Links["pump"].Port,
            Links["inverter"].Port,
            Links["relays"].Port
        );
        var file = DemoSite.Load(
            [.. wiring, $"mqtt={{host: 127.0.0.1, port: {Links["mqtt"].Port}}}", .. Assignments],
            Folder.Path("")
        );
        var clock = new ServiceClock(Clock, Home.Cycle) { Synchronised = () => Synchronised() };
        service = new PacedService(ServiceHost.Build(file, Folder.Path("state"), clock, LogLevel.None, this));
        await service.StartAsync();
        await service.UntilAsync(() =>
            Shared.State is not null || Links["mqtt"].Fault != LinkFault.None || RoomSensor(20) != 20
        );
        await SettleAsync();
    }

    /// <summary>A folder where SQLite keeps its journal makes every write fail, also for root.</summary>
    public void BreakDisk(bool broken)
    {
        var journal = Folder.Path($"state/{Database.FileName}-journal");
        Eventually.True(
            () =>
            {
                try
                {
                    (broken ? path => Directory.CreateDirectory(path) : (Action<string>)Directory.Delete)(journal);
                    return true;
                }
                catch (IOException)
                {
                    // A write is under way.
                    return false;
                }
            },
            () => "The journal never goes."
        );
    }

    public async Task<PlantCycle> StepAsync()
    {
        var command = Home.Command;
        var (truth, _) = Home.Live(
            PumpIsLocked ? command with { HeatPump = new HeatPumpCommand(SgReady.Blocked) } : command
        );
        await ReportRoomAsync();
        await Service.RereadAsync(Faulty);
        Home.Time.Advance(Home.Cycle.ToTimeSpan());
        await SettleAsync();
        return truth;
    }

    /// <summary>Lets simulated time pass until <see cref="Gist"/> matches.</summary>
    /// <returns>The hours that this took.</returns>
    public async Task<double> UntilAsync(string pattern, double mostHours)
    {
        var started = Home.Now;
        while (!Regex.IsMatch(Gist, pattern))
        {
            _ =
                (Home.Now - started).TotalHours < mostHours
                    ? await StepAsync()
                    : throw new TimeoutException($"Never {pattern}: {State}");
        }

        return (Home.Now - started).TotalHours;
    }

    public async Task PassAsync(double hours)
    {
        for (var end = Home.Now + Duration.FromHours(hours); Home.Now < end;)
        {
            await StepAsync();
        }
    }

    /// <summary>Sends a wish or a signal, and waits until the service has acted on it.</summary>
    public async Task SendAsync(string topic, string payload)
    {
        var (wishes, signals) = (Shared.Wishes, Shared.Signals);
        await Client.SendAsync(topic, payload);
        await Service.UntilAsync(() =>
            !ReferenceEquals(wishes, Shared.Wishes) || !ReferenceEquals(signals, Shared.Signals)
        );
        Shared.Changed();
        await SettleAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await CutOffAsync();
        Client.Dispose();
        await broker.StopAsync(CancellationToken.None);
        broker.Dispose();
        await Home.DisposeAsync();
        Links.Values.ToList().ForEach(link => link.Dispose());
        Folder.Dispose();
    }

    private Task SettleAsync() => Service.SettleAsync(Faulty);

    private Task ReportRoomAsync() =>
        RoomSensor(Home.RoomC) is { } roomC ? Client.ReportRoomAsync(roomC) : Task.CompletedTask;

    private async Task CutOffAsync()
    {
        var faults = Links.Values.ToDictionary(link => link, link => link.Fault);
        Links.Values.ToList().ForEach(link => link.Fault = LinkFault.Down);
        await (service?.DisposeAsync() ?? default);
        service = null;
        Links.Values.ToList().ForEach(link => link.Fault = faults[link]);
    }
}
