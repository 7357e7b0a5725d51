using System.Collections.Immutable;
using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Loads;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Model.Control;

/// <summary>How far the room may stray from its setpoint.</summary>
public sealed record Band(double BelowK, double AboveK);

/// <summary>Local time. It may wrap over midnight.</summary>
public sealed record QuietHours(LocalTime From, LocalTime To)
{
    public bool Holds(LocalTime time) => From < To ? time >= From && time < To : time >= From || time < To;
}

/// <summary>What residents have asked for, where it differs from the site file. Dictionaries go by zone name.</summary>
public sealed record Wishes
{
    public static Wishes None { get; } = new();

    public Objective? Objective { get; init; }

    public ImmutableDictionary<string, double> SetpointsC { get; init; } = [];

    public ImmutableDictionary<string, Band> Bands { get; init; } = [];

    public ImmutableDictionary<string, WeeklySchedule> Schedules { get; init; } = [];

    /// <summary>Until when a setpoint outranks the zone's schedule.</summary>
    public ImmutableDictionary<string, Instant> Overrides { get; init; } = [];

    public Instant? AwayUntil { get; init; }

    /// <summary>For zones whose own residents are away.</summary>
    public ImmutableDictionary<string, Instant> ZonesAwayUntil { get; init; } = [];

    public Instant? PausedUntil { get; init; }

    public Instant? BoostUntil { get; init; }

    public QuietHours? Quiet { get; init; }

    /// <summary>The setpoints that overrides have taken the place of, and that hold again without a schedule.</summary>
    internal ImmutableDictionary<string, double> OverriddenC { get; init; } = [];

    /// <summary>By the cars' names.</summary>
    internal AssetValues<CarWish> Cars { get; init; }

    /// <summary>By the appliances' names.</summary>
    internal AssetValues<RunWish> Runs { get; init; }

    public bool IsQuiet(Instant time, DateTimeZone timeZone) => Quiet?.Holds(time.InZone(timeZone).TimeOfDay) == true;

    public bool IsAway(Zone zone, Instant time) =>
        time < AwayUntil || (ZonesAwayUntil.TryGetValue(zone.Name, out var until) && time < until);

    public Band BandOf(Zone zone) =>
        Bands.GetValueOrDefault(zone.Name) ?? new(zone.Comfort.BelowK, zone.Comfort.AboveK);

    /// <summary>For residents who are at home. It stays in the installer's range, also if that has narrowed since.</summary>
    public double SetpointAt(Zone zone, Instant time, DateTimeZone timeZone) =>
        SetpointUnder(PointAt(zone, time, timeZone), zone);

    /// <summary>
    /// A setback lowers only the band's lower edge, which leaves the house free to warm up ahead of its end. An entry of
    /// a schedule that has an upper side of its own sets the top as well.
    /// </summary>
    public Comfort ComfortAt(Zone zone, Instant time, DateTimeZone timeZone)
    {
        if (ReferenceEquals(this, None))
        {
            return zone.Comfort;
        }

        var point = PointAt(zone, time, timeZone);
        var homeC = SetpointUnder(point, zone);
        var band = BandOf(zone);
        var topC = Math.Max(homeC, zone.Comfort.Allowed(Schedules.GetValueOrDefault(zone.Name)?.HighestC ?? homeC));
        var isAway = IsAway(zone, time);
        var setpointC = isAway ? Math.Min(homeC, zone.Comfort.AwayC) : homeC;
        return zone.Comfort with
        {
            SetpointC = setpointC,
            BelowK = (isAway ? null : point?.BelowK) ?? band.BelowK,
            AboveK = (point?.AboveK is { } aboveK ? homeC + aboveK : band.AboveK + topC) - setpointC,
        };
    }

    /// <summary>Under a schedule, it holds until the next switch.</summary>
    public Wishes WithSetpoint(string zone, double setpointC, ZonedDateTime now) =>
        this with
        {
            SetpointsC = SetpointsC.SetItem(zone, setpointC),
            OverriddenC =
                Schedules.ContainsKey(zone) && !Overrides.ContainsKey(zone) && SetpointsC.TryGetValue(zone, out var oldC)
                    ? OverriddenC.SetItem(zone, oldC)
                    : OverriddenC,
            Overrides = Schedules.TryGetValue(zone, out var schedule)
                ? Overrides.SetItem(zone, schedule.NextSwitch(now))
                : Overrides,
        };

    public Wishes WithAway(string zone, Instant? until) =>
        this with
        {
            ZonesAwayUntil = until is { } back ? ZonesAwayUntil.SetItem(zone, back) : ZonesAwayUntil.Remove(zone),
        };

    public Wishes WithSchedule(string zone, WeeklySchedule? schedule) =>
        WithoutOverride(zone) with
        {
            Schedules = schedule is null ? Schedules.Remove(zone) : Schedules.SetItem(zone, schedule),
        };

    /// <summary>Its setpoint goes with it, or that would return for good when the schedule is removed.</summary>
    internal Wishes WithoutOverride(string zone) =>
        !Overrides.ContainsKey(zone)
            ? this
            : this with
            {
                SetpointsC = OverriddenC.TryGetValue(zone, out var oldC)
                    ? SetpointsC.SetItem(zone, oldC)
                    : SetpointsC.Remove(zone),
                Overrides = Overrides.Remove(zone),
                OverriddenC = OverriddenC.Remove(zone),
            };

    /// <summary>Null without a schedule, and while a setpoint outranks it.</summary>
    internal SwitchPoint? PointAt(Zone zone, Instant time, DateTimeZone timeZone) =>
        Schedules.TryGetValue(zone.Name, out var schedule)
        && !(Overrides.TryGetValue(zone.Name, out var until) && time < until)
            ? schedule.PointAt(time.InZone(timeZone))
            : null;

    private double SetpointUnder(SwitchPoint? point, Zone zone) =>
        zone.Comfort.Allowed(point?.SetpointC ?? SetpointsC.GetValueOrDefault(zone.Name, zone.Comfort.SetpointC));
}
