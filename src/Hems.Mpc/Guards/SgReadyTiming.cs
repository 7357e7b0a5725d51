using Hems.Model.Control;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>
/// Holds each SG Ready state for ten minutes. An operator's signal begins and ends on time all the same.
/// </summary>
internal sealed record SgReadyTiming(SgReady State, Instant Since)
{
    private static readonly Duration Hold = Duration.FromMinutes(10);

    public static SgReadyTiming Settled { get; } = new(SgReady.Normal, NodaConstants.UnixEpoch);

    public Instant HeldUntil => Since + Hold;

    public SgReadyTiming Next(SgReady wanted, Instant now, bool urgent)
    {
        if (wanted == State)
        {
            return this;
        }

        return State == SgReady.Blocked ? new SgReadyTiming(SgReady.Normal, now)
            : wanted == SgReady.Blocked || urgent || State == SgReady.Forced || now >= HeldUntil || now < Since
                ? new SgReadyTiming(wanted, now)
            : this;
    }
}
