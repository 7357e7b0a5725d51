using Hems.Model.Control;
using Hems.Mpc.Learning;
using NodaTime;

namespace Hems.Storage;

/// <summary>
/// The steps from which the building and the heat pump are learnt. Zones after the first go by their place.
/// </summary>
internal static class HouseTable
{
    public static void Add(this Database database, HouseSample sample)
    {
        var start = sample.Start.ToUnixTimeSeconds();
        database.Run(
            "INSERT OR REPLACE INTO house VALUES ($0, $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
            start,
            (long)sample.Length.TotalMinutes,
            sample.OutdoorC,
            sample.SolarKw,
            sample.HeatKw,
            sample.RoomC,
            sample.SlabC,
            sample.OutputKw,
            sample.OutputC,
            sample.ElectricKw,
            sample.RunningShare,
            sample.FullOrderKw
        );
        foreach (var (index, zone) in (sample.OtherZones ?? []).Index())
        {
            database.Run(
                "INSERT OR REPLACE INTO house_zones VALUES ($0, $1, $2, $3, $4, $5)",
                start,
                (long)(index + 1),
                zone.SolarKw,
                zone.HeatKw,
                zone.RoomC,
                zone.SlabC
            );
        }
    }

    /// <summary>Oldest first.</summary>
    public static List<HouseSample> House(this Database database)
    {
        var zones = database
            .Run("SELECT * FROM house_zones ORDER BY start, zone")
            .ToLookup(
                row => (long)row[0]!,
                row => new ZoneSample((double)row[2]!, (double)row[3]!, (double?)row[4], (double?)row[5])
            );
        return database
            .Run("SELECT * FROM house ORDER BY start")
            .ConvertAll(row => new HouseSample(
                Instant.FromUnixTimeSeconds((long)row[0]!),
                Duration.FromMinutes((long)row[1]!),
                (double)row[2]!,
                (double)row[3]!,
                (double)row[4]!
            )
            {
                RoomC = (double?)row[5],
                SlabC = (double?)row[6],
                OutputKw = (double?)row[7],
                OutputC = (double?)row[8],
                ElectricKw = (double?)row[9],
                RunningShare = (double?)row[10],
                FullOrderKw = (double?)row[11],
                OtherZones = zones.Contains((long)row[0]!) ? [.. zones[(long)row[0]!]] : null,
            });
    }

    public static void ForgetHouse(this Database database)
    {
        database.Run("DELETE FROM house");
        database.Run("DELETE FROM house_zones");
    }

    /// <summary>By count, so that a wrong clock deletes nothing.</summary>
    public static void ForgetOldHouse(this Database database, Duration step)
    {
        database.Run(
            "DELETE FROM house WHERE start <= (SELECT start FROM house ORDER BY start DESC LIMIT 1 OFFSET $0)",
            (long)(Duration.FromDays(Learner.MemoryDays) / step)
        );
        database.Run("DELETE FROM house_zones WHERE start < (SELECT min(start) FROM house)");
    }
}
