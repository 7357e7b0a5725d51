namespace Hems.Model.Control;

/// <summary>All that can be said to a heat pump which decides for itself when it runs.</summary>
/// <param name="OffsetK">Added to the flow of its own curve.</param>
/// <param name="TankC">Null leaves its own hot-water setpoint.</param>
internal readonly record struct UnitOrder(SgReady State, double OffsetK = 0, double? TankC = null)
{
    public static UnitOrder None { get; } = new(SgReady.Normal);

    public bool IsRaised => State >= SgReady.Raised;

    public bool IsBlocked => State == SgReady.Blocked;

    /// <summary>How many settings have to be written to get from this order to the next.</summary>
    public int WritesTo(in UnitOrder next) =>
        (State == next.State ? 0 : 1) + (OffsetK == next.OffsetK ? 0 : 1) + (TankC == next.TankC ? 0 : 1);
}
