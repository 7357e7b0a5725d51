using NodaTime;

namespace Hems.Controller.Service;

/// <summary>The time that control runs on. Network time-outs use the real clock, also in the demo.</summary>
/// <param name="Cycle">The fast loop's period.</param>
internal sealed record ServiceClock(TimeProvider Provider, Duration Cycle)
{
    public static ServiceClock Real { get; } = new(TimeProvider.System, Duration.FromSeconds(2));

    public Instant Now => Instant.FromDateTimeOffset(Provider.GetUtcNow());

    public Duration DeviceMaxAge => Duration.Max(Duration.FromSeconds(30), Cycle * 3);

    /// <summary>A value from the far future was taken before the clock jumped back.</summary>
    public static bool IsFresh(Instant taken, Instant now, Duration maxAge) =>
        now - taken <= maxAge && taken - now <= maxAge;
}
