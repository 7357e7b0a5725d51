using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Model.Solar;

namespace Hems.Model.Tests;

public sealed class SummerTests
{
    private static readonly Site House = ExampleSites.FamilyHouse with { Control = new() { Season = Season.Auto } };

    /// <summary>From the steam table: 1.228, 1.706, 2.339, 3.170 and 4.247 kPa at 10, 15, 20, 25 and 30 °C.</summary>
    [Theory]
    [InlineData(20, 1.228 / 2.339, 10)]
    [InlineData(25, 1.706 / 3.170, 15)]
    [InlineData(30, 2.339 / 4.247, 20)]
    public void The_dew_point_is_where_the_vapour_in_the_air_would_saturate_it(
        double airC,
        double humidity,
        double dewPointC
    )
    {
        Assert.Equal(dewPointC, DewPoint.Of(airC, 100 * humidity), 0.05);
        Assert.Equal(100 * humidity, DewPoint.HumidityPct(airC, dewPointC), 0.2);
    }

    [Fact]
    public void A_chiller_at_half_the_Carnot_limit_stays_there_at_other_lifts()
    {
        var cooling = new Cooling { Rated = new RatedPoint(0.5 * 280.15 / 28, 35, 7) };

        Assert.Equal(0.5 * 283.15 / 31, cooling.Eer(House.HeatPump, 41, 10), 1e-9);
    }

    [Fact]
    public void A_collector_follows_its_efficiency_curve_and_stands_still_in_the_dark()
    {
        var collector = new Collector
        {
            AreaM2 = 2,
            Eta0 = 0.8,
            A1WM2K = 4,
            A2WM2K2 = 0.01,
        };

        Assert.Equal(2 * (800 - 200 - 25) / 1000.0, collector.GainKw(1000, storeC: 65, outdoorC: 20), 1e-9);
        Assert.Equal(0, collector.GainKw(100, storeC: 65, outdoorC: 20));
    }

    /// <summary>Makers convert from 75/65/20 to 55/45/20 with a factor of about 1.96.</summary>
    [Fact]
    public void Radiators_give_half_their_rating_at_55_45_20() =>
        Assert.Equal(10 / 1.96, new Radiators(10).OutputKw(30), 0.1);

    [Fact]
    public void Changeable_weather_changes_the_season_at_most_twice_in_five_days()
    {
        var (season, changes) = (new SeasonSwitch(House), new List<int>());
        for (var hour = 0; hour < 60 * 24; hour++)
        {
            // Two hot days and two cold ones in turn, with rooms that follow at once.
            var (hot, before) = (hour / 48 % 2 == 0, season.Cools);
            season.Observe(Day.At(hour), hot ? 27 : 5, belowK: hot ? -5 : 0, aboveK: hot ? 0 : -5);
            changes.AddRange(season.Cools == before ? [] : [hour]);
        }

        Assert.InRange(changes.Count, 4, 24);
        Assert.All(changes.Zip(changes.Skip(2)), pair => Assert.True(pair.Second - pair.First >= 5 * 24));
    }

    [Fact]
    public void A_sunny_day_in_winter_starts_no_cooling_and_a_cold_room_ends_it_without_delay()
    {
        var season = new SeasonSwitch(House);
        season.Observe(Day.At(0), outdoorC: 5, belowK: -6, aboveK: 1);
        Assert.False(season.Cools);

        season.Follow(cools: true, Day.At(1));
        season.Observe(Day.At(2), outdoorC: 5, belowK: 0, aboveK: -5);
        Assert.False(season.Cools);
    }
}
