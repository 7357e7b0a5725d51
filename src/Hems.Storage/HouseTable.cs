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
    /// <param name="from">Null for all.</param>
    public static List<HouseSample> House(this Database database, Instant? from = null, int most = int.MaxValue) =>
        database
            .Run(
                "SELECT *, EXISTS (SELECT 1 FROM house_zones WHERE house_zones.start = house.start) "
                    + "FROM house WHERE start >= $0 ORDER BY start LIMIT $1",
                from?.ToUnixTimeSeconds() ?? long.MinValue,
                (long)most
            )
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
                OtherZones = (long)row[^1]! == 0 ? null : OtherZones(database, (long)row[0]!),
            });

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

    /// <summary>One step at a time, since a large block's rows take several times the memory of its samples.</summary>
    private static List<ZoneSample> OtherZones(Database database, long start) =>
        database
            .Run("SELECT solar_kw, heat_kw, room_c, slab_c FROM house_zones WHERE start = $0 ORDER BY zone", start)
            .ConvertAll(row => new ZoneSample((double)row[0]!, (double)row[1]!, (double?)row[2], (double?)row[3]));
}
