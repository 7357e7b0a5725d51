using System.Text.Json;
using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Model.Control;
using Hems.Runtime.State;
using Hems.Testing.Peers;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>
/// An example site under the running service, on a clock of the test's. One pymodbus server holds its meters, which
/// stay as the test sets them, and its relays and setpoints.
/// </summary>
internal sealed class WiredSite : IAsyncDisposable
{
    public const string Caretaker = "caretaker-0123456789";

    /// <summary>Holding registers of the plant, and those from 10 on are free for outputs.</summary>
    public const int HeatingFlow = 0;
    public const int CoolingFlow = 1;

    private static readonly Duration Cycle = Duration.FromMinutes(5);

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly FakeTimeProvider time;
    private readonly List<string> meters;
    private PacedService? service;

    /// <param name="outdoorC">The day's mean. The sun shines, and the dew point is 10 K lower.</param>
    public WiredSite(string example, Instant start, double outdoorC, Dictionary<string, double> readings)
    {
        (time, meters) = (new(start.ToDateTimeOffset()), [.. readings.Keys]);
        Plant = new PymodbusDevice(
            1,
            new()
            {
                ["input"] = meters.Index().ToDictionary(meter => meter.Index, meter => Word(readings[meter.Item])),
                ["holding"] = Enumerable.Range(0, 16).ToDictionary(register => register, _ => 0),
                ["coil"] = Enumerable.Range(0, 32).ToDictionary(coil => coil, _ => 0),
            }
        );
        Directory.CreateDirectory(Folder.Path("profiles"));
        Folder.Write("profiles/plant.yaml", Profile());
        var hours = Enumerable.Range(-24, 120).Select(hour => start + Duration.FromHours(hour));
        string Row(Instant at) =>
            $"{at},{outdoorC + (6 * (Day.Light(at.InUtc().Hour) - 0.3)):0.0},"
            + $"{(outdoorC > 15 ? 800 : 150) * Day.Light(at.InUtc().Hour):0},{outdoorC - 10}\n";
        Folder.Write("weather.csv", $"time,temp_c,ghi_w_m2,dew_point_c\n{string.Concat(hours.Select(Row))}");
        SitePath = Folder.Write("site.yaml", File.ReadAllText(Repository.File($"config/{example}.yaml")));
        Sets =
        [
            "forecast={weather: {provider: file, path: weather.csv}}",
            $"devices={{profile: plant, {Modbus}}}",
            $"mqtt={{port: {BrokerPort}, listen: 127.0.0.1, resident_password: {Caretaker}}}",
            $"web={{listen: \"127.0.0.1:{WebPort}\", resident_token: {Caretaker}}}",
        ];
    }

    public TempFolder Folder { get; } = new();

    public PymodbusDevice Plant { get; }

    public int BrokerPort { get; } = Loopback.FreePort();

    public int WebPort { get; } = Loopback.FreePort();

    public string SitePath { get; }

    /// <summary>Changes to the example.</summary>
    public List<string> Sets { get; }

    public string Modbus => $"modbus: \"{Plant.Address}\"";

    public PacedService Service => service!;

    public SiteState Shared => Service.Shared;

    public Command Command => Shared.Latest!.Cycle.Command;

    public async Task StartAsync()
    {
        var file = SiteFile.Load(SitePath, Sets);
        Assert.Null(SiteReview.Obstacle(file)?.Message);
        service = new(ServiceHost.Build(file, Folder.Path("state"), new ServiceClock(time, Cycle), LogLevel.None));
        await service.StartAsync();
        await service.UntilAsync(() => Loopback.IsListening(WebPort));
        await service.SettleAsync();
    }

    /// <summary>As SIGTERM does.</summary>
    public async Task StopAsync()
    {
        await (service?.DisposeAsync() ?? default);
        service = null;
    }

    public void Measure(string reading, double value) => Plant["input", meters.IndexOf(reading)] = Word(value);

    public async Task PassAsync(int minutes)
    {
        for (var left = minutes; left > 0; left -= (int)Cycle.TotalMinutes)
        {
            await Service.RereadAsync();
            time.Advance(Cycle.ToTimeSpan());
            await Service.SettleAsync();
        }
    }

    public Mosquitto Client(string user, string password, params string[] more) =>
        new(BrokerPort, ["-u", user, "-P", password, .. more]);

    public Task<Browser> BrowseAsync(string token, int width) =>
        Browser.OpenAsync($"http://127.0.0.1:{WebPort}/#token={token}", width, 800);

    public Outcome Run(string command, params string[] more) =>
        Cli.Run([command, "--site", SitePath, .. Sets.SelectMany(set => new[] { "--set", set }), .. more]);

    public async Task<(int Status, string Body)> SendAsync(string? token, string path, string? body = null)
    {
        using var request = new HttpRequestMessage(
            body is null ? HttpMethod.Get : HttpMethod.Put,
            $"http://127.0.0.1:{WebPort}{path}"
        );
        request.Content = body is null ? null : new StringContent(body);
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        using var response = await http.SendAsync(request);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task<JsonElement> ReadAsync(string path, string token = Caretaker) =>
        JsonElement.Parse((await SendAsync(token, path)).Body);

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        http.Dispose();
        Plant.Dispose();
        Folder.Dispose();
    }

    private static int Word(double value) => (ushort)(short)Math.Round(100 * value);

    private string Profile() =>
        $$"""
            timeout_seconds: 20
            readings:
            {{string.Concat(meters.Select((name, i) => $"  {name}: {{input: {i}, type: s16, scale: 0.01}}\n"))}}
            settings:
              heating_c: {holding: {{HeatingFlow}}, scale: 0.1, release: 0}
              cooling_c: {holding: {{CoolingFlow}}, scale: 0.1, release: 0}
              limit_kw: {holding: 2, scale: 0.01, release: 0}
            intents:
              space-heat: {heating_c: value}
              space-rest: {heating_c: 15}
              space-cool: {cooling_c: value}
              power-limit: {limit_kw: value}
              cool-power: {limit_kw: value}
            """;
}
