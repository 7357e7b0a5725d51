using Hems.Model.Series;
using Hems.Simulation.Plants.Detailed;
using NodaTime;

namespace Hems.Simulation.Tests;

/// <summary>The family house's band is 21 to 23 °C, and 2 kW of sun is a bright day there.</summary>
public sealed class SummerHabitsTests
{
    private readonly SummerHabits habits = new(ExampleSites.FamilyHouse.Zones[0], 1.0 / 60);

    [Fact]
    public void Blinds_go_down_in_a_warm_and_sunny_room_and_do_not_flutter()
    {
        Assert.False(Shades(22.3, solarKw: 2));
        Assert.False(Shades(25, solarKw: 1));
        Assert.True(Shades(22.6, solarKw: 2));
        Assert.True(Shades(22.3, solarKw: 1));
        Assert.False(Shades(22.3, solarKw: 0.5));
    }

    [Fact]
    public void Windows_open_when_it_is_cooler_outside_and_do_not_flutter()
    {
        Assert.Equal(0, Opening(25, outdoorC: 28));
        Assert.Equal(0, Opening(25, outdoorC: 23.5));
        Assert.Equal(0, Opening(22.5, outdoorC: 18));
        Assert.Equal(1, Opening(23.1, outdoorC: 18));
        Assert.Equal(1, Opening(22.5, outdoorC: 21));
        Assert.Equal(0, Opening(21.9, outdoorC: 18));
    }

    [Fact]
    public void Windows_are_opened_only_by_people_who_are_awake_and_are_shut_in_an_empty_home()
    {
        Assert.Equal(0, Opening(25, 18, Whereabouts.Asleep));
        Assert.Equal(1, Opening(25, 18));
        Assert.Equal(0.5, Opening(25, 18, Whereabouts.Asleep));
        Assert.Equal(0, Opening(25, 18, Whereabouts.Out));
    }

    [Theory]
    [InlineData(21.5, false)]
    [InlineData(22.2, true)]
    public void Blinds_stay_as_they_were_left(double leftAtC, bool down)
    {
        Assert.Equal(down, Shades(leftAtC, solarKw: 0, Whereabouts.Out));
        Assert.Equal(down, Shades(26, solarKw: 2, Whereabouts.Out));
    }

    [Theory]
    [InlineData(8, 0)]
    [InlineData(18, 3)]
    public void Heat_within_the_band_is_kept_in_cool_weather_and_after_heating(double outdoorC, double heatKw)
    {
        habits.Advance(Whereabouts.Awake, new RoomClimate(25, outdoorC, 2, heatKw));
        for (var minute = 0; minute < 20 * 60; minute++)
        {
            habits.Advance(Whereabouts.Awake, new RoomClimate(23, outdoorC, 2, 0));
            Assert.Equal((1, 0), (habits.SunShare, habits.WindowOpening));
        }
    }

    [Fact]
    public void While_the_room_is_cooled_the_windows_are_shut_and_the_blinds_help()
    {
        Assert.Equal(1, Opening(26, 20));
        habits.Advance(Whereabouts.Awake, new RoomClimate(26, 20, 2, -2));

        Assert.Equal(0, Opening(26, 20));
        Assert.True(Shades(26, solarKw: 2));
    }

    [Fact]
    public void People_are_out_on_some_days_and_always_sleep_at_home()
    {
        var presence = new Presence(DateTimeZone.Utc, 1);
        var hours = Enumerable.Range(0, 24 * 364).Select(hour => presence.At(Day.At(hour))).ToList();

        Assert.Equal(8 * 364, hours.Count(people => people == Whereabouts.Asleep));
        Assert.InRange(hours.Count(people => people == Whereabouts.Out) / 8, 150, 205);
    }

    /// <summary>Left shut, this house would settle at about 20 + (400 W + 1 kW of sun) / 150 W/K, which is 29 °C.</summary>
    [Fact]
    public void A_sunny_fortnight_leaves_the_house_near_its_band_and_never_cold()
    {
        var march = Scenarios.March(14);
        var weather = new Weather(Day.Series(hour => 15 + (11 * Day.Light(hour)), 20))
        {
            GhiWM2 = Day.Series(hour => 500 * Day.Light(hour), 20),
        };
        var summer = march with
        {
            Recording = march.Recording with { Weather = weather },
            Controller = ControllerKind.HeatingCurve,
            CurveLevelK = 0,
        };

        Assert.All(summer.Trace()[^96..], step => Assert.InRange(step.Step.Zones[0].RoomC, 21.5, 25.5));
    }

    private bool Shades(double roomC, double solarKw, Whereabouts people = Whereabouts.Awake)
    {
        habits.Advance(people, new RoomClimate(roomC, 20, solarKw, 0));
        return habits.SunShare < 1;
    }

    private double Opening(double roomC, double outdoorC, Whereabouts people = Whereabouts.Awake)
    {
        habits.Advance(people, new RoomClimate(roomC, outdoorC, 0, 0));
        return habits.WindowOpening;
    }
}
