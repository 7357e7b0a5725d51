using Hems.Model.Series;
using NodaTime;

namespace Hems.Testing;

/// <summary>Series that repeat every day, by the hour in UTC.</summary>
public static class Day
{
    public static Instant Start { get; } = Instant.FromUtc(2024, 3, 4, 0, 0);

    public static Instant At(double hours) => Start + Duration.FromHours(hours);

    public static TimeSeries Series(Func<int, double> byHour, int days = 10) =>
        new(Start, Duration.FromHours(1), [.. Enumerable.Range(0, 24 * days).Select(hour => byHour(hour % 24))]);

    /// <summary>From 0 at 06:00 to 1 at noon and back.</summary>
    public static double Light(int hour) => Math.Max(0, Math.Sin((hour + 0.5 - 6) * Math.PI / 12));
}
