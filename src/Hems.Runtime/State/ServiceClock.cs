using NodaTime;

namespace Hems.Runtime.State;

/// <summary>The time that control runs on. Network time-outs use the real clock, also in the demo.</summary>
/// <param name="Cycle">The fast loop's period.</param>
internal sealed record ServiceClock(TimeProvider Provider, Duration Cycle)
{
    private const string TimeSync = "/run/systemd/timesync";

    private static readonly Instant Earliest = Instant.FromUtc(2024, 1, 1, 0, 0);

    /// <summary>A Pi starts at the time at which it last ran. Only systemd-timesyncd can tell that this is wrong.</summary>
    public static ServiceClock Real { get; } =
        new(TimeProvider.System, Duration.FromSeconds(2))
        {
            Seed = Random.Shared.Next(),
            Synchronised = () => !Directory.Exists(TimeSync) || File.Exists($"{TimeSync}/synchronized"),
        };

    public Func<bool> Synchronised { get; init; } = () => true;

    /// <summary>For the moments that must differ from home to home.</summary>
    public int Seed { get; init; }

    public Instant Now => Instant.FromDateTimeOffset(Provider.GetUtcNow());

    public bool IsSet => Now >= Earliest && Synchronised();

    /// <summary>Counts from no particular moment, and never jumps.</summary>
    public Duration Steady => Duration.FromTimeSpan(Provider.GetElapsedTime(0));

    public Duration DeviceMaxAge => Duration.Max(Duration.FromSeconds(30), Cycle * 3);

    /// <summary>Returns after the time, or sooner when woken.</summary>
    public async Task WaitAsync(TimeSpan time, WakeSignal wake, CancellationToken cancellation)
    {
        using var timer = Provider.CreateTimer(_ => wake.Wake(), null, time, Timeout.InfiniteTimeSpan);
        await wake.WaitAsync(cancellation);
    }
}
