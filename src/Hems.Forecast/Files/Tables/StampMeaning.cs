using NodaTime;

namespace Hems.Forecast.Files.Tables;

/// <summary>Tells whether a table's stamps start or end their interval, where neither user nor header says.</summary>
/// <param name="local">Each row's time on the writer's clock.</param>
internal sealed class StampMeaning(List<ClockText> clocks, List<long> local, Layout layout, ReadOptions options)
{
    private const int Hour = 3600;
    private const int Day = 86_400;

    /// <summary>What the user is told about it, if anything.</summary>
    public string? Doubt { get; private set; }

    public bool Ends()
    {
        if ((layout.Format == "table" ? options.Stamps ?? layout.Time.Side : layout.Time.Side) is { } said)
        {
            return said == StampSide.End;
        }

        var times = local.Distinct().Order().ToList();
        if (layout.Format != "table" || layout.IsLog || times.Count < 2)
        {
            return false;
        }

        var (first, last) = (times[1] - times[0], times[^1] - times[^2]);
        var has24 = clocks.Exists(clock => clock.SecondOfDay >= Day);
        var has0 = clocks.Exists(clock => clock.SecondOfDay == 0);
        var earliest = clocks.Min(clock => clock.SecondOfDay);
        if (layout.Time.Numbering?.PeriodSeconds is { } period && !has0 && (has24 || earliest == period))
        {
            return true;
        }

        if (Math.Min(first, last) > Hour)
        {
            return false;
        }

        var (firstRow, lastRow) = (local.IndexOf(times[0]), local.IndexOf(times[^1]));
        var views = Views(firstRow).Zip(Views(lastRow), (from, to) => (From: from, To: to)).ToList();
        var isWholeAsEnds = views.Exists(view => (view.From - first) % Day == 0 && view.To % Day == 0);
        var isWholeAsStarts = views.Exists(view => view.From % Day == 0 && (view.To + last) % Day == 0);
        if (has24 && !has0 && (layout.IsMeter || isWholeAsEnds))
        {
            return true;
        }

        // The canonical format says that stamps start, and other files are rarely cut at whole days as meters' are.
        var isFree = layout.IsMeter && !layout.IsCanonical;
        if (isWholeAsEnds && !isWholeAsStarts && isFree)
        {
            Doubt =
                "whole days run from just after midnight to midnight, so the stamps were taken to end their interval. "
                + $"If they start it, add {options.StampsOption(StampSide.Start)}.";
            return true;
        }

        var startsWell = views.Exists(view =>
            view.From % Day == 0 || ((view.To + last) % Day == 0 && (view.From - first) % Day != 0)
        );
        if (
            (isWholeAsEnds && (isFree || !isWholeAsStarts))
            || (isFree && !startsWell && !IsFromUtcHour(firstRow, first))
        )
        {
            Doubt =
                "the stamps were taken to start their interval, though the file does not begin with a day. "
                + $"If they end it, add {options.StampsOption(StampSide.End)}.";
        }

        return false;
    }

    /// <summary>A local midnight is a full hour in UTC.</summary>
    private bool IsFromUtcHour(int row, long step) => clocks[row].Offset == 0 && step < Hour && local[row] % Hour == 0;

    /// <summary>A row's time as written, and with an offset also in UTC and in the user's zone.</summary>
    private IEnumerable<long> Views(int row)
    {
        yield return local[row];
        var stated = layout.SaysUtc || layout.SaysOffset ? layout.Zone?.MinOffset.Seconds : null;
        if ((clocks[row].Offset ?? stated) is { } offset)
        {
            var utc = local[row] - offset;
            yield return utc;
            yield return utc + (options.TimeZone?.GetUtcOffset(Instant.FromUnixTimeSeconds(utc)).Seconds ?? 0);
        }
    }
}
