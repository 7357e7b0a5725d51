using Hems.Files;

namespace Hems.Forecast.Files.Tables;

/// <summary>Makes one row for each time of a table's rows, with a column for each quantity and its unit.</summary>
internal sealed class TableSeries(
    string path,
    Layout layout,
    Quantity[] quantities,
    ReadOptions options,
    TableRows rows
)
{
    private readonly Registers registers = new(
        path,
        layout.Header,
        rows.Labels.FindAll(labels => !labels.IsOverfull),
        [.. rows.Filter.Columns],
        rows.Lines,
        quantities
    );

    private readonly Source?[] sources = Sources(layout, rows);

    public RawTable Table()
    {
        var series = registers.Of(WithoutDayTotals(), byFlow: !layout.IsCanonical);
        var values = sources.Select(source => source is null ? null : rows.Values(source)).ToArray();
        var times = new TimeColumn(path, rows.Clocks, rows.Lines, rows.Warnings);
        var seconds = times.Resolve(layout, options, series.ConvertAll(each => each.Rows), values[0]!);
        List<Register> Of(int i) => series.FindAll(each => each.Quantity == (sources[i] is null ? i : 0));
        var columns = quantities.Select((_, i) => Column(i, Of(i), values[i] ?? values[0]!)).ToArray();
        var table = new RawTable(path, layout.Format, seconds, columns)
        {
            Lines = rows.Lines,
            HeaderLine = layout.Header.Line,
            Warnings = rows.Warnings,
            IsTypical = layout.IsTypical,
            IsMeasured = layout.IsMeasured,
            Longitude = layout.Longitude,
            StampsEnd = times.Ends,
            StampDoubt = times.Doubt,
            ChosenBy = rows.Filter.Used,
            TellsEnds = layout.End is not null,
            TellApart = (first, second) =>
                (LacksTimeOfDay(seconds) ? null : registers.TellApart(first, second, seconds))
                ?? times.WhyTwice(second, layout, options),
        };
        if (series is [{ Name: "" }] && quantities[0].Flows.Contains(Flow.Import))
        {
            WarnOfTitle(table);
        }

        WarnOfExport(table, values[0]!);
        return series is [_] ? table : Merged(table, Of);
    }

    /// <summary>Some portals leave an energy of zero empty, or lose energies that the count still tells.</summary>
    private static Source?[] Sources(Layout layout, TableRows rows)
    {
        int Missing(Source source) => rows.Values(source).Count(double.IsNaN);
        return layout.Count is { } count && Missing(count) + 1 < Missing(layout.Sources[0]!)
            ? [count, .. layout.Sources[1..]]
            : layout.Sources;
    }

    /// <summary>A date with a row for each hour or more does not have that many registers.</summary>
    private bool LacksTimeOfDay(List<long> seconds) =>
        rows.Clocks.TrueForAll(clock => clock.SecondOfDay == 0)
        && seconds.CountBy(time => time).Any(day => day.Value >= 23);

    private void WarnOfTitle(RawTable table)
    {
        if (MeterWords.NamesOnlyExport(layout.Title))
        {
            table.Warn(
                $"its title says {Advice.Whole(layout.Title)}, but it was read as {quantities[0].Name}. A meter's "
                    + "export goes with --meter-export."
            );
        }
    }

    /// <summary>Some portals put each day's total among its quarter hours.</summary>
    private List<int> WithoutDayTotals()
    {
        var all = Enumerable.Range(0, rows.Lines.Count).ToList();
        if (rows.DayRows.Count == 0 || rows.DayRows.Count > all.Count / 2)
        {
            return all;
        }

        rows.Warnings.Add(
            $"{path}:{rows.Lines[rows.DayRows.Min()]}: {rows.DayRows.Count} rows hold the total of a day, and were "
                + "left out."
        );
        return all.FindAll(row => !rows.DayRows.Contains(row));
    }

    private RawColumn? Column(int i, List<Register> series, List<double> values)
    {
        if (series.Count == 0)
        {
            return null;
        }

        var source = sources[i] ?? sources[0]!;
        var header = string.Join(" + ", source.Columns.Select(layout.Header.Title));
        var isOpen = source.Unit is null && !options.Units.ContainsKey(quantities[i].Name);
        var ofRows =
            isOpen && (i == 0 || layout.IsMeter)
                ? registers.UnitOf(quantities[i], source.Columns[0], [.. series.SelectMany(each => each.Rows)])
                : null;
        var named = string.Join(" + ", series.Select(each => each.Name));
        return new RawColumn(named == "" ? header : $"{header} of {named}", values)
        {
            Unit = ofRows ?? source.Unit,
            UnitIsInName = source.UnitIsInName,
            LikelyUnit = source.LikelyUnit ?? (layout.IsMeter && MeterWords.NamesEnergy(named) ? Unit.Kwh : null),
            Centre = source.Centre,
        };
    }

    /// <summary>A meter's import is the household's load only where nothing is generated.</summary>
    private void WarnOfExport(RawTable table, List<double> values)
    {
        static bool Changes(Labels column) =>
            column.Texts.Select(text => Typed.Number(text) ?? 0).Distinct().Count() > 1;
        if (
            rows.Labels.Exists(column => layout.UnusedExport.Contains(column.Column) && Changes(column))
            || registers.ExportRows.Select(row => values[row]).Where(double.IsFinite).Distinct().Count() > 1
        )
        {
            table.Warn(
                "this meter also exports, so its import is less than the household uses. To count the PV in, give it "
                    + "to hems simulate or hems size as --meter."
            );
        }
    }

    /// <summary>The registers of a quantity add up at each time.</summary>
    private static RawTable Merged(RawTable table, Func<int, List<Register>> registersOf)
    {
        var (places, seconds, lines) = (new Dictionary<long, int>(), new List<long>(), new List<int>());
        foreach (var (row, time) in table.Seconds.Index().Where(each => each.Item != TimeColumn.None))
        {
            if (places.TryAdd(time, seconds.Count))
            {
                seconds.Add(time);
                lines.Add(table.LineOf(row));
            }
        }

        RawColumn Sum(RawColumn column, int i)
        {
            var sums = Enumerable.Repeat(double.NaN, seconds.Count).ToList();
            foreach (var row in registersOf(i).SelectMany(register => RowGrid.InOrder(table, register.Rows)))
            {
                var (place, value) = (places[table.Seconds[row]], column.Values[row]);
                sums[place] = double.IsNaN(sums[place]) ? value : sums[place] + (double.IsNaN(value) ? 0 : value);
            }

            return column with
            {
                Values = sums,
            };
        }

        return table with
        {
            Seconds = seconds,
            Lines = lines,
            Columns = [.. table.Columns.Select((column, i) => column is null ? null : Sum(column, i))],
        };
    }
}
