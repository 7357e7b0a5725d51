using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Controller.Tests.Contract;
using Hems.Drivers;
using Hems.Model.Control;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Testing.Peers;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests.Ocpp;

/// <summary>A site with one car, and its charger in the peer. The driver runs on the test's clock.</summary>
internal sealed class OcppBench : IDisposable
{
    public const string Password = "0123456789abcdef0123";

    private readonly OcppPeer peer;
    private readonly int port = Loopback.FreePort();
    private SiteDevice? device;

    /// <param name="keys">Further ones of the device.</param>
    public OcppBench(OcppPeer peer, string car = "safe_a: 8", string keys = "", DateTimeOffset? start = null)
    {
        this.peer = peer;
        Time = new FakeTimeProvider(start ?? new DateTimeOffset(2026, 3, 2, 18, 0, 0, TimeSpan.Zero));
        var hours = Enumerable.Range(-24, 96).Select(hour => $"{Clock.Now + Duration.FromHours(hour)},5,0\n");
        Folder.Write("weather.csv", $"time,temp_c,ghi_w_m2\n{string.Concat(hours)}");
        Folder.Write("ocpp.secret", $"{Password}\n");
        SitePath = Folder.Write(
            "site.yaml",
            $$"""
            version: 1
            site: {id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin}
            forecast: {weather: {provider: file, path: weather.csv} }
            mqtt: {port: {{Loopback.FreePort()}}, listen: 127.0.0.1}
            cars: [{name: car, {{car}} }]
            ocpp: {listen: "127.0.0.1:{{port}}", password_file: ocpp.secret}
            devices: [{name: wallbox, profile: ocpp, id: {{Id}}, {{keys}} }]
            """
        );
    }

    public TempFolder Folder { get; } = new();

    public FakeTimeProvider Time { get; }

    public ServiceClock Clock => new(Time, Duration.FromSeconds(2));

    public string SitePath { get; }

    public string Id => $"CP{port}";

    public bool IsListening => Loopback.IsListening(port);

    public string State => Folder.Path("state");

    /// <summary>Of the last cycle.</summary>
    public string? Trouble { get; private set; }

    public Dictionary<string, double> Readings { get; private set; } = [];

    /// <param name="options">The peer's, as the inside of a JSON object with single quotes.</param>
    public Task CreateAsync(string options = "")
    {
        var all = JsonNode.Parse($"{{{options.Replace('\'', '"')}}}")!;
        all["url"] = $"ws://127.0.0.1:{port}/ocpp";
        all["password"] = Password;
        all["now"] = Time.GetUtcNow();
        return AskAsync("create", all);
    }

    /// <summary>As a new process. What ran before is killed, without a release.</summary>
    public async Task StartAsync(params string[] sets)
    {
        Kill();
        var file = SiteFile.Load(SitePath, sets);
        device = file.Live.Open(file.Site, State, saves: true, Clock).Single().Device;
        await device.ReadAsync(default);
    }

    /// <summary>Starts the driver, and has the charger dial, boot and take a car.</summary>
    public async Task PlugInAsync(string options = "")
    {
        await StartAsync();
        await CreateAsync(options);
        await AskAsync("connect");
        await AskAsync("boot");
        await AskAsync("plug", true);
    }

    public Task<JsonElement> AskAsync(params object?[] line) => peer.AskAsync([Id, .. line]);

    public Task<JsonElement> TryAsync(params object?[] line) => peer.TryAsync([Id, .. line]);

    public Task<JsonElement> CallAsync(string action, string fields) =>
        AskAsync("call", action, JsonNode.Parse($"{{{fields.Replace('\'', '"')}}}"));

    public Task<ChargerView> TickAsync(double seconds = 0)
    {
        Time.Advance(TimeSpan.FromSeconds(seconds));
        return peer.TickAsync(Id, Time);
    }

    /// <param name="kw">Null is hands off.</param>
    public async Task<ChargerView> SteerAsync(double? kw, int cycles = 1, double secondsEach = 10)
    {
        for (var cycle = 1; ; cycle++)
        {
            await ExchangeAsync(kw);
            var view = await TickAsync(secondsEach);
            if (cycle == cycles)
            {
                return view;
            }
        }
    }

    /// <summary>As the device's loop does.</summary>
    public async Task ExchangeAsync(double? kw)
    {
        Trouble = null;
        try
        {
            await device!.ApplyAsync(
                kw is { } known ? ContractCommands.Car(known) : Command.HandsOff,
                Clock.Now,
                default
            );
        }
        catch (DeviceException error)
        {
            Trouble = error.IsPending ? null : error.Message;
        }

        try
        {
            Readings = await device!.ReadAsync(default);
        }
        catch (DeviceException error)
        {
            Trouble = error.Message;
        }
    }

    public void Kill()
    {
        device?.Dispose();
        device = null;
    }

    public void Dispose()
    {
        Kill();
        Folder.Dispose();
    }
}
