using Hems.Model.Control;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Model.Tariffs;

/// <summary>Counts as a meter with peak registers does: in quarter hours, and anew in each local month.</summary>
public sealed class PeakMeter(DateTimeZone zone)
{
    public static readonly Duration Quarter = Duration.FromMinutes(15);

    private Instant quarter;

    public Interval Month { get; private set; }

    public Peaks Peaks { get; private set; }

    /// <summary>So far in the running quarter hour.</summary>
    public (double ImportKwh, double ExportKwh) Running { get; private set; }

    public static Interval MonthOf(Instant time, DateTimeZone zone)
    {
        var first = time.InZone(zone).Date.With(DateAdjusters.StartOfMonth);
        return new Interval(zone.AtStartOfDay(first).ToInstant(), zone.AtStartOfDay(first.PlusMonths(1)).ToInstant());
    }

    /// <summary>Takes in peaks from before a restart.</summary>
    public void Recall(Interval month, Peaks peaks) =>
        Peaks =
            month == Month
                ? new(Math.Max(Peaks.ImportKw, peaks.ImportKw), Math.Max(Peaks.ExportKw, peaks.ExportKw))
                : Peaks;

    public void Add(Instant from, Instant to, double gridKw)
    {
        while (from < to)
        {
            MoveTo(from);
            var end = Instant.Min(to, quarter + Quarter);
            var kwh = gridKw * (end - from).TotalHours;
            Running = (Running.ImportKwh + Math.Max(0, kwh), Running.ExportKwh + Math.Max(0, -kwh));
            Recall(Month, new Peaks(Running.ImportKwh / Quarter.TotalHours, Running.ExportKwh / Quarter.TotalHours));
            from = end;
        }
    }

    public void MoveTo(Instant time)
    {
        (quarter, Running) = time.Floor(Quarter) == quarter ? (quarter, Running) : (time.Floor(Quarter), default);
        (Month, Peaks) = Month.Contains(time) ? (Month, Peaks) : (MonthOf(time, zone), default);
    }
}
