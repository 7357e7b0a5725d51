using NodaTime;

namespace Hems.Grid.Eebus;

/// <summary>A limit as the control box has written it.</summary>
/// <param name="Kw">Never negative, also for feed-in.</param>
/// <param name="Ends">By the steady clock. Null if it does not end.</param>
internal sealed record StatedLimit(bool IsActive, double Kw, Duration? Ends = null);

/// <summary>
/// Whether the control box's limit or the failsafe holds, for consumption or for feed-in. Times are steady.
/// </summary>
internal sealed class BoxLimit(double nominalKw, Duration started)
{
    /// <summary>How long a heartbeat holds, and how long the box has after its first one to state a limit.</summary>
    public static readonly Duration Patience = Duration.FromSeconds(120);

    private (Duration First, Duration Last)? beats;

    public bool IsFailsafe { get; private set; } = true;

    /// <summary>One that comes without a heartbeat holds beside the failsafe limit.</summary>
    public StatedLimit Stated { get; private set; } = new(IsActive: false, nominalKw);

    /// <summary>The box has not had the time yet to repeat a limit from before our start.</summary>
    public bool IsAwaited { get; private set; } = true;

    public void Heartbeat(Duration now)
    {
        Advance(now);
        beats = (beats?.First ?? now, now);
    }

    public void Write(StatedLimit limit, Duration now)
    {
        Advance(now);
        Stated = limit;
        IsAwaited = false;
        IsFailsafe &= beats is null;
        Advance(now);
    }

    public void Advance(Duration now)
    {
        IsAwaited &= now - started < Patience;
        var isLost = now - beats?.Last >= Patience;
        if (isLost || Stated.Ends <= now)
        {
            Stated = new(IsActive: false, Stated.Kw);
        }

        beats = isLost ? null : beats;
        IsFailsafe = isLost || (IsFailsafe && !(now - beats?.First >= Patience));
    }
}
