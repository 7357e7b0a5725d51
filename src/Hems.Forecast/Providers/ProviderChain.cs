using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>The outcome of one round through a site's providers.</summary>
/// <param name="Data">Null if nothing new came.</param>
/// <param name="Wait">Until the next round.</param>
public sealed record Round<T>(T? Data, Duration Wait);

/// <summary>Keeps through restarts the time before which each provider, by its name, must not be asked.</summary>
internal sealed record RestNotes(Func<string, Instant?> Recall, Action<string, Instant> Note);

/// <summary>Tries providers in order until one has all there is, and leaves each in peace for as long as it needs.</summary>
/// <param name="steady">A clock that never jumps.</param>
public sealed class ProviderChain<T>(
    Feed<T> feed,
    IEnumerable<IProvider<T>> providers,
    Func<Duration> steady,
    Random random
)
    where T : class
{
    private static readonly Duration FirstRetry = Duration.FromSeconds(30);
    private static readonly Duration LongestRetry = Duration.FromMinutes(16);
    private static readonly Duration LongestRest = Duration.FromHours(30);

    /// <summary>Spreads the requests of many homes.</summary>
    private static readonly Duration Jitter = Duration.FromMinutes(3);

    private readonly Link[] links = [.. providers.Select(provider => new Link(provider))];
    private bool hasRecalled;

    /// <summary>Whose reply came last, or null if all have failed.</summary>
    public IProvider<T>? Serving { get; private set; }

    /// <summary>Null for a provider that works, or that has not been needed.</summary>
    public IEnumerable<(string Name, string? Trouble)> Troubles =>
        links.Select(link => (link.Provider.Name, link.Trouble));

    /// <summary>For providers that allow so few requests that a restart must not cause one.</summary>
    internal RestNotes? Notes { get; init; }

    /// <summary>Whether news from this provider would be used, or one before it is serving.</summary>
    public bool WouldAsk(IProvider<T> provider) =>
        links.Select(link => link.Provider).FirstOrDefault(each => each == provider || each == Serving) == provider;

    public async Task<Round<T>> FetchAsync(Instant now, T? held, CancellationToken cancellation)
    {
        RecallRests(now, held);
        var (best, serving, wait) = (default(T), default(IProvider<T>), Duration.MaxValue);
        foreach (var link in links)
        {
            if (steady() < link.NotBefore)
            {
                wait = Duration.Min(wait, link.NotBefore - steady());
                if (link.Trouble is null && link.WasComplete)
                {
                    return new(best, wait);
                }

                serving ??= link.Trouble is null ? link.Provider : null;
            }
            else if (await AskAsync(link, now, cancellation) is { } fresh)
            {
                var joined = feed.Join(fresh, best ?? held, now);
                var isBetter =
                    best is null
                    || feed.Span(joined).End > feed.Span(best).End
                    || (feed.IsComplete(joined, now) && !feed.IsComplete(best, now));
                (best, serving) = isBetter ? (joined, link.Provider) : (best, serving);
                var rest = link.Provider.IsLocal
                    ? Duration.Min(feed.Rest(joined, now), Duration.FromHours(1))
                    : feed.Rest(joined, now);
                wait = Duration.Max(rest, link.Provider.Pace) + (Jitter * random.NextDouble());
                if (link.WasComplete = feed.IsComplete(joined, now))
                {
                    break;
                }
            }
            else
            {
                wait = Duration.Min(wait, link.Retry);
            }
        }

        Serving = serving;
        return new(best, wait);
    }

    private void RecallRests(Instant now, T? held)
    {
        foreach (var link in links.Where(link => !hasRecalled && !link.Provider.IsLocal))
        {
            if (Notes?.Recall(link.Provider.Name) is { } until && until > now)
            {
                // A note from a clock that was wrong must not silence a provider for good.
                link.NotBefore = steady() + Duration.Min(until - now, LongestRest);
                link.WasComplete = held is not null && feed.IsComplete(held, now);
            }
        }

        hasRecalled = true;
    }

    private void NoteRest(Link link, Instant until)
    {
        if (!link.Provider.IsLocal)
        {
            Notes?.Note(link.Provider.Name, until);
        }
    }

    private async Task<T?> AskAsync(Link link, Instant now, CancellationToken cancellation)
    {
        var started = steady();
        NoteRest(link, now + link.Provider.Pace);
        try
        {
            var fresh = await link.Provider.FetchAsync(now, cancellation);
            if (feed.Span(fresh) is var span && (span.End <= now || span.Start > now + Duration.FromDays(1)))
            {
                throw new ProviderException(
                    $"its data is for {span.Start} to {span.End}, and not for the time in question"
                );
            }

            (link.Trouble, link.Failures, link.NotBefore) = (null, 0, started + link.Provider.Pace);
            return fresh;
        }
        catch (ProviderException error)
        {
            var backOff = Duration.Min(FirstRetry * Math.Pow(2, Math.Min(link.Failures++, 10)), LongestRetry);
            link.Retry =
                Duration.Max(Duration.Max(backOff, link.Provider.Pace), error.RetryAfter ?? Duration.Zero)
                * (1 + (0.25 * random.NextDouble()));
            (link.Trouble, link.NotBefore) = (
                error.Message,
                started + (link.Provider.IsLocal ? Duration.Zero : link.Retry)
            );
            NoteRest(link, now + link.Retry);
            return null;
        }
    }

    private sealed class Link(IProvider<T> provider)
    {
        public IProvider<T> Provider => provider;

        public Duration NotBefore { get; set; } = Duration.MinValue;

        public Duration Retry { get; set; }

        public int Failures { get; set; }

        public string? Trouble { get; set; }

        public bool WasComplete { get; set; }
    }
}
