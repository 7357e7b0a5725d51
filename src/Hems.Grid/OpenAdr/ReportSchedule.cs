using System.Text.Json;
using Hems.Files;
using Hems.Model.Series;
using Hems.Storage.History;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>One report: when it is due, and the indices of its first and last interval.</summary>
internal readonly record struct ReportTurn(Instant Due, long First, long Last);

/// <summary>Which reports one descriptor of an event asks for, as in section 7.5 of the user guide.</summary>
internal sealed class ReportSchedule
{
    /// <summary>A report that could not be sent by then is given up.</summary>
    public static readonly Duration Overdue = Duration.FromDays(3);

    private readonly EventTiming timing;
    private readonly bool looksAhead;
    private readonly long length;
    private readonly long every;
    private readonly long repeats;

    /// <summary>Where the first report begins if it looks ahead, and otherwise where it ends.</summary>
    private readonly long anchor;

    public ReportSchedule(EventTiming timing, JsonElement request, bool looksAhead)
    {
        this.timing = timing;
        this.looksAhead = looksAhead;
        long Whole(string name, int usual = -1) =>
            (long)Math.Clamp(Typed.Number(VtnEvent.Text(request, name)) ?? usual, -1, int.MaxValue);
        var (start, count, frequency) = (Whole("startInterval"), Whole("numIntervals"), Whole("frequency"));
        length = Math.Min(count > 0 ? count : timing.PerRound, EventTiming.MostIntervals);
        every = frequency > 0 ? frequency : length;
        repeats = Whole("repeat", 1);
        if (looksAhead)
        {
            anchor = Math.Max(0, start);
        }
        else if (start >= 0)
        {
            // Where too few intervals lie before the start, the guide's example counts on from it.
            anchor = start + 1 < count ? start + length - 1 : start;
        }
        else
        {
            anchor = repeats == 1 && !timing.IsImplied ? timing.PerRound - 1 : Math.Max(every, length) - 1;
        }

        if (repeats == 1 && timing.Count > timing.PerRound && !timing.IsImplied)
        {
            every = timing.PerRound;
            repeats = -1;
        }
    }

    /// <summary>Its first report would follow an interval that never ends.</summary>
    public bool IsNeverDue =>
        !looksAhead
        && timing.Count > 0
        && timing[Math.Min(anchor, timing.Count - 1)].FullLength >= EventTiming.Endless / 2
        && timing.End - timing[0].Start >= EventTiming.Endless / 2;

    /// <summary>Of those from before the event was known, and of forecasts, only the latest is still wanted.</summary>
    public List<ReportTurn> Due(Instant firstSeen, Instant now)
    {
        var due = new List<ReportTurn>();
        var turn = Math.Max(0, ((timing.RoundAt(now - Overdue) - anchor) / every) - 1);
        for (; (repeats < 0 || turn < repeats) && At(turn) is { } report && report.Due <= now; turn++)
        {
            if (looksAhead || report.Due <= firstSeen)
            {
                due.Clear();
            }

            if (now < report.Due + Overdue && (!looksAhead || now < timing[report.Last].End))
            {
                due.Add(report);
            }
        }

        return due;
    }

    /// <summary>An event that ends early gets a last report of what there is.</summary>
    private ReportTurn? At(long turn)
    {
        var index = anchor + (turn * every);
        var first = looksAhead ? index : Math.Max(0, index - length + 1);
        var isPastEnd = looksAhead ? index >= timing.Count : turn > 0 && index - every >= timing.Count - 1;
        if (isPastEnd || first >= timing.Count)
        {
            return null;
        }

        var last = Math.Min(timing.Count - 1, looksAhead ? index + length - 1 : index);
        var inHistory = (timing[last].End + HistoryMeter.Quarter - Duration.Epsilon).Floor(HistoryMeter.Quarter);
        return new(looksAhead ? timing[first].Start : inHistory + Duration.FromMinutes(1), first, last);
    }
}
