namespace Hems.Testing;

/// <summary>A stopwatch that moves on by one tick each time it is read.</summary>
public sealed class TickingClock(TimeSpan tick) : TimeProvider
{
    private long ticks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => ticks += tick.Ticks;
}
