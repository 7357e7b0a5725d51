using System.Collections.Concurrent;
using System.Net;
using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Model.Control;
using Hems.Mqtt;
using Hems.Runtime.Devices;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests.StandIns;

/// <summary>
/// The family house with one receiver of each kind, on loopback. In a site's text, <c>$modbus</c>, <c>$web</c> and
/// <c>$shelly</c> stand for their addresses.
/// </summary>
internal sealed class OutputBench : IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, string> texts = new() { ["web"] = "40", ["topic"] = "40" };
    private readonly int port = Loopback.FreePort();
    private readonly WebServer web;
    private readonly BrokerClient device;
    private readonly List<SiteFile> loaded = [];
    private EmbeddedBroker? broker;
    private List<(string Name, SiteDevice Device)> devices = [];

    public OutputBench(params string[] sets)
    {
        Sets = [.. sets];
        web = new WebServer((request, _) => Answer(request));
        device = new BrokerClient(port) { Received = TakeAsync };
        Shelly = new TimedShelly(() => Now);
        Modbus[Table.Coil, 3] = 0;
        Modbus[Table.Holding, 5] = 40;
        Modbus[Table.Holding, 6] = 0;
        foreach (var domain in (string[])["switch", "input_boolean"])
        {
            Entities.Set($"{domain}.a", "off");
        }

        foreach (var domain in (string[])["select", "input_select"])
        {
            Entities.Set($"{domain}.a", "Eco", new { options = (string[])["Eco", "Own", "Boost", "auto", "charge"] });
        }

        Number("number.c", 40, "°C", 20, 50, 0.5);
        Number("number.f", 104, "°F", 68, 140, 1);
        Number("number.k", 1, "K", -3, 3, 1);
        Number("number.w", 500, "W", -5000, 5000, 100);
        Number("input_number.kw", 9, "kW", 0, 9, 0.5);
        Number("number.amps", 6, "A", 0, 16, 1);
        Entities.Set("climate.a", "off", new { temperature = 21, min_temp = 16, max_temp = 30 });
        Entities.Set("climate.f", "off", new { temperature = 70, min_temp = 60, max_temp = 86 });
        Entities.Set("water_heater.a", "eco", new { temperature = 48, min_temp = 35, max_temp = 65 });
    }

    public TempFolder Folder { get; } = new();

    public HomeAssistantServer Entities { get; } = new();

    public ModbusServer Modbus { get; } = new();

    public TimedShelly Shelly { get; }

    public Instant Now { get; set; } = Day.Start;

    /// <summary>Changes to the example.</summary>
    public List<string> Sets { get; }

    /// <summary>Each request that set something, and each message.</summary>
    public ConcurrentQueue<string> Sent { get; } = [];

    public string StateFolder => Directory.CreateDirectory(Folder.Path("state")).FullName;

    private IEnumerable<string> AllSets =>
        Sets.Select(set =>
                set.Replace("$modbus", $"modbus: \"tcp://127.0.0.1:{Modbus.Port}\"", StringComparison.Ordinal)
                    .Replace("$web/", $"{web.Url}", StringComparison.Ordinal)
                    .Replace("$shelly", $"http: \"{Shelly.Url}\", password: {Recipe.Secret}", StringComparison.Ordinal)
                    .Replace("$port", $"{port}", StringComparison.Ordinal)
            )
            .Prepend($"home_assistant={{url: \"{Entities.Url}\", token: {Entities.Token}}}")
            .Prepend("tariff.import={price_per_kwh: 0.3}")
            .Prepend("sensors={house.room_c: {entity: number.c}}")
            .Prepend($"mqtt={{host: 127.0.0.1, port: {port}}}");

    /// <param name="place">An entity, with an attribute after a blank, or coil, register, relay, web or topic.</param>
    public string? Holds(string place) =>
        place.Split(' ') switch
        {
            ["coil"] => $"{Modbus[Table.Coil, 3]}",
            ["register"] => $"{(short)Modbus[Table.Holding, 5]}",
            ["relay"] => Shelly.IsOn(2) ? "on" : "off",
            ["web" or "topic"] => texts[place],
            [var entity, var attribute] => $"{Entities.AttributeOf(entity, attribute)}",
            _ => Entities.StateOf(place),
        };

    public SiteFile Load()
    {
        loaded.Add(SiteFile.Load(Cli.FamilyHouse, AllSets));
        return loaded[^1];
    }

    public Outcome Run(params string[] line) =>
        Cli.Run([.. line, "--site", Cli.FamilyHouse, .. AllSets.SelectMany(set => new[] { "--set", set })]);

    /// <summary>An outside broker, with a device that takes <c>unit/set</c> and reports on <c>unit/state</c>.</summary>
    public async Task StartBrokerAsync()
    {
        var open = new MqttSettings { Port = port };
        broker = new EmbeddedBroker(open, new BrokerAccess(open, "other", []));
        await broker.StartAsync(CancellationToken.None);
        await ConnectDeviceAsync();
    }

    public async Task StopBrokerAsync()
    {
        await (broker?.StopAsync(CancellationToken.None) ?? Task.CompletedTask);
        broker?.Dispose();
        broker = null;
    }

    public async Task ConnectDeviceAsync()
    {
        await device.ConnectAsync();
        await ReportAsync();
        await device.SubscribeAsync("unit/set");
    }

    /// <summary>Opens the devices as the service does. Those that were open are dropped, as by a kill.</summary>
    public void Open()
    {
        Kill();
        var file = Load();
        devices = file.Live.Open(file.Site, StateFolder, saves: true);
    }

    public void Kill()
    {
        devices.ForEach(each => each.Device.Dispose());
        devices = [];
    }

    /// <summary>One cycle of each device.</summary>
    /// <returns>Their troubles.</returns>
    public async Task<List<string>> ApplyAsync(Command command)
    {
        var troubles = new List<string>();
        foreach (var (_, each) in devices)
        {
            try
            {
                await each.ApplyAsync(command, Now, CancellationToken.None);
                await each.ReadAsync(CancellationToken.None);
            }
            catch (DeviceException error)
            {
                troubles.Add(error.Message);
            }
        }

        return troubles;
    }

    public async ValueTask DisposeAsync()
    {
        Kill();
        loaded.ForEach(file => file.Live.HomeAssistant?.Close());
        device.Dispose();
        await StopBrokerAsync();
        Array.ForEach<IDisposable>([web, Shelly, Modbus, Entities, Folder], each => each.Dispose());
    }

    private void Number(string entity, double value, string unit, double min, double max, double step) =>
        Entities.Set(entity, $"{value:0.0}", new { unit_of_measurement = unit, min, max, step });

    private (int, string) Answer(HttpListenerRequest request)
    {
        switch (request.Url!.AbsolutePath)
        {
            case "/state":
                return (200, $$$"""{"unit": {"value": "{{{texts["web"]}}}"}}""");
            case "/set":
                using (var reader = new StreamReader(request.InputStream))
                {
                    var body = reader.ReadToEnd();
                    Sent.Enqueue($"{request.HttpMethod} {request.Url.PathAndQuery} {body}".Trim());
                    texts["web"] = request.QueryString["v"] ?? body;
                    return (200, "");
                }

            default:
                return (401, $"Not for {request.RawUrl}");
        }
    }

    private Task TakeAsync(string topic, string payload)
    {
        texts["topic"] = payload;
        Sent.Enqueue($"{topic} {payload}");
        return ReportAsync();
    }

    private Task ReportAsync() => device.PublishAsync("unit/state", texts["topic"]);
}
