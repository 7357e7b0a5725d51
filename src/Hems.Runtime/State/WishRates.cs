using System.Collections.Concurrent;

namespace Hems.Runtime.State;

/// <summary>A rate limit for each flat and one for the site, so that no flat's flood crowds out a neighbour.</summary>
internal sealed class WishRates(ServiceClock clock)
{
    private readonly ConcurrentDictionary<string, RateLimit> limits = [];

    /// <param name="flat">One of the site's zones, or null.</param>
    public RateLimit Of(string? flat) => limits.GetOrAdd(flat ?? "", _ => new RateLimit(clock));
}
