using Hems.Model.Buildings;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Model.Tests;

public sealed class RoomDetailTests
{
    private static readonly Zone House = ExampleSites.FamilyHouse.Zones[0];

    [Theory]
    [InlineData(0.15, 700, 0.25)]
    [InlineData(0.02, 5000, 1)]
    [InlineData(0.9, 50, 6)]
    public void Three_nodes_move_as_small_steps_of_their_equations_do(double airShare, double toMassWPerK, double hours)
    {
        var zone = House with { Detail = new RoomDetail { AirShare = airShare, AirToMassWPerK = toMassWPerK } };
        var (airC, slabC, massC) = (21.0, 26.0, 19.0);
        const int Steps = 400_000;
        for (var i = 0; i < Steps; i++)
        {
            var (floorKw, massKw) = (0.91 * (slabC - airC), toMassWPerK / 1000 * (massC - airC));
            airC += (floorKw + massKw + 1.2 - (0.15 * (airC + 5))) / (9 * airShare) * hours / Steps;
            slabC += (4 - floorKw) / 4.7 * hours / Steps;
            massC -= massKw / (9 * (1 - airShare)) * hours / Steps;
        }

        var end = ZoneDynamics.Over(zone, hours).Advance(new ZoneTemperatures(21, 26) { MassK = -2 }, -5, 1.2, 4);

        Assert.Equal(airC, end.RoomC, 1e-4);
        Assert.Equal(slabC, end.SlabC, 1e-4);
        Assert.Equal(massC, end.MassC, 1e-4);
    }

    [Fact]
    public void Delays_and_the_daily_pattern_move_heat_and_add_none()
    {
        var pattern = new DailyPattern(new Triple(200, -80, 30), new Triple(-150, 60, 10));
        var zone = House with { Detail = RoomDetail.Usual(House) with { GainPatternW = pattern } };
        var gains = new GainOutlook(zone, new ZoneState(new ZoneTemperatures(21, 23)));

        var extraKw = Enumerable
            .Range(0, 10 * 24)
            .Select(hour => gains.NextKw(Day.At(hour), 1, 8 * Day.Light(hour % 24), 3 * Day.Light(hour % 24)))
            .ToList();

        Assert.Equal(0, extraKw[^24..].Average(), 1e-6);
        Assert.True(extraKw[^13] < -0.5, "At noon, a part of the sun is still on its way to the air.");
    }

    [Fact]
    public void An_entry_of_a_schedule_moves_both_edges_of_the_band()
    {
        IsoDayOfWeek[] monday = [IsoDayOfWeek.Monday];
        var wishes = Wishes.None.WithSchedule(
            "house",
            new WeeklySchedule([
                new(monday, new LocalTime(7, 0), 21) { BelowK = 6, AboveK = 9 },
                new(monday, new LocalTime(20, 0), 21),
            ])
        );
        (double, double) Band(Wishes of, double hour) =>
            of.ComfortAt(House, Day.At(hour), DateTimeZone.Utc) is var comfort ? (comfort.LowC, comfort.HighC) : default;

        Assert.Equal((15, 30), Band(wishes, 12));
        Assert.Equal((21, 23), Band(wishes, 20));
        Assert.Equal((22, 24), Band(wishes.WithSetpoint("house", 22, Day.At(11).InUtc()), 12));
    }
}
