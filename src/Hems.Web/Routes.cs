using Hems.Runtime.State;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Hems.Web;

/// <summary>Takes each request through the gate to its answer.</summary>
/// <param name="api">Null while only the installer's page is served.</param>
internal sealed class Routes(Gate gate, Api? api, ServiceClock clock)
{
    private static readonly Reply NoService = Reply.Refusal(503, "the service is being set up");

    private readonly WishRates wishRates = new(clock);
    private readonly RateLimit signalRate = new(clock);
    private readonly RateLimit installerRate = new(clock);

    public Gate Gate => gate;

    public bool HasService => api is not null;

    public InstallerRoutes Installer { get; } = new();

    /// <returns>Null when a file of the page has been sent.</returns>
    public async Task<Reply?> AnswerAsync(HttpContext context)
    {
        var (request, path) = (context.Request, context.Request.Path.Value ?? "/");
        var reads = request.Method is "GET" or "HEAD";
        if (gate.Host(request) is { } foreign)
        {
            return foreign;
        }

        if (reads && (path == "/installer" || (path == "/" && api is null)))
        {
            return Reply.Redirect("installer/");
        }

        if (reads && (path == "/healthz" || await Assets.SendAsync(context, path)))
        {
            return path == "/healthz" ? api?.Health() ?? NoService : null;
        }

        if (path.StartsWith(InstallerRoutes.Prefix, StringComparison.Ordinal))
        {
            return gate.Admit(context, Role.Installer, changes: !reads, out _)
                ?? await ForInstallerAsync(context, reads);
        }

        if (api is null)
        {
            return NoService;
        }

        var role = path.StartsWith("/api/grid/", StringComparison.Ordinal) ? Role.Operator : Role.Resident;
        if (gate.Admit(context, role, changes: !reads, out var flat) is { } refusal)
        {
            return refusal;
        }

        var rate = role == Role.Operator ? signalRate : wishRates.Of(flat);
        Task<Reply> Change(byte[] body) => Task.FromResult(api.Change(path, body, request.Headers.IfMatch));
        return reads
            ? await api.ReadAsync(path, request.Query, flat)
            : await ChangeAsync(request, rate, RateLimit.MostBytes, Change);
    }

    private static async Task<Reply> ChangeAsync(
        HttpRequest request,
        RateLimit rate,
        int mostBytes,
        Func<byte[], Task<Reply>> change
    )
    {
        if (request.Method != "PUT")
        {
            return Reply.Refusal(405, "read with GET, and change with PUT") with
            {
                Header = ("Allow", "GET, HEAD, PUT"),
            };
        }

        if (rate.Excess() > 0)
        {
            return Reply.Refusal(429, $"over {RateLimit.MostPerSecond} changes a second") with
            {
                Header = ("Retry-After", "1"),
            };
        }

        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            mostBytes;
        using var body = new MemoryStream();
        try
        {
            await request.Body.CopyToAsync(body, RateLimit.MostBytes, request.HttpContext.RequestAborted);
        }
        catch (BadHttpRequestException error)
        {
            return Reply.Refusal(error.StatusCode, $"the payload is cut short, or over {mostBytes} bytes");
        }

        return await change(body.ToArray());
    }

    private Task<Reply> ForInstallerAsync(HttpContext context, bool reads)
    {
        var name = context.Request.Path.Value![InstallerRoutes.Prefix.Length..];
        var from = gate.IsIngress(context) ? "Home Assistant" : $"{context.Connection.RemoteIpAddress}";
        Task<Reply> AnswerTo(byte[] body) =>
            Installer.AnswerAsync(reads ? "GET" : "PUT", name, new(context.Request.Query, body, from));
        return reads ? AnswerTo([]) : ChangeAsync(context.Request, installerRate, InstallerRoutes.MostBytes, AnswerTo);
    }
}
