using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>Its message is safe for the log.</summary>
internal sealed class VtnException(string message, HttpStatusCode? status = null) : Exception(message)
{
    public HttpStatusCode? Status => status;
}

/// <summary>The operator's OpenADR server, with its tokens and pages.</summary>
internal sealed class Vtn(VenSettings settings, HttpClient http, ServiceClock clock)
{
    private const int PageSize = 50;
    private const int MostEvents = 500;

    private (string Value, Duration Expires)? token;

    public async Task<List<JsonElement>> EventsAsync(CancellationToken cancellation)
    {
        var (events, program) = (
            new List<JsonElement>(),
            settings.ProgramId is { } id ? $"programID={Uri.EscapeDataString(id)}&" : ""
        );
        for (var skip = 0; events.Count == skip; skip += PageSize)
        {
            var page = await CallAsync(
                HttpMethod.Get,
                $"events?{program}skip={skip}&limit={PageSize}",
                null,
                cancellation
            );
            events.AddRange(
                page.ValueKind != JsonValueKind.Array ? throw new VtnException("its events are not a list")
                : skip >= MostEvents && page.GetArrayLength() > 0
                    ? throw new VtnException($"it has over {MostEvents} events. Set program_id")
                : page.EnumerateArray()
            );
        }

        return events;
    }

    public Task ReportAsync(JsonObject report, CancellationToken cancellation) =>
        CallAsync(HttpMethod.Post, "reports", report, cancellation);

    private static string? Text(JsonElement reply, string name) =>
        reply.ValueKind == JsonValueKind.Object && reply.TryGetProperty(name, out var value) ? value.ToString() : null;

    private async Task<JsonElement> CallAsync(
        HttpMethod method,
        string path,
        JsonObject? body,
        CancellationToken cancellation
    )
    {
        for (var fresh = false; ; fresh = true)
        {
            using var request = new HttpRequestMessage(method, new Uri(settings.Url, path));
            request.Content = body is null ? null : new StringContent(body.ToJsonString(), null, "application/json");
            request.Headers.Authorization = settings.ClientId is null
                ? null
                : new("Bearer", await TokenAsync(cancellation));
            try
            {
                return await SendAsync(request, cancellation);
            }
            catch (VtnException error)
                when (error.Status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden && !fresh)
            {
                token = null;
            }
        }
    }

    private async Task<string> TokenAsync(CancellationToken cancellation)
    {
        if (token is { } known && clock.Steady < known.Expires)
        {
            return known.Value;
        }

        using var request = new HttpRequestMessage(HttpMethod.Post, await TokenUrlAsync(cancellation));
        KeyValuePair<string, string?>[] form =
        [
            new("grant_type", "client_credentials"),
            new("client_id", settings.ClientId),
            new("client_secret", settings.ClientSecret),
            new("scope", settings.Scope),
        ];
        request.Content = new FormUrlEncodedContent(form.Where(field => field.Value is not null)!);
        var reply = await SendAsync(request, cancellation);
        var value =
            Text(reply, "access_token") is { Length: > 0 } text && text.All(c => c is > ' ' and <= '~')
                ? text
                : throw new VtnException("it gave no token");
        var seconds = Math.Clamp(Files.Typed.Number(Text(reply, "expires_in")) ?? 3600, 0, NodaConstants.SecondsPerDay);
        return (token = (value, clock.Steady + Duration.FromSeconds(0.9 * seconds))).Value.Value;
    }

    private async Task<Uri> TokenUrlAsync(CancellationToken cancellation)
    {
        if (!settings.Is31)
        {
            return new Uri(settings.Url, "auth/token");
        }

        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(settings.Url, "auth/server"));
        return
            Text(await SendAsync(request, cancellation), "tokenURL") is { } text
            && Uri.TryCreate(settings.Url, text, out var url)
            && VenSettings.IsSafe(url)
            ? url
            : throw new VtnException("it names no https address for tokens. Is it of version 3.0?");
    }

    private async Task<JsonElement> SendAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        try
        {
            using var response = await http.SendAsync(request, cancellation);
            var body = await response.Content.ReadAsByteArrayAsync(cancellation);
            return !response.IsSuccessStatusCode
                ? throw new VtnException(
                    $"it answered {request.Method} {request.RequestUri!.Segments[^1]} with status "
                        + $"{(int)response.StatusCode}. Check url, version and the client's id and secret",
                    response.StatusCode
                )
                : JsonElement.Parse(
                    body.Length == 0 && request.Method == HttpMethod.Post ? "{}"u8 : body,
                    new JsonDocumentOptions { MaxDepth = 16 }
                );
        }
        catch (Exception error)
            when (error is HttpRequestException or IOException or InvalidDataException or JsonException
                || (error is OperationCanceledException && !cancellation.IsCancellationRequested)
            )
        {
            throw new VtnException(error is JsonException ? "its reply is not JSON" : error.Message);
        }
    }
}
