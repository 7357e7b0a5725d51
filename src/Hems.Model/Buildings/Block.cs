using System.Collections.Immutable;

namespace Hems.Model.Buildings;

/// <summary>All zones of a site. Heat through the walls is held over a step, like any other input.</summary>
public sealed class Block(ImmutableArray<Zone> zones, IReadOnlyList<Wall> walls, bool actsOnAir)
{
    private readonly ZoneDynamics[] dynamics = new ZoneDynamics[zones.Length];
    private double knownHours;

    /// <param name="gainsKw">Beside the zones' own internal gains.</param>
    /// <param name="heatKw">From the circuit. Cooling is negative.</param>
    public void Advance(
        Span<ZoneTemperatures> temperatures,
        double hours,
        double outdoorC,
        ReadOnlySpan<double> gainsKw,
        ReadOnlySpan<double> heatKw
    )
    {
        Span<double> roomsC = stackalloc double[zones.Length];
        Span<double> allKw = stackalloc double[zones.Length];
        for (var i = 0; i < zones.Length; i++)
        {
            dynamics[i] = hours == knownHours ? dynamics[i] : ZoneDynamics.Over(zones[i], hours);
            (roomsC[i], allKw[i]) = (temperatures[i].RoomC, gainsKw[i] + (zones[i].InternalGainW / 1000));
        }

        knownHours = hours;
        Wall.AddGainsKw(walls, roomsC, allKw);
        for (var i = 0; i < zones.Length; i++)
        {
            temperatures[i] = actsOnAir
                ? dynamics[i].Advance(temperatures[i], outdoorC, allKw[i] + heatKw[i], 0)
                : dynamics[i].Advance(temperatures[i], outdoorC, allKw[i], heatKw[i]);
        }
    }
}
