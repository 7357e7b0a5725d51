using NodaTime;

namespace Hems.Model.Control;

public enum SignalKind
{
    /// <summary>These are surplus steps.</summary>
    Release,

    /// <summary>Stop the heat pump.</summary>
    Block,

    /// <summary>Draw as much as comfort and the stores allow.</summary>
    Force,
    ImportLimit,
    ExportLimit,
}

public enum LimitScope
{
    /// <summary>As under § 14a EnWG: household load is exempt.</summary>
    Controllable,
    Site,
}

/// <summary>A grid operator's accepted signal, in force from its start until just before its end.</summary>
public sealed record GridSignal(string Id, SignalKind Kind, Instant Start, Instant End)
{
    /// <summary>For the two limits.</summary>
    public double? LimitKw { get; init; }

    public LimitScope Scope { get; init; }

    public bool Covers(Instant time) => Start <= time && time < End;
}

public enum QuoteKind
{
    ImportPrice,
    ExportPrice,
    Co2GPerKwh,
}

/// <summary>An operator's figure for a stretch of time, in place of the site file's.</summary>
public sealed record Quote(QuoteKind Kind, Instant Start, Instant End, double Value);
