using Hems.Model.Sites;
using NodaTime;

namespace Hems.Forecast.Prediction;

/// <summary>The built-in profiles, by local hour, scaled to a site's figures.</summary>
public static class TypicalUsage
{
    /// <summary>Our own sketch of a family's day: a low night, breakfast, lunch, and a peak in the evening.</summary>
    private static readonly double[] Household =
    [
        55,
        45,
        42,
        42,
        42,
        50,
        85,
        110,
        105,
        100,
        100,
        110,
        125,
        115,
        100,
        95,
        105,
        135,
        170,
        180,
        165,
        140,
        110,
        74,
    ];

    /// <summary>Tapping cycle M of Regulation (EU) 814/2013, in kWh for each hour.</summary>
    private static readonly double[] HotWater =
    [
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        1.61,
        0.42,
        0.21,
        0.105,
        0.21,
        0.315,
        0,
        0.105,
        0.105,
        0.105,
        0,
        0.315,
        0.105,
        0.735,
        1.505,
        0,
        0,
    ];

    private static readonly double HouseholdMean = Household.Average();
    private static readonly double HotWaterSum = HotWater.Sum();

    public static double HouseholdKw(Site site, int hour) =>
        site.HouseholdAnnualKwh / 8766 * Household[hour] / HouseholdMean;

    public static double HotWaterKw(Site site, int hour) =>
        (site.HotWater?.DailyKwh ?? 0) * HotWater[hour] / HotWaterSum;

    /// <summary>Hours since 1970 on the site's clock.</summary>
    public static long LocalHours(Site site, Instant time) =>
        (time.ToUnixTimeSeconds() + site.Location.TimeZone.GetUtcOffset(time).Seconds) / 3600;

    public static int LocalHour(Site site, Instant time) => (int)(((LocalHours(site, time) % 24) + 24) % 24);
}
