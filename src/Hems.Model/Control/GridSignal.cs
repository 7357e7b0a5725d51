using NodaTime;

namespace Hems.Model.Control;

public enum SignalKind
{
    /// <summary>These are surplus steps.</summary>
    Release,

    /// <summary>Stop the heat pump.</summary>
    Block,
}

/// <summary>A grid operator's accepted signal, in force from its start until just before its end.</summary>
public sealed record GridSignal(string Id, SignalKind Kind, Instant Start, Instant End)
{
    public bool Covers(Instant time) => Start <= time && time < End;
}
