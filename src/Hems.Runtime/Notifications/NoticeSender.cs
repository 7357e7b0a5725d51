using System.Net;
using System.Net.Sockets;
using Hems.Configuration;
using Hems.Model.Sites;
using Hems.Storage;
using NodaTime;

namespace Hems.Runtime.Notifications;

/// <param name="Why">Safe for the log: it has nothing of the address, or of the reply's text.</param>
/// <param name="RetryAfter">As the server asks.</param>
internal sealed record Undelivered(string Why, TimeSpan? RetryAfter = null);

/// <summary>Posts notices to ntfy or a webhook. It follows no redirect, which could take a secret elsewhere.</summary>
internal sealed class NoticeSender(Site site) : IDisposable
{
    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            PooledConnectionLifetime = TimeSpan.Zero,
        }
    )
    {
        Timeout = TimeSpan.FromSeconds(10),
    };

    /// <summary>What the log, the alarms and a test call the target with this index.</summary>
    public static string NameOf(int index) => $"notify {index + 1}";

    /// <returns>For each target its name, and why it has not taken the test message, or null.</returns>
    public static async Task<(string Name, string? Trouble)[]> TestAsync(
        Site site,
        IReadOnlyList<NotifyTarget> targets,
        Instant now,
        CancellationToken cancellation
    )
    {
        using var sender = new NoticeSender(site);
        return await Task.WhenAll(
            targets.Select(
                async (target, index) =>
                    (NameOf(index), (await sender.SendAsync(target, NoticeBody.Test(target, now), cancellation))?.Why)
            )
        );
    }

    /// <returns>Null if the server has taken it.</returns>
    public async Task<Undelivered?> SendAsync(NotifyTarget target, StoredNotice notice, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, target.Url);
        request.Content = new StringContent(
            NoticeBody.Of(notice, site, target).ToJsonString(),
            null,
            "application/json"
        );
        request.Headers.UserAgent.ParseAdd("hems");
        request.Headers.Authorization = target.Token is null ? null : new("Bearer", target.Token);
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            return response.IsSuccessStatusCode
                ? null
                : new(
                    $"it answered with status {(int)response.StatusCode}{Advice(response.StatusCode)}",
                    response.Headers.RetryAfter?.Delta
                );
        }
        catch (Exception error) when (error is HttpRequestException or SocketException)
        {
            return new(
                (error as HttpRequestException)?.HttpRequestError switch
                {
                    HttpRequestError.NameResolutionError =>
                        "its host's name is not found. Check the address and the network",
                    HttpRequestError.SecureConnectionError =>
                        "there is no secure connection. Check its certificate and this clock",
                    _ => "it cannot be reached. Check the address and the network",
                }
            );
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new($"it has not answered in {http.Timeout.TotalSeconds} s");
        }
    }

    public void Dispose() => http.Dispose();

    private static string Advice(HttpStatusCode status) =>
        (int)status switch
        {
            < 400 => ". Give the address that it redirects to",
            401 or 403 => ". Check token",
            429 => ", since it gets too many messages",
            < 500 => ". Check the address",
            _ => "",
        };
}
