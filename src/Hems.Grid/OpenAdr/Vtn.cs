using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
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

    /// <summary>The server works, and will not have this request.</summary>
    public bool IsRefusal => (int?)status is >= 400 and < 500 and not (401 or 408 or 429);
}

/// <param name="Troubles">Why some are left out.</param>
internal sealed record EventList(List<JsonElement> Events, List<string> Troubles);

/// <summary>The operator's OpenADR server, with its tokens and pages.</summary>
internal sealed class Vtn(VenSettings settings, HttpClient http, ServiceClock clock)
{
    private const int PageSize = 50;

    /// <summary>Of one list, past ones included.</summary>
    private const int MostListed = 50_000;

    private const int MostTargets = 50;

    private static readonly Duration GrantsHoldFor = Duration.FromMinutes(15);

    private (string Value, Duration Expires)? token;
    private (List<string> Targets, Duration Expires)? granted;

    /// <summary>
    /// A 3.1 server gives an event with targets only to a request that names one, and may then leave out the others.
    /// </summary>
    /// <param name="distanceOf">Events without one are dropped at once, so a long history takes no memory.</param>
    public async Task<EventList> EventsAsync(Func<JsonElement, Duration?> distanceOf, CancellationToken cancellation)
    {
        var program = settings.ProgramId is { } id ? $"programID={Uri.EscapeDataString(id)}&" : "";
        var troubles = new List<string>();
        string[] queries = [program];
        if (settings.Is31)
        {
            var targets = (await TargetsAsync(cancellation)).Select(target =>
                $"targets={Uri.EscapeDataString(target)}&"
            );
            queries = [$"{program}active=true&{string.Concat(targets)}", $"{program}active=true&"];
        }

        var nearest = new NearestEvents();
        foreach (var query in queries)
        {
            await foreach (var json in ListAsync($"events?{query}", troubles, cancellation))
            {
                if (distanceOf(json) is { } distance)
                {
                    nearest.Add(json, distance);
                }
            }
        }

        if (nearest.LacksSome)
        {
            troubles.Add(
                $"it has over {NearestEvents.Most} present or future events, or {NearestEvents.MostMegabytes} MB of "
                    + "them, and only the nearest are followed. Set program_id"
            );
        }

        return new(nearest.All, troubles);
    }

    public Task ReportAsync(JsonObject report, CancellationToken cancellation) =>
        CallAsync(HttpMethod.Post, "reports", report, cancellation);

    /// <summary>JSON can hold broken UTF-8 and half a surrogate pair, which throw only when they are read.</summary>
    private static bool IsText(JsonElement json)
    {
        try
        {
            return json.ValueKind switch
            {
                JsonValueKind.Object => json.EnumerateObject()
                    .All(field => field.Name is not null && IsText(field.Value)),
                JsonValueKind.Array => json.EnumerateArray().All(IsText),
                JsonValueKind.String => json.GetString() is not null,
                _ => true,
            };
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    private static string Advice(HttpStatusCode status) =>
        status is >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests
            ? "If this stays, tell its operator"
            : "Check url, token_url, version and the client's id and secret";

    private static string? Text(JsonElement reply, string name) =>
        reply.ValueKind == JsonValueKind.Object && reply.TryGetProperty(name, out var value) ? value.ToString() : null;

    /// <summary>
    /// Ours by the site file, and those that the operator has granted to this client and its resources.
    /// </summary>
    private async Task<IEnumerable<string>> TargetsAsync(CancellationToken cancellation)
    {
        if (!(clock.Steady < granted?.Expires))
        {
            var (found, holdFor) = (new List<string>(), GrantsHoldFor);

            // A failed sign-in must not pass for a server that keeps its grants to itself.
            _ = settings.ClientId is null ? null : await TokenAsync(cancellation);

            // Without a sign-in the server cannot tell which of them are ours.
            foreach (var path in settings.ClientId is null ? [] : (string[])["vens", "resources"])
            {
                try
                {
                    var page = await CallAsync(HttpMethod.Get, $"{path}?limit={PageSize}", null, cancellation);
                    found.AddRange(
                        page.ValueKind == JsonValueKind.Array
                            ? page.EnumerateArray().Where(IsText).SelectMany(VtnEvent.TargetsOf)
                            : []
                    );
                }
                catch (VtnException error) when (error.IsRefusal)
                {
                    // Not every server lets a client read them.
                }
                catch (VtnException error) when (error.Status is not null)
                {
                    // The events may be there all the same. The next poll asks again.
                    found.AddRange(granted?.Targets ?? []);
                    holdFor = Duration.Zero;
                }
            }

            granted = ([.. found.Distinct().Where(target => target.Length is > 0 and <= 128)], clock.Steady + holdFor);
        }

        return settings.Targets.Prepend(settings.Name).Union(granted!.Value.Targets).Take(MostTargets);
    }

    /// <summary>Each object once. A server that ignores <c>skip</c> is not asked for ever.</summary>
    private async IAsyncEnumerable<JsonElement> ListAsync(
        string query,
        List<string> troubles,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var seen = new HashSet<string>();
        for (var skip = 0; skip < MostListed; skip += PageSize)
        {
            var page = await CallAsync(HttpMethod.Get, $"{query}skip={skip}&limit={PageSize}", null, cancellation);
            if (page.ValueKind != JsonValueKind.Array)
            {
                throw new VtnException("its events are not a list");
            }

            var before = seen.Count;
            foreach (var json in page.EnumerateArray())
            {
                if (!IsText(json) || VtnEvent.IdOf(json) is not { } id)
                {
                    troubles.Add("an event has no id, or text that is not Unicode, and is ignored");
                }
                else if (seen.Add(id))
                {
                    yield return json;
                }
            }

            if (page.GetArrayLength() != PageSize)
            {
                yield break;
            }

            if (seen.Count == before)
            {
                break;
            }
        }

        troubles.Add($"its list of events does not end, and only {seen.Count} are read. Set program_id");
    }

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
        if (settings.TokenUrl is not null || !settings.Is31)
        {
            return settings.TokenUrl ?? new Uri(settings.Url, "auth/token");
        }

        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(settings.Url, "auth/server"));
        return
            Text(await SendAsync(request, cancellation), "tokenURL") is { } text
            && Uri.TryCreate(settings.Url, text, out var url)
            && VenSettings.IsSafe(url)
            ? url
            : throw new VtnException("it names no https address for tokens. Set token_url, or version: 3.0");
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
                        + $"{(int)response.StatusCode}. {Advice(response.StatusCode)}",
                    response.StatusCode
                )
                : JsonElement.Parse(
                    body.Length == 0 && request.Method == HttpMethod.Post ? "{}"u8 : body,
                    new JsonDocumentOptions { MaxDepth = 16 }
                );
        }
        catch (Exception error)
            when (error is HttpRequestException or SocketException or IOException or InvalidDataException or JsonException
                || (error is OperationCanceledException && !cancellation.IsCancellationRequested)
            )
        {
            throw new VtnException(
                error switch
                {
                    JsonException => "its reply is not JSON",
                    OperationCanceledException => "it does not answer in time",
                    _ => $"the request has failed: {error.GetBaseException().Message.TrimEnd('.')}",
                }
            );
        }
    }
}
