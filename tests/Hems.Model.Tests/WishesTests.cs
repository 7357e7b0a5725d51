using Hems.Model.Control;
using NodaTime;

namespace Hems.Model.Tests;

public sealed class WishesTests
{
    private static readonly DateTimeZone Berlin = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
    private static readonly Buildings.Zone House = ExampleSites.FamilyHouse.Zones[0];

    private static readonly Wishes Weekend = Wishes.None.WithSchedule(
        "house",
        new WeeklySchedule([
            new([IsoDayOfWeek.Saturday, IsoDayOfWeek.Sunday], new LocalTime(7, 0), 22),
            new([IsoDayOfWeek.Saturday, IsoDayOfWeek.Sunday], new LocalTime(23, 0), 18),
        ])
    );

    /// <summary>Summer time began on Sunday, 31 March 2024.</summary>
    [Theory]
    [InlineData(30, 5, 59, 18)]
    [InlineData(30, 6, 0, 22)]
    [InlineData(31, 4, 59, 18)]
    [InlineData(31, 5, 0, 22)]
    [InlineData(27, 12, 0, 18)]
    public void A_schedule_follows_the_wall_clock_and_wraps_round_the_week(
        int day,
        int hour,
        int minute,
        double setpointC
    ) => Assert.Equal(setpointC, Weekend.SetpointAt(House, Instant.FromUtc(2024, 3, day, hour, minute), Berlin));

    [Fact]
    public void A_setpoint_holds_until_the_next_switch()
    {
        var wishes = Weekend.WithSetpoint("house", 20, Instant.FromUtc(2024, 3, 30, 22, 0).InZone(Berlin));

        Assert.Equal(20, wishes.SetpointAt(House, Instant.FromUtc(2024, 3, 31, 4, 59), Berlin));
        Assert.Equal(22, wishes.SetpointAt(House, Instant.FromUtc(2024, 3, 31, 5, 0), Berlin));
    }

    [Fact]
    public void A_holiday_lowers_only_the_lower_edge()
    {
        var wishes = new Wishes { AwayUntil = Day.At(10) };
        var (away, back) = (wishes.ComfortAt(House, Day.At(9), Berlin), wishes.ComfortAt(House, Day.At(10), Berlin));

        Assert.Equal((16, 23, 21, 23), (away.LowC, away.HighC, back.LowC, back.HighC));
    }
}
