using Hems.Model.Control;
using Hems.Model.Sites;

namespace Hems.Mpc.Learning;

/// <summary>One zone's log from the samples of a whole home.</summary>
internal static class ZoneLogs
{
    /// <param name="samples">At least one, oldest first.</param>
    /// <param name="site">As configured, since the samples' sun is that of its windows.</param>
    public static ZoneLog Of(IReadOnlyCollection<HouseSample> samples, Site site, int zone)
    {
        var (start, step) = (samples.First().Start, site.Control.Step);
        var steps = new LogStep[(int)((samples.Last().Start - start) / step) + 1];
        Array.Fill(steps, LogStep.Unknown);
        var walls = site
            .Walls.Where(wall => wall.First == zone || wall.Second == zone)
            .Select(wall => (Neighbour: wall.First == zone ? wall.Second : wall.First, wall.WPerK))
            .ToList();
        var wallsWPerK = walls.Sum(wall => wall.WPerK);
        foreach (var sample in samples.Where(sample => sample.Length == step))
        {
            if (sample.Zone(zone) is not { } own)
            {
                continue;
            }

            // A neighbour without a reading is taken to be as warm as this zone.
            double RoomC(int index) => sample.Zone(index)?.RoomC ?? own.RoomC ?? double.NaN;
            steps[(int)((sample.Start - start) / step)] = new(
                own.RoomC ?? double.NaN,
                own.SlabC ?? double.NaN,
                sample.OutdoorC,
                own.HeatKw,
                own.SolarKw / site.Zones[zone].SolarFactor
            )
            {
                NeighboursC = wallsWPerK > 0 ? walls.Sum(wall => wall.WPerK * RoomC(wall.Neighbour)) / wallsWPerK : 0,
            };
        }

        return new ZoneLog(start, step, steps) { WallsWPerK = wallsWPerK }.Cleaned();
    }
}
