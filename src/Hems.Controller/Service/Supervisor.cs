using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Hems.Configuration;
using Hems.Files;

namespace Hems.Controller.Service;

/// <summary>Home Assistant's supervisor, which gives an add-on its broker, its way to the entities and its page.</summary>
internal sealed class Supervisor(Uri url, string token, int ingressPort = Supervisor.UsualIngressPort)
{
    private const int UsualIngressPort = 8099;
    private const int MostReplyBytes = 65_536;
    private const string Where = "the supervisor";

    /// <summary>Its address in every installation, from which it also passes on requests for the page.</summary>
    private static readonly IPAddress UsualAddress = IPAddress.Parse("172.30.32.2");

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>With any of these under <c>mqtt</c>, the site file has chosen its own broker.</summary>
    private static readonly string[] OwnBroker = ["host", "port", "listen", "username", "resident_", "operator_"];

    private volatile List<(string Key, string Text)> broker = [];

    /// <summary>Null outside an add-on.</summary>
    public static Supervisor? OfProcess { get; } =
        Environment.GetEnvironmentVariable("SUPERVISOR_TOKEN") is [_, ..] token
            ? new(
                Uri.TryCreate(Environment.GetEnvironmentVariable("HEMS_SUPERVISOR_URL"), UriKind.Absolute, out var given)
                    ? given
                    : new Uri("http://supervisor"),
                token,
                ushort.TryParse(Environment.GetEnvironmentVariable("HEMS_INGRESS_PORT"), out var port)
                    ? port
                    : UsualIngressPort
            )
            : null;

    public Ingress Ingress =>
        IPAddress.TryParse(url.Host, out var address)
            ? new(new(IPAddress.IsLoopback(address) ? address : IPAddress.Any, ingressPort), address)
            : new(new(IPAddress.Any, ingressPort), UsualAddress);

    public bool HasBroker => broker.Count > 0 || AskForBroker().Count > 0;

    /// <summary>Why it could not be asked the last time, or null.</summary>
    public string? Trouble { get; private set; }

    /// <summary>Adds what the site file leaves open.</summary>
    public void Complete(YamlNode root)
    {
        if (SectionOf(root, "mqtt") is { } mqtt && !mqtt.Keys.Any(ChoosesBroker))
        {
            AskForBroker().ForEach(each => mqtt.TryAdd(each.Key, new(Where) { Text = each.Text }));
        }

        if (SectionOf(root, "home_assistant") is { Count: 0 } home)
        {
            home["url"] = new(Where) { Text = $"{new Uri(url, "/core")}" };
            home["token"] = new(Where) { Text = token };
        }

        // The page is served even if the file has no keys for it.
        SectionOf(root, "web");
    }

    private static bool ChoosesBroker(string key) =>
        Array.Exists(OwnBroker, start => key.StartsWith(start, StringComparison.Ordinal));

    /// <returns>Null if it holds something else than keys, which reading the file will name.</returns>
    private static OrderedDictionary<string, YamlNode>? SectionOf(YamlNode root, string key)
    {
        if (root.Keys is { } sections && sections.GetValueOrDefault(key) is null or { IsNull: true })
        {
            sections[key] = new YamlNode(Where) { Keys = [] };
        }

        return root.Keys?[key].Keys;
    }

    /// <summary>It refuses if no add-on offers a broker. If it does not answer, its last answer holds.</summary>
    private List<(string Key, string Text)> AskForBroker()
    {
        (string Key, string Field)[] fields =
        [
            ("host", "host"),
            ("port", "port"),
            ("username", "username"),
            ("password", "password"),
            ("tls", "ssl"),
        ];
        using var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false })
        {
            Timeout = Patience,
            MaxResponseContentBufferSize = MostReplyBytes,
        };
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(url, "/services/mqtt"));
        request.Headers.TryAddWithoutValidation("Authorization", $"Bearer {token}");
        try
        {
            using var response = client.Send(request);
            Trouble = null;
            if (response.StatusCode == HttpStatusCode.BadRequest)
            {
                return broker = [];
            }

            using var reply = JsonDocument.Parse(response.EnsureSuccessStatusCode().Content.ReadAsStream());
            var data = reply.RootElement.GetProperty("data");
            return broker =
            [
                .. fields
                    .Select(each => (each.Key, Text: data.TryGetProperty(each.Field, out var value) ? $"{value}" : ""))
                    .Where(each => each.Text != ""),
            ];
        }
        catch (Exception error)
            when (error
                    is HttpRequestException
                        or SocketException
                        or OperationCanceledException
                        or JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
            )
        {
            Trouble = $"Home Assistant's supervisor does not tell its broker: {error.Message} Restart the add-on.";
            return broker;
        }
    }
}
