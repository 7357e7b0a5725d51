using Hems.Model.Control;
using NodaTime;

namespace Hems.Storage;

/// <summary>The residents' use in each step, from which it is predicted after a restart.</summary>
internal static class UsageTable
{
    private static readonly Duration Memory = Duration.FromDays(90);

    public static void Add(this Database database, UsageSample sample) =>
        database.Run(
            "INSERT OR REPLACE INTO usage VALUES ($0, $1, $2, $3)",
            sample.Start.ToUnixTimeSeconds(),
            (long)sample.Length.TotalMinutes,
            sample.HouseholdKw,
            sample.HotWaterDrawKw
        );

    /// <summary>Oldest first.</summary>
    public static List<UsageSample> Usage(this Database database) =>
        database
            .Run("SELECT * FROM usage ORDER BY start")
            .ConvertAll(row => new UsageSample(
                Instant.FromUnixTimeSeconds((long)row[0]!),
                Duration.FromMinutes((long)row[1]!),
                (double?)row[2],
                (double?)row[3]
            ));

    /// <summary>By count, so that a wrong clock deletes nothing.</summary>
    public static void ForgetOldUsage(this Database database, Duration step) =>
        database.Run(
            "DELETE FROM usage WHERE start <= (SELECT start FROM usage ORDER BY start DESC LIMIT 1 OFFSET $0)",
            (long)(Memory / step)
        );
}
