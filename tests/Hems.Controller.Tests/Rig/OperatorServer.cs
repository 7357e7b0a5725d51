using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Hems.Controller.Tests.Rig;

/// <summary>An OpenADR server (VTN) of version 3.0 or 3.1, with the specification's tokens, pages and errors.</summary>
internal sealed class OperatorServer : IAsyncDisposable
{
    public const string Secret = "s3cret & more";

    private readonly WebApplication app;
    private readonly bool is31;

    public OperatorServer(string version)
    {
        is31 = version == "3.1";
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(async context =>
        {
            (context.Response.StatusCode, var body) = await AnswerAsync(context.Request);
            await context.Response.WriteAsync(body);
        });
    }

    public string Url => $"{app.Urls.First()}/vtn";

    public IReadOnlyList<string> Events { get; set; } = [];

    public ConcurrentQueue<JsonElement> Reports { get; } = [];

    /// <summary>Changing it revokes the one that is out.</summary>
    public string Token { get; set; } = "first";

    public bool IsDown { get; set; }

    public Task StartAsync() => app.StartAsync();

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static (int, string) Problem(int status) => (status, $$"""{"title": "refused", "status": {{status}}}""");

    private async Task<(int, string)> AnswerAsync(HttpRequest request)
    {
        switch (request.Method, request.Path.Value, is31)
        {
            case var _ when IsDown:
                return Problem(503);
            case ("GET", "/vtn/auth/server", true):
                return (200, $$"""{"tokenURL": "{{app.Urls.First()}}/oauth"}""");
            case ("POST", "/oauth", true) or ("POST", "/vtn/auth/token", false):
                var form = await request.ReadFormAsync();
                return
                    form["grant_type"] == "client_credentials"
                    && form["client_id"] == "ven"
                    && form["client_secret"] == Secret
                    ? (200, $$"""{"access_token": "{{Token}}", "token_type": "Bearer", "expires_in": 3600}""")
                    : (400, """{"error": "invalid_client"}""");
            case var _ when request.Headers.Authorization != $"Bearer {Token}":
                return Problem(401);
            case ("GET", "/vtn/events", _):
                int Number(string name) => int.TryParse(request.Query[name], out var value) ? value : 0;
                return Number("limit") > 50
                    ? Problem(400)
                    : (200, $"[{string.Join(',', Events.Skip(Number("skip")).Take(Number("limit")))}]");
            case ("POST", "/vtn/reports", _):
                var report = await JsonSerializer.DeserializeAsync<JsonElement>(request.Body);
                if (report.TryGetProperty("programID", out _) == is31 || !report.TryGetProperty("clientName", out _))
                {
                    return Problem(400);
                }

                Reports.Enqueue(report);
                return (201, report.ToString());
            default:
                return Problem(404);
        }
    }
}
