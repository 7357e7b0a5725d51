using System.Text.Json;

namespace Hems.Testing.Peers;

/// <summary>
/// The family house for a real <c>hems run</c> process, with independent programs as its whole world.
/// </summary>
public sealed class LiveHome : IDisposable
{
    public const string Prefix = "hems/family-house/";

    private readonly TempFolder folder = new();
    private ChildProcess? service;

    public Mosquitto Broker { get; } = new(Loopback.FreePort());

    public PymodbusDevice Pump { get; set; } = PymodbusDevice.Luxtronik();

    public PymodbusDevice Inverter { get; } = PymodbusDevice.Kostal();

    public PymodbusDevice Relays { get; } = PymodbusDevice.Relays();

    public WebServer Forecasts { get; } = WebServer.SteadyForecasts();

    public string SitePath { get; private set; } = "";

    public string StateFolder => folder.Path("state");

    /// <summary>As in <c>NAME=value</c>, for the service.</summary>
    public IList<string> Variables { get; } = [];

    /// <summary>The packaged program that <c>HEMS_PROGRAM</c> names, if it does.</summary>
    public static string? Packaged { get; } = Environment.GetEnvironmentVariable("HEMS_PROGRAM");

    /// <summary>The program that was built from source along with the tests.</summary>
    public static string Built { get; } = Path.Combine(AppContext.BaseDirectory, "hems");

    public static string Program { get; } = Packaged ?? Built;

    public ChildProcess Service => service!;

    /// <summary>The last <c>state</c> message, or an empty object.</summary>
    public JsonElement State => JsonElement.Parse(Broker.Seen($"{Prefix}state") is [.., var last] ? last : "{}");

    /// <summary>A service that is still running is killed first.</summary>
    public void Start(params string[] assignments)
    {
        SitePath = folder.Write(
            "site.yaml",
            File.ReadAllText(Repository.File("config/family-house.yaml"))
                + $$"""
                forecast:
                  weather: {provider: open-meteo, url: "{{Forecasts.Url}}"}
                  prices: {provider: energy-charts, zone: DE-LU, url: "{{Forecasts.Url}}"}
                mqtt: {host: 127.0.0.1, port: {{Broker.Port}}}
                devices:
                  - {name: pump, profile: luxtronik, modbus: "{{Pump.Address}}"}
                  - {name: inverter, profile: kostal-plenticore, modbus: "{{Inverter.Address}}"}
                  - {name: relays, profile: waveshare-relay, modbus: "{{Relays.Address}}", sg_ready: [2, 3]}
                sensors:
                  house.room_c: {mqtt: zigbee2mqtt/living, field: temperature}
                """
        );
        service?.Dispose();
        service = new ChildProcess(
            "env",
            [
                .. Variables,
                Program,
                "run",
                "--site",
                SitePath,
                "--state-dir",
                StateFolder,
                .. assignments.SelectMany(set => new[] { "--set", set }),
            ]
        );
    }

    /// <returns>The assignments with which the service asks both providers over TLS.</returns>
    public string[] SecureProviders(Authority authority)
    {
        Variables.Add(authority.Variable);
        return
        [
            $"forecast.weather.url={authority.Secure(Forecasts.Url)}",
            $"forecast.prices.url={authority.Secure(Forecasts.Url)}",
        ];
    }

    public void ReportRoom(string temperature) =>
        Broker.Publish("zigbee2mqtt/living", $$"""{"temperature": {{temperature}}, "humidity": 48}""", retained: true);

    public void Await(string what, Func<bool> holds) =>
        Eventually.True(holds, () => $"Never: {what}\n{State}\n{service?.Errors}");

    public void AwaitState(string key, string value) =>
        Await($"{key} is {value}", () =>
            State.TryGetProperty(key, out var found) && found.ToString().Contains(value, StringComparison.Ordinal)
        );

    public void Dispose()
    {
        foreach (var part in new IDisposable?[] { service, Broker, Pump, Inverter, Relays, Forecasts, folder })
        {
            part?.Dispose();
        }
    }
}
