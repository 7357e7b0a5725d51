using Hems.Model.Loads;
using Hems.Mpc.Loads;
using NodaTime;

namespace Hems.Mpc.Tests;

public sealed class CarHabitTests
{
    private static readonly DateTimeZone Berlin = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
    private static readonly LocalDate Monday = new(2024, 3, 4);

    [Theory]
    [InlineData(28, 7)]
    [InlineData(32, 11)]
    public void A_car_leaves_by_the_clock_and_by_the_kind_of_the_next_day(int day, int hour)
    {
        // The clocks have changed on day 27.
        var stay = new Session("car", At(day, 18));

        var visit = Commuter(days: 27).RestOf(stay, stay.Start)!;

        Assert.Equal(At(day + 1, hour), visit.UsualDeparture);
        Assert.Equal(12, visit.Kwh);
    }

    [Fact]
    public void A_car_that_is_away_is_expected_back_with_its_usual_need()
    {
        var visit = Commuter(days: 15).NextVisit(At(15, 9))!;

        Assert.Equal((At(15, 18), At(16, 7)), (visit.Arrival, visit.UsualDeparture));
        Assert.Equal(12, visit.Kwh, 1.5);
    }

    [Fact]
    public void Nothing_is_expected_from_a_few_days_or_at_an_unusual_hour()
    {
        Assert.Null(Commuter(days: 3).RestOf(new("car", At(3, 18)), At(3, 18)));
        Assert.Null(Commuter(days: 21).RestOf(new("car", At(22, 13)), At(22, 13)));
    }

    private static Instant At(int day, int hour) =>
        Monday.PlusDays(day).At(new(hour, 0)).InZoneStrictly(Berlin).ToInstant();

    private static CarHabit Commuter(int days)
    {
        var habit = new CarHabit(Berlin);
        for (var day = 0; day < days; day++)
        {
            habit.Add(new("car", At(day, 18)) { End = At(day + 1, day % 7 is 4 or 5 ? 11 : 7), Kwh = 12 });
        }

        return habit;
    }
}
