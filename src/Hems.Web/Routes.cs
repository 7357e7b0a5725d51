using Hems.Runtime.State;
using Microsoft.AspNetCore.Http;

namespace Hems.Web;

/// <summary>Takes each request through the gate to its answer.</summary>
internal sealed class Routes(Gate gate, Api api, ServiceClock clock)
{
    private readonly WishRates wishRates = new(clock);
    private readonly RateLimit signalRate = new(clock);

    /// <returns>Null when a file of the page has been sent.</returns>
    public async Task<Reply?> AnswerAsync(HttpContext context)
    {
        var (request, path) = (context.Request, context.Request.Path.Value ?? "/");
        var (reads, role) = (
            request.Method is "GET" or "HEAD",
            path.StartsWith("/api/grid/", StringComparison.Ordinal) ? Role.Operator : Role.Resident
        );
        if (gate.Host(request) is { } foreign)
        {
            return foreign;
        }

        if (reads && (path == "/healthz" || await Assets.SendAsync(context, path)))
        {
            return path == "/healthz" ? api.Health() : null;
        }

        return gate.Admit(context, role, changes: !reads, out var flat)
            ?? (
                reads
                    ? await api.ReadAsync(path, request.Query, flat)
                    : await ChangeAsync(request, path, role == Role.Operator ? signalRate : wishRates.Of(flat))
            );
    }

    private async Task<Reply> ChangeAsync(HttpRequest request, string path, RateLimit rate)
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

        using var body = new MemoryStream();
        try
        {
            await request.Body.CopyToAsync(body, RateLimit.MostBytes, request.HttpContext.RequestAborted);
        }
        catch (BadHttpRequestException error)
        {
            return Reply.Refusal(error.StatusCode, $"the payload is cut short, or over {RateLimit.MostBytes} bytes");
        }

        return api.Change(path, body.ToArray());
    }
}
