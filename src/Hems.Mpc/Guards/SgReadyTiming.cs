using Hems.Model.Control;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>
/// Holds each SG Ready state for ten minutes. An operator's signal begins and ends on time all the same.
/// </summary>
internal sealed record SgReadyTiming(SgReady State, Instant Since)
{
    /// <summary>Each takes two of the 18 writes that a setting which wears gets in a day.</summary>
    private const int SparingRaisesPerDay = 8;

    private static readonly Duration Hold = Duration.FromMinutes(10);
    private static readonly Duration SparingHold = Duration.FromMinutes(30);

    public static SgReadyTiming Settled { get; } = new(SgReady.Normal, NodaConstants.UnixEpoch);

    /// <summary>Each change wears the unit's memory, so states last longer, and a day has only so many.</summary>
    public bool IsSparing { get; init; }

    public Instant HeldUntil
    {
        get
        {
            var until = Since + HoldOf(IsSparing);
            var isSpent = State == SgReady.Normal && Ends.Count == SparingRaisesPerDay;
            return isSpent ? Instant.Max(until, Ends[0] + Duration.FromDays(1)) : until;
        }
    }

    /// <summary>When the latest raised states ended, if it is sparing.</summary>
    private IReadOnlyList<Instant> Ends { get; init; } = [];

    public static Duration HoldOf(bool isSparing) => isSparing ? SparingHold : Hold;

    public SgReadyTiming Shifted(Duration jump) =>
        this with
        {
            Since = Since + jump,
            Ends = [.. Ends.Select(end => end + jump)],
        };

    public SgReadyTiming Next(SgReady wanted, Instant now, bool urgent)
    {
        var isFree = State is SgReady.Blocked or SgReady.Forced || now >= HeldUntil || now < Since;
        if (wanted == State || !(isFree || urgent || wanted == SgReady.Blocked))
        {
            return this;
        }

        return this with
        {
            State = State == SgReady.Blocked ? SgReady.Normal : wanted,
            Since = now,
            Ends = IsSparing && State >= SgReady.Raised ? [.. Ends.TakeLast(SparingRaisesPerDay - 1), now] : Ends,
        };
    }
}
