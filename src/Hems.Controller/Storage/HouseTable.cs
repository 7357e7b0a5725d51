using Hems.Model.Control;
using Hems.Mpc.Learning;
using NodaTime;

namespace Hems.Controller.Storage;

/// <summary>The steps from which the building and the heat pump are learnt.</summary>
internal static class HouseTable
{
    public static void Add(this Database database, HouseSample sample) =>
        database.Run(
            "INSERT OR REPLACE INTO house VALUES ($0, $1, $2, $3, $4, $5, $6, $7, $8, $9)",
            sample.Start.ToUnixTimeSeconds(),
            (long)sample.Length.TotalMinutes,
            sample.OutdoorC,
            sample.SolarKw,
            sample.HeatKw,
            sample.RoomC,
            sample.SlabC,
            sample.OutputKw,
            sample.OutputC,
            sample.ElectricKw
        );

    /// <summary>Oldest first.</summary>
    public static List<HouseSample> House(this Database database) =>
        database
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
            });

    public static void ForgetHouse(this Database database) => database.Run("DELETE FROM house");

    /// <summary>By count, so that a wrong clock deletes nothing.</summary>
    public static void ForgetOldHouse(this Database database, Duration step) =>
        database.Run(
            "DELETE FROM house WHERE start <= (SELECT start FROM house ORDER BY start DESC LIMIT 1 OFFSET $0)",
            (long)(Duration.FromDays(Learner.MemoryDays) / step)
        );
}
