using Hems.Model.Buildings;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>People who cook and air the house twice a day, at times that differ from day to day.</summary>
internal sealed class Occupants(Site site, Zone zone, int seed)
{
    /// <summary>Of the day's internal gain, on average.</summary>
    private const double CookingShare = 0.15;

    private const double MeanCookingMinutes = 70;
    private const int MinutesPerDay = 1440;

    private readonly Noise noise = new(seed, Noise.Use.Occupants);
    private long day = long.MinValue;
    private Spell lunch,
        dinner,
        morningAiring,
        eveningAiring;

    public (double GainKw, bool WindowOpen) At(Instant time)
    {
        var minutes = (time.ToUnixTimeSeconds() + site.Location.TimeZone.GetUtcOffset(time).Seconds) / 60;
        if (minutes / MinutesPerDay != day)
        {
            day = minutes / MinutesPerDay;
            (lunch, dinner) = (Draw(11.5, 13, 0, 50), Draw(17.5, 19.5, 25, 65));
            (morningAiring, eveningAiring) = (Draw(6.5, 9, 3, 15), Draw(18.5, 22.5, 0, 12));
        }

        var minute = minutes % MinutesPerDay;
        var cooking =
            lunch.Holds(minute) || dinner.Holds(minute) ? CookingShare * MinutesPerDay / MeanCookingMinutes : 0;
        var gainKw = zone.InternalGainW / 1000 * (1 - CookingShare + cooking);
        return (gainKw, morningAiring.Holds(minute) || eveningAiring.Holds(minute));
    }

    private Spell Draw(double earliestHour, double latestHour, double leastMinutes, double mostMinutes) =>
        new(60 * noise.Between(earliestHour, latestHour), noise.Between(leastMinutes, mostMinutes));

    private readonly record struct Spell(double FromMinute, double Minutes)
    {
        public bool Holds(long minute) => minute >= FromMinute && minute < FromMinute + Minutes;
    }
}
