using Hems.Model.Control;

namespace Hems.Runtime.State;

/// <summary>What one cycle has read and decided.</summary>
internal sealed record CycleRecord(Readings Readings, ControlCycle Cycle)
{
    /// <summary>What each zone got since the cycle before, as measured or estimated. Cold is negative.</summary>
    public IReadOnlyList<double>? ZoneHeatKw { get; init; }

    /// <summary>Why the heat pump does not keep to the operator's block or limit. Null while it does.</summary>
    public Reason? Overruled { get; init; }

    public LoadsAhead Loads { get; init; } = LoadsAhead.None;
}
