using Hems.Model.Control;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Simulation.Loads;

/// <summary>A car is plugged in for this time, and full once it has taken this energy.</summary>
internal sealed record Stay(string Car, Instant Arrive, Instant Depart, double Kwh)
{
    private const int DaysPerYear = 52 * 7;

    /// <summary>It takes no more than this, whatever the site file says.</summary>
    public double MostKw { get; init; } = double.PositiveInfinity;

    /// <summary>After a long wait, it takes nothing until an offer has been withdrawn and made again.</summary>
    public bool Sleeps { get; init; }

    /// <summary>Sets its energy and its end as the car's target.</summary>
    public Wishes Announce(Wishes wishes)
    {
        var target = new CarTarget(null, Kwh, Deadline.Once(Depart), Arrive);
        return wishes with { Cars = wishes.Cars.With(Car, (wishes.Cars[Car] ?? default) with { Target = target }) };
    }

    /// <summary>
    /// Moves and repeats a record until it covers a period. It goes by whole weeks on the
    /// local clock, and by years of 52 weeks where it is that long, so that the seasons stay too.
    /// </summary>
    /// <param name="recorded">In order, and at least one.</param>
    public static IEnumerable<Stay> LaidOver(IReadOnlyList<Stay> recorded, Interval period, DateTimeZone zone)
    {
        var span = new Interval(recorded[0].Arrive, recorded[^1].Depart);
        var weeks = (int)Math.Ceiling(span.Duration.TotalDays / 7);
        var days = weeks >= 48 ? DaysPerYear * (int)Math.Max(1, Math.Round(weeks / 52.0)) : 7 * weeks;
        var first = (int)Math.Floor((period.Start - span.End).TotalDays / days);
        var last = (int)Math.Ceiling((period.End - span.Start).TotalDays / days);
        Instant Moved(Instant time, int turn) =>
            turn == 0 ? time : time.InZone(zone).LocalDateTime.PlusDays(turn * days).InZoneLeniently(zone).ToInstant();
        var free = Instant.MinValue;
        for (var turn = first; turn <= last; turn++)
        {
            foreach (var stay in recorded)
            {
                var moved = stay with { Arrive = Moved(stay.Arrive, turn), Depart = Moved(stay.Depart, turn) };
                if (moved.Arrive >= free && moved.Depart > moved.Arrive)
                {
                    free = moved.Depart;
                    yield return moved;
                }
            }
        }
    }

    /// <summary>
    /// A commuter, who leaves at about 7:15 and is back at about 17:30 on working days, and is out for some hours from
    /// about 10:30 on the others. A day's stay does not depend on the period that is asked for.
    /// </summary>
    public static IEnumerable<Stay> MadeUp(Car car, int seed, Interval period, DateTimeZone zone)
    {
        (Instant Out, Instant Back, double Share) Trip(LocalDate date)
        {
            var day = Period.DaysBetween(LocalDate.MinIsoValue, date);
            var noise = new Noise(
                unchecked((seed * 7_000_003) + day + (car.Name.Sum(c => c) * 10_007)),
                Noise.Use.Trips
            );
            var isFree = date.DayOfWeek >= IsoDayOfWeek.Saturday;
            var outHour = isFree ? noise.Between(9, 12) : noise.Between(6.75, 7.75);
            var backHour = isFree ? outHour + noise.Between(1, 6) : noise.Between(16, 19);
            Instant At(double hour) =>
                date.AtMidnight().PlusMinutes((int)(60 * hour)).InZoneLeniently(zone).ToInstant();
            return (At(outHour), At(backHour), noise.Between(0.4, 1.6));
        }

        for (
            var date = period.Start.InZone(zone).Date.PlusDays(-1);
            Trip(date).Back < period.End;
            date = date.PlusDays(1)
        )
        {
            var trip = Trip(date);
            yield return new(car.Name, trip.Back, Trip(date.PlusDays(1)).Out, trip.Share * car.AnnualKwh / 365);
        }
    }
}
