using System.Net.Sockets;
using System.Text.Json;
using System.Text.RegularExpressions;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Setup;

/// <summary>An empty machine with a real <c>hems</c> process, whose whole world is on loopback.</summary>
internal sealed class Machine : IDisposable
{
    private readonly WebServer forecasts = WebServer.SteadyForecasts();
    private readonly HttpClient http = new() { DefaultRequestHeaders = { ConnectionClose = true } };
    private ChildProcess? hems;

    public TempFolder Folder { get; } = new();

    public int Port { get; } = Loopback.FreePort();

    public string Site => Folder.Path("etc/site.yaml");

    public string State => Folder.Path("state");

    public string Page => $"http://127.0.0.1:{Port}";

    public ChildProcess Hems => hems!;

    /// <summary>As in <c>NAME=value</c>.</summary>
    public List<string> Variables { get; } = [];

    public int BrokerPort { get; } = Loopback.FreePort();

    /// <summary>Keeps the embedded broker on loopback.</summary>
    public List<string> BrokerKeys => field ??= [$"mqtt.port={BrokerPort}", "mqtt.listen=127.0.0.1"];

    public string[] Options =>
        [
            .. $"--site {Site} --state-dir {State}".Split(' '),
            .. BrokerKeys
                .Append($"forecast.weather.url={forecasts.Url}")
                .Append($"forecast.prices={{zone: DE-LU, url: \"{forecasts.Url}\"}}")
                .SelectMany(key => new[] { "--set", key }),
        ];

    public string Link => Regex.Match(string.Join('\n', Hems.Output), @"http://\S+#token=\w+").Value;

    public string? Token { get; set; }

    public string Secret(string name) => File.ReadAllText(Folder.Path($"etc/{name}.secret")).Trim();

    public Machine Start(params string[] command)
    {
        hems = new ChildProcess(
            "env",
            [
                .. Variables,
                LiveHome.Program,
                .. command is [] ? ["setup"] : command,
                .. Options,
                $"--listen=127.0.0.1:{Port}",
            ]
        );
        Loopback.AwaitServer(Port, hems);
        Eventually.True(() => hems.Output.Count > 0, () => hems.Errors);
        Token = Link.Split("#token=")[^1];
        return this;
    }

    /// <returns>Status 0 while nothing listens.</returns>
    public (int Status, string Body) Send(string path, object? body, string? token)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Put, Page + path);
        request.Content = body is null ? null : new StringContent(body as string ?? JsonSerializer.Serialize(body));
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        try
        {
            using var response = http.Send(request);
            return ((int)response.StatusCode, new StreamReader(response.Content.ReadAsStream()).ReadToEnd());
        }
        catch (Exception error) when (error is HttpRequestException or SocketException)
        {
            return (0, "");
        }
    }

    public JsonElement Ask(string route, object? body = null)
    {
        var (status, text) = Send($"/api/installer/{route}", body, Token);
        Assert.True(status == 200, $"{route}: {status} {text}\n{Hems.Errors}");
        return JsonElement.Parse(text);
    }

    public void AwaitStatus(string text) =>
        Eventually.True(
            () => Send("/api/installer/status", null, Token).Body.Contains(text, StringComparison.Ordinal),
            () => $"The status never has {text}: {Send("/api/installer/status", null, Token)}\n{Hems.Errors}"
        );

    public JsonElement Change(string route, Dictionary<string, string> answers, string phase = "running")
    {
        var saved = Ask(route, new { answers, revision = $"{Ask("status").GetProperty("revision")}" });
        Token = $"{saved.GetProperty("token")}";
        AwaitStatus($"\"phase\":\"{phase}\"");
        return saved;
    }

    public void Dispose()
    {
        hems?.Dispose();
        http.Dispose();
        forecasts.Dispose();
        Folder.Dispose();
    }
}
