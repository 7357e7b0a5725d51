namespace Hems.Runtime.Residents;

/// <param name="Reason">Why it was refused, or what is amiss although it is followed.</param>
internal sealed record WishAnswer(bool IsFollowed, string? Reason)
{
    public static WishAnswer Stored { get; } = new(true, null);

    public static WishAnswer NotStored { get; } = new(true, "followed, but not stored: a restart would forget it");

    public static WishAnswer Refused(string reason) => new(false, reason);
}
