namespace Hems.Model.Buildings;

/// <summary>A wall or ceiling between the rooms of two zones, which are given by their place in the site.</summary>
public sealed record Wall(int First, int Second, double WPerK)
{
    /// <summary>Adds what each zone gets from its neighbours.</summary>
    public static void AddGainsKw(IReadOnlyList<Wall> walls, ReadOnlySpan<double> roomsC, Span<double> gainsKw)
    {
        for (var i = 0; i < walls.Count; i++)
        {
            var (first, second, wPerK) = walls[i];
            var kw = wPerK / 1000 * (roomsC[second] - roomsC[first]);
            gainsKw[first] += kw;
            gainsKw[second] -= kw;
        }
    }
}
