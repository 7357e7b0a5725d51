using NodaTime;

namespace Hems.Model.Tariffs;

/// <summary>
/// Hours of local time with their own price. A window that wraps over midnight belongs to its first day.
/// </summary>
public sealed record RateWindow(LocalTime From, LocalTime To, double PerKwh)
{
    /// <summary>Empty means every day.</summary>
    public IReadOnlyList<IsoDayOfWeek> Days { get; init; } = [];

    /// <summary>From 1 to 12. Empty means all year.</summary>
    public IReadOnlyList<int> Months { get; init; } = [];

    public bool Holds(LocalDateTime time)
    {
        var inside =
            From < To ? time.TimeOfDay >= From && time.TimeOfDay < To : time.TimeOfDay >= From || time.TimeOfDay < To;
        var opened = time.TimeOfDay >= From ? time.Date : time.Date.PlusDays(-1);
        return inside
            && (Days.Count == 0 || Days.Contains(opened.DayOfWeek))
            && (Months.Count == 0 || Months.Contains(opened.Month));
    }
}
