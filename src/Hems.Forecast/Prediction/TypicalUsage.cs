using Hems.Model.Heating;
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

    private static readonly double HouseholdMean = Household.Average();

    public static double HouseholdKw(Site site, int hour) =>
        site.HouseholdAnnualKwh / 8766 * Household[hour] / HouseholdMean;

    public static double HotWaterKw(Site site, int hour) =>
        site.HotWater is { } tank ? tank.DailyKwh * tank.TappingCycle.Kwh(hour) / tank.TappingCycle.DailyKwh() : 0;

    /// <summary>Hours since 1970 on the site's clock.</summary>
    public static long LocalHours(Site site, Instant time) =>
        (time.ToUnixTimeSeconds() + site.Location.TimeZone.GetUtcOffset(time).Seconds) / 3600;

    public static int LocalHour(Site site, Instant time) => (int)(((LocalHours(site, time) % 24) + 24) % 24);
}
