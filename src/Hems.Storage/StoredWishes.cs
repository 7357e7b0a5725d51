using System.Collections.Immutable;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Storage;

/// <summary>A file format: add only what may be absent. Times of day are minutes after midnight.</summary>
internal sealed record StoredWishes(Dictionary<string, double> SetpointsC)
{
    public Objective? Objective { get; init; }

    // Generated readers keep the default of an absent property only if it has a setter.
    public Dictionary<string, StoredBand> Bands { get; set; } = [];

    public Dictionary<string, StoredPoint[]> Schedules { get; set; } = [];

    public Dictionary<string, DateTimeOffset> Overrides { get; set; } = [];

    public Dictionary<string, double> OverriddenC { get; set; } = [];

    public Dictionary<string, DateTimeOffset> ZonesAwayUntil { get; set; } = [];

    public DateTimeOffset? AwayUntil { get; init; }

    public DateTimeOffset? PausedUntil { get; init; }

    public DateTimeOffset? BoostUntil { get; init; }

    public StoredHours? Quiet { get; init; }

    public Dictionary<string, StoredCar> Cars { get; set; } = [];

    public Dictionary<string, StoredRun> Runs { get; set; } = [];

    public static StoredWishes Of(Wishes wishes) =>
        new(new Dictionary<string, double>(wishes.SetpointsC))
        {
            Objective = wishes.Objective,
            Bands = wishes.Bands.ToDictionary(
                zone => zone.Key,
                zone => new StoredBand(zone.Value.BelowK, zone.Value.AboveK)
            ),
            Schedules = wishes.Schedules.ToDictionary(
                zone => zone.Key,
                zone => zone.Value.Points.Select(StoredPoint.Of).ToArray()
            ),
            Overrides = Times(wishes.Overrides),
            OverriddenC = new(wishes.OverriddenC),
            ZonesAwayUntil = Times(wishes.ZonesAwayUntil),
            AwayUntil = wishes.AwayUntil?.ToDateTimeOffset(),
            PausedUntil = wishes.PausedUntil?.ToDateTimeOffset(),
            BoostUntil = wishes.BoostUntil?.ToDateTimeOffset(),
            Quiet = wishes.Quiet is { } quiet ? new(Minute(quiet.From), Minute(quiet.To)) : null,
            Cars = wishes.Cars.Entries.ToDictionary(car => car.Key, car => StoredCar.Of(car.Value)),
            Runs = wishes.Runs.Entries.ToDictionary(run => run.Key, run => StoredRun.Of(run.Value)),
        };

    public Wishes ToWishes() =>
        new()
        {
            SetpointsC = [.. SetpointsC],
            Objective = Objective,
            Bands =
            [
                .. Bands.Select(zone => KeyValuePair.Create(zone.Key, new Band(zone.Value.BelowK, zone.Value.AboveK))),
            ],
            Schedules =
            [
                .. Schedules.Select(zone =>
                    KeyValuePair.Create(zone.Key, new WeeklySchedule([.. zone.Value.Select(point => point.ToPoint())]))
                ),
            ],
            Overrides = Times(Overrides),
            OverriddenC = [.. OverriddenC],
            ZonesAwayUntil = Times(ZonesAwayUntil),
            AwayUntil = Time(AwayUntil),
            PausedUntil = Time(PausedUntil),
            BoostUntil = Time(BoostUntil),
            Quiet = Quiet is null ? null : new(Time(Quiet.From), Time(Quiet.To)),
            Cars = new([.. Cars.Select(car => (car.Key, car.Value.ToWish()))]),
            Runs = new([.. Runs.Select(run => (run.Key, run.Value.ToWish()))]),
        };

    private static Dictionary<string, DateTimeOffset> Times(ImmutableDictionary<string, Instant> zones) =>
        zones.ToDictionary(zone => zone.Key, zone => zone.Value.ToDateTimeOffset());

    private static ImmutableDictionary<string, Instant> Times(Dictionary<string, DateTimeOffset> zones) =>
        zones.ToImmutableDictionary(zone => zone.Key, zone => Instant.FromDateTimeOffset(zone.Value));

    private static int Minute(LocalTime time) => (time.Hour * 60) + time.Minute;

    private static LocalTime Time(int minute) => LocalTime.FromMinutesSinceMidnight(minute);

    private static Instant? Time(DateTimeOffset? time) => time is { } known ? Instant.FromDateTimeOffset(known) : null;

    internal sealed record StoredBand(double BelowK, double AboveK);

    internal sealed record StoredPoint(IsoDayOfWeek[] Days, int At, double SetpointC)
    {
        public double? BelowK { get; init; }

        public double? AboveK { get; init; }

        public static StoredPoint Of(SwitchPoint point) =>
            new([.. point.Days], Minute(point.At), point.SetpointC) { BelowK = point.BelowK, AboveK = point.AboveK };

        public SwitchPoint ToPoint() => new(Days, Time(At), SetpointC) { BelowK = BelowK, AboveK = AboveK };
    }

    internal sealed record StoredHours(int From, int To);

    internal sealed record StoredCar(CarMode Mode, StoredTarget? Target = null)
    {
        public static StoredCar Of(CarWish wish) =>
            new(
                wish.Mode,
                wish.Target is var (soc, kwh, by, since)
                    ? new(StoredDeadline.Of(by), since.ToDateTimeOffset(), soc, kwh)
                    : null
            );

        public CarWish ToWish() =>
            new(
                Mode,
                Target is var (by, since, soc, kwh)
                    ? new(soc, kwh, by.ToDeadline(), Instant.FromDateTimeOffset(since))
                    : null
            );
    }

    internal sealed record StoredTarget(
        StoredDeadline By,
        DateTimeOffset Since,
        double? Soc = null,
        double? EnergyKwh = null
    );

    internal sealed record StoredRun(DateTimeOffset Since, StoredDeadline? By = null)
    {
        public static StoredRun Of(RunWish wish) =>
            new(wish.Since.ToDateTimeOffset(), wish.By is { } by ? StoredDeadline.Of(by) : null);

        public RunWish ToWish() => new(Instant.FromDateTimeOffset(Since), By?.ToDeadline());
    }

    internal sealed record StoredDeadline(int Clock, IsoDayOfWeek[] Days, DateTimeOffset? At = null)
    {
        public static StoredDeadline Of(Deadline by) => new(Minute(by.Clock), [.. by.Days], by.At?.ToDateTimeOffset());

        public Deadline ToDeadline() =>
            Time(At) is { } at
                ? Deadline.Once(at)
                : Deadline.Repeating(
                    Time(Clock),
                    Days.Where(day => day is >= IsoDayOfWeek.Monday and <= IsoDayOfWeek.Sunday)
                );
    }
}
