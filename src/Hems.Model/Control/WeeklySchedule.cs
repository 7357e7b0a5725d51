using NodaTime;

namespace Hems.Model.Control;

/// <summary>From this local time on these days, this setpoint holds.</summary>
public sealed record SwitchPoint(IReadOnlyList<IsoDayOfWeek> Days, LocalTime At, double SetpointC)
{
    /// <summary>With <see cref="AboveK"/>, the band while it holds. Null leaves a side as the zone has it.</summary>
    internal double? BelowK { get; init; }

    internal double? AboveK { get; init; }
}

/// <param name="Points">At least one, each with at least one day.</param>
public sealed record WeeklySchedule(IReadOnlyList<SwitchPoint> Points)
{
    public double HighestC => Points.Max(point => point.SetpointC);

    public double SetpointAt(ZonedDateTime time) => PointAt(time).SetpointC;

    internal SwitchPoint PointAt(ZonedDateTime time) =>
        Points.MinBy(point => point.Days.Min(day => Since(day, point.At, time)))!;

    /// <summary>A switch in the hour that a clock change skips comes an hour later.</summary>
    public Instant NextSwitch(ZonedDateTime time)
    {
        var longest = Points.Max(point => point.Days.Max(day => Since(day, point.At, time)));
        var minute = time.LocalDateTime.With(TimeAdjusters.TruncateToMinute);
        return minute.PlusMinutes(NodaConstants.MinutesPerWeek - longest).InZoneLeniently(time.Zone).ToInstant();
    }

    /// <summary>The minutes on the wall clock since this switch last came.</summary>
    private static int Since(IsoDayOfWeek day, LocalTime at, ZonedDateTime time)
    {
        var minutes =
            ((time.DayOfWeek - day) * NodaConstants.MinutesPerDay)
            + ((time.Hour - at.Hour) * 60)
            + time.Minute
            - at.Minute;
        return (minutes + NodaConstants.MinutesPerWeek) % NodaConstants.MinutesPerWeek;
    }
}
