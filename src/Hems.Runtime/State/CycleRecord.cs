using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;

namespace Hems.Runtime.State;

/// <summary>What one cycle has read and decided.</summary>
internal sealed record CycleRecord(Readings Readings, ControlCycle Cycle)
{
    /// <summary>What each zone got since the cycle before, as measured or estimated. Cold is negative.</summary>
    public IReadOnlyList<double>? ZoneHeatKw { get; init; }

    /// <summary>Why the heat pump does not keep to the operator's block or limit. Null while it does.</summary>
    public Reason? Overruled { get; init; }

    /// <summary>By the names of cars and appliances.</summary>
    public AssetValues<LoadState> Loads { get; init; }
}
