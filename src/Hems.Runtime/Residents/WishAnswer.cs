using NodaTime;

namespace Hems.Runtime.Residents;

/// <param name="Reason">Why it was refused, or what is amiss although it is followed.</param>
internal sealed record WishAnswer(bool IsFollowed, string? Reason)
{
    public static WishAnswer Stored { get; } = new(true, null) { IsStored = true };

    public static WishAnswer NotStored { get; } = new(true, "followed, but not stored: a restart would forget it");

    public bool IsStored { get; private init; }

    public Refusal? Refusal { get; private init; }

    /// <summary>For a deadline that cannot be met, the time that can.</summary>
    public Instant? ReadyAt { get; init; }

    public static WishAnswer Refused(Refusal refusal) => new(false, refusal.Reason) { Refusal = refusal };

    public WishAnswer But(string notice) =>
        this with { Reason = Reason is null ? $"followed, but {notice}" : $"{Reason}. Also, {notice}" };
}
