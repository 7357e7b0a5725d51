using Hems.Model.Series;
using NodaTime;

namespace Hems.Storage.History;

/// <summary>Sums the cycles into quarter hours, which are what a grid operator's meter counts in.</summary>
/// <param name="figures">What a cycle adds from an instant on, over so many hours.</param>
internal sealed class HistoryMeter(Func<Metered, Instant, double, Func<Figure, double?>> figures)
{
    public static readonly Duration Quarter = Duration.FromMinutes(15);

    private HistoryRow? open;
    private Instant? before;

    /// <returns>The quarter hour that has just ended, if one has.</returns>
    public HistoryRow? Add(Metered cycle)
    {
        var (now, from) = (cycle.Readings.Time, before);
        before = now;
        if (from is null || now < from || now - from > Quarter)
        {
            return Close();
        }

        var boundary = now.Floor(Quarter);
        if (from >= boundary)
        {
            Count(cycle, from.Value, now);
            return null;
        }

        Count(cycle, from.Value, boundary);
        var ended = Close();
        Count(cycle, boundary, now);
        return ended;
    }

    /// <summary>Ends the open quarter hour early, at a stop or a jump of the clock.</summary>
    public HistoryRow? Interrupt()
    {
        before = null;
        return Close();
    }

    private HistoryRow? Close()
    {
        (var ended, open) = (open, null);
        return ended is not { Minutes: > 0 }
            ? null
            : new HistoryRow(ended.Start).Add(ended.Minutes, figure => figure switch
                {
                    Figure.PeakImportKw => ended[Figure.ImportKwh] / Quarter.TotalHours,
                    Figure.PeakExportKw => ended[Figure.ExportKwh] / Quarter.TotalHours,
                    _ => ended[figure],
                });
    }

    private void Count(Metered cycle, Instant from, Instant to)
    {
        var hours = (to - from).TotalHours;
        (open ??= new HistoryRow(from.Floor(Quarter))).Add(hours * 60, figures(cycle, from, hours));
    }
}
