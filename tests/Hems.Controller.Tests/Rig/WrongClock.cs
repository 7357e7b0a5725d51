namespace Hems.Controller.Tests.Rig;

/// <summary>A wall clock that can be set, over timers and timestamps that cannot.</summary>
internal sealed class WrongClock(TimeProvider truth) : TimeProvider
{
    public TimeSpan Error { get; set; }

    public override long TimestampFrequency => truth.TimestampFrequency;

    public override DateTimeOffset GetUtcNow() => truth.GetUtcNow() + Error;

    public override long GetTimestamp() => truth.GetTimestamp();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        truth.CreateTimer(callback, state, dueTime, period);
}
