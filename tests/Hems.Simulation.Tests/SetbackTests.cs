using Hems.Forecast;
using Hems.Model.Control;
using Hems.Simulation.Controllers;
using NodaTime;

namespace Hems.Simulation.Tests;

public sealed class SetbackTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_room_is_let_go_at_night_and_is_warm_when_the_band_returns(bool radiators)
    {
        var house = ExampleSites.FamilyHouse;
        var scenario = Scenarios.March(days: 8) with
        {
            Site = house with
            {
                Zones = [radiators ? ExampleSites.WithRadiators(house.Zones[0]) : house.Zones[0]],
                Battery = null,
                Pv = [],
                Tariff = new(),
            },
        };
        var week = Enum.GetValues<IsoDayOfWeek>()[1..];
        var schedule = new WeeklySchedule([
            new(week, new LocalTime(20, 0), 21) { BelowK = 5 },
            new(week, new LocalTime(10, 0), 21),
        ]);
        var conditions = new Conditions(scenario.Site, scenario.Recording, scenario.Period);
        var plant = ClosedLoop.PlantOf(scenario, conditions);
        var hems = new MpcController(scenario.Site, conditions) { Wishes = Wishes.None.WithSchedule("house", schedule) };
        var rooms = new Dictionary<Instant, double>();

        for (var readings = plant.Read(); readings.Time < scenario.Period.End; readings = plant.Read())
        {
            rooms[readings.Time] = readings.Zones["house"].RoomC!.Value;
            plant.Advance(hems.Decide(readings));
        }

        // 10:00 in Berlin is 09:00 UTC.
        double[] At(double hour) => [.. Enumerable.Range(1, 7).Select(day => rooms[Day.At((24 * day) + hour)])];
        Assert.InRange(Enumerable.Range(0, 8).Min(hour => At(hour).Average()), 16, 20.9);
        Assert.All(At(9), roomC => Assert.InRange(roomC, 20.6, 22));
    }
}
