namespace Hems.Mpc.Planning.Runs;

/// <summary>The runs up to the end of a step.</summary>
/// <param name="Cost">Beyond that of the relaxed solution, so far.</param>
/// <param name="Score">The cost, with the worth of what the stores hold beyond that solution.</param>
/// <param name="Last">The choice in this step.</param>
/// <param name="RoomsAheadKwh">The heat that the rooms have got beyond that solution.</param>
/// <param name="Parent">The place of the path that this one extends.</param>
internal readonly record struct RunPath(
    double Cost,
    double Score,
    RunChoice Last,
    double RoomsAheadKwh,
    CompressorRun Compressor,
    int Parent
);
