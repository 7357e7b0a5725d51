using NodaTime;

namespace Hems.Simulation.Plants;

/// <summary>What the weather and the taps ask of the plant room in one cycle.</summary>
/// <param name="LeftKw">On an island, the electricity that it may take.</param>
internal readonly record struct Surroundings(
    Instant Time,
    double OutdoorC,
    double CollectorWM2,
    double DrawKw,
    double? LeftKw
);
