using System.Net;
using Hems.Configuration;
using Hems.Files;
using Hems.Model;
using Hems.Runtime.State;
using Microsoft.AspNetCore.Http;
using NodaTime;

namespace Hems.Web;

internal enum Role
{
    Resident,
    Operator,
    Installer,
}

/// <summary>Decides who is let in. Each method returns the refusal, or null.</summary>
internal sealed class Gate(WebSettings settings, IReadOnlyList<FlatAccount> accounts, ServiceClock clock)
{
    private const int FreeFailures = 5;
    private const int MostAddresses = 1024;

    private static readonly Duration LongestWait = Duration.FromMinutes(5);
    private static readonly Duration Forgiven = Duration.FromHours(1);

    private readonly Lock counting = new();
    private readonly Dictionary<IPAddress, (int Count, Duration Last)> failures = [];
    private readonly HashSet<string> names = new(
        ["localhost", Environment.MachineName, $"{Environment.MachineName}.local", .. settings.Hosts],
        StringComparer.OrdinalIgnoreCase
    );

    public SetupToken? Setup { get; set; }

    /// <summary>Whether Home Assistant's port has taken the request.</summary>
    public bool IsIngress(HttpContext context) => context.Connection.LocalPort == settings.Ingress?.Listen.Port;

    /// <summary>A foreign name that resolves to us is how another site's script would get in. An address cannot be such a name.</summary>
    public Reply? Host(HttpRequest request)
    {
        if (IsIngress(request.HttpContext))
        {
            return settings.Ingress!.Proxy.Equals(request.HttpContext.Connection.RemoteIpAddress)
                ? null
                : Reply.Refusal(403, "this port is Home Assistant's. Open the page from there");
        }

        return names.Contains(request.Host.Host.TrimEnd('.')) || IPAddress.TryParse(request.Host.Host, out _)
            ? null
            : Reply.Refusal(403, "this host name is not known. Add it to web.hosts, or use the IP address");
    }

    /// <param name="flat">The only zone that the request may reach, if it comes with a flat's token.</param>
    public Reply? Admit(HttpContext context, Role needed, bool changes, out string? flat)
    {
        flat = null;
        var headers = context.Request.Headers;
        if (IsFromAnotherSite(context))
        {
            return Reply.Refusal(403, "requests from other sites are refused");
        }

        if (headers.Authorization.Count == 0)
        {
            // What a proxy on this machine hands on has come from elsewhere. Not every proxy says so, and
            // flats must not depend on that.
            var local =
                IPAddress.IsLoopback(settings.Listen.Address)
                && accounts.Count == 0
                && !headers.ContainsKey("X-Forwarded-For")
                && !headers.ContainsKey("Forwarded");
            var isSignedIn = IsIngress(context) && accounts.Count == 0 && (needed == Role.Resident || !changes);
            return needed != Role.Installer && (isSignedIn || (local && !changes)) ? null : Unknown(needed);
        }

        var offered =
            $"{headers.Authorization}".Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var token]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
                ? token
                : null;
        var (resident, grid) = (
            Secret.Matches(settings.ResidentToken, offered),
            Secret.Matches(settings.OperatorToken, offered)
        );
        flat = accounts.LastOrDefault(account => Secret.Matches(account.Token, offered))?.Zone;
        var installer =
            flat is null
            && (
                Secret.Matches(settings.InstallerToken ?? Setup?.Successor, offered)
                || Setup?.Admits(offered, IsIngress(context)) == true
            );
        var onlyMetrics = Secret.Matches(settings.MetricsToken, offered);
        var known = resident || grid || installer || onlyMetrics || flat is not null;
        var mayDoIt = needed switch
        {
            Role.Resident => resident || (installer && !changes),
            Role.Operator => grid || !changes,
            _ => installer,
        };
        return Wait(context.Connection.RemoteIpAddress ?? IPAddress.None, failed: !known) is { } seconds
                ? Reply.Refusal(429, "too many wrong tokens. Wait a little") with
                {
                    Header = ("Retry-After", $"{seconds}"),
                }
            : !known ? Unknown(needed)
            : onlyMetrics ? OfMetrics(context.Request.Path.Value, changes)
            : flat is not null ? OfFlat(flat, context.Request.Path.Value ?? "", changes)
            : mayDoIt ? null
            : Reply.Refusal(403, $"this needs web.{Key(needed)}");
    }

    private static Reply? OfMetrics(string? path, bool changes) =>
        path == "/metrics" && !changes ? null : Reply.Refusal(403, "this token only reads /metrics");

    /// <summary>The answer is the same for a neighbour's route and for one that does not exist.</summary>
    private static Reply? OfFlat(string flat, string path, bool changes) =>
        path.StartsWith($"/api/zone/{flat}/", StringComparison.Ordinal)
        || (!changes && path is "/api/site" or "/api/wishes" or "/api/alarms")
            ? null
            : Reply.Refusal(403, $"this token reaches only /api/zone/{flat}/…");

    private static string Key(Role role) => $"{Spelling.Word(role)}_token";

    private static Reply Unknown(Role needed) =>
        Reply.Refusal(401, $"this needs the site's web.{Key(needed)}, as Authorization: Bearer") with
        {
            Header = ("WWW-Authenticate", "Bearer"),
        };

    /// <summary>Behind Home Assistant, the browser's host may have been rewritten on the way.</summary>
    private bool IsFromAnotherSite(HttpContext context)
    {
        var (headers, site) = (context.Request.Headers, $"{context.Request.Headers["Sec-Fetch-Site"]}");
        bool IsOrigin(string? host) =>
            Uri.TryCreate(headers.Origin, UriKind.Absolute, out var origin)
            && origin.Authority.Equals(host, StringComparison.OrdinalIgnoreCase);
        var isOwn =
            headers.Origin.Count == 0
            || IsOrigin(context.Request.Host.Value)
            || (IsIngress(context) && (site == "same-origin" || IsOrigin(headers["X-Forwarded-Host"])));
        return !isOwn || site is "cross-site" or "same-site";
    }

    /// <summary>The wait doubles with each failure, and holds for the right token too, or guessing would go on at full speed.</summary>
    private int? Wait(IPAddress address, bool failed)
    {
        lock (counting)
        {
            var now = clock.Steady;
            var (count, last) =
                failures.TryGetValue(address, out var known) && now - known.Last < Forgiven ? known : (0, now);
            var left =
                last
                + Duration.Min(LongestWait, Duration.FromSeconds(Math.Pow(2, Math.Min(count - FreeFailures, 10))))
                - now;
            if (count >= FreeFailures && left > Duration.Zero)
            {
                return (int)Math.Ceiling(left.TotalSeconds);
            }

            if (failed)
            {
                failures[address] = (count + 1, now);
                _ = failures.Count > MostAddresses && failures.Remove(failures.MinBy(each => each.Value.Last).Key);
            }

            return null;
        }
    }
}
