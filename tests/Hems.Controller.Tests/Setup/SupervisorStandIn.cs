using System.Net;
using System.Net.Sockets;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Setup;

/// <summary>
/// The supervisor's services, and Home Assistant's frontend with an add-on in a frame. As the real ingress does, it
/// takes its path off a request, and passes on the browser's headers, the host among them.
/// </summary>
internal sealed class SupervisorStandIn : IDisposable
{
    public const string Token = "supervisor-token-0123456789";

    private const string IngressPath = "/api/hassio_ingress/Zk3x9";

    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false });
    private readonly WebServer services;
    private readonly WebServer frontend;

    /// <param name="brokerPort">Null if no add-on offers a broker.</param>
    public SupervisorStandIn(int? brokerPort)
    {
        var broker =
            $$"""
            {"addon": "core_mosquitto", "host": "127.0.0.1", "port": {{brokerPort}}, "ssl": false,
              "protocol": "3.1.1", "username": "addons", "password": "broker-password"}
            """;
        services = new(
            (request, _) =>
                request.Headers["Authorization"] != $"Bearer {Token}" ? (401, "401: Unauthorized")
                : request.Url!.AbsolutePath != "/services/mqtt" ? (404, "")
                : brokerPort is null ? (400, """{"result": "error", "message": "Service not enabled"}""")
                : (200, $$"""{"result": "ok", "data": {{broker}}}""")
        );
        frontend = new(Serve);
    }

    public Uri Url => services.Url;

    public Uri Frontend => frontend.Url;

    public int IngressPort { get; } = Loopback.FreePort();

    public string[] Variables =>
        [$"SUPERVISOR_TOKEN={Token}", $"HEMS_SUPERVISOR_URL={Url}", $"HEMS_INGRESS_PORT={IngressPort}"];

    public void Dispose()
    {
        services.Dispose();
        frontend.Dispose();
        http.Dispose();
    }

    private (int, string) Serve(HttpListenerRequest request, HttpListenerResponse response)
    {
        if (!request.RawUrl!.StartsWith($"{IngressPath}/", StringComparison.Ordinal))
        {
            response.ContentType = "text/html";
            return (request.RawUrl == "/" ? 200 : 404, $"<!doctype html><iframe src=\"{IngressPath}/\"></iframe>");
        }

        using var passed = new HttpRequestMessage(
            new HttpMethod(request.HttpMethod),
            $"http://127.0.0.1:{IngressPort}{request.RawUrl[IngressPath.Length..]}"
        );
        passed.Content = request.HasEntityBody
            ? new StringContent(new StreamReader(request.InputStream).ReadToEnd())
            : null;
        Array.ForEach(
            request.Headers.AllKeys,
            name => passed.Headers.TryAddWithoutValidation(name!, request.Headers[name])
        );
        passed.Headers.Add("X-Ingress-Path", IngressPath);
        passed.Headers.Add("X-Forwarded-For", "127.0.0.1");
        try
        {
            using var reply = http.Send(passed);
            response.ContentType = reply.Content.Headers.ContentType?.ToString();
            foreach (
                var (name, values) in reply.Headers.NonValidated.Where(header =>
                    header.Key is "Location" or "Content-Security-Policy"
                )
            )
            {
                response.Headers[name] = $"{values}";
            }

            return ((int)reply.StatusCode, new StreamReader(reply.Content.ReadAsStream()).ReadToEnd());
        }
        catch (Exception error) when (error is HttpRequestException or SocketException)
        {
            return (502, "502: Bad Gateway");
        }
    }
}
