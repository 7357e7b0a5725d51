using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>Makes canonical series of a table: one step, our units, means over each interval, and no gaps.</summary>
internal sealed class Regular
{
    private readonly RawTable table;
    private readonly Quantity[] quantities;
    private readonly ReadOptions options;
    private readonly RowGrid grid;

    /// <summary>For each column that is a meter's count. They keep their own times, whatever the rows become.</summary>
    private readonly MeterCount?[] counts;
    private readonly bool stampsEnd;

    public Regular(RawTable raw, Quantity[] quantities, ReadOptions options)
    {
        (table, this.quantities, this.options) = (raw, quantities, options);
        grid = new(table);
        counts = new MeterCount?[quantities.Length];
        for (var i = 0; i < counts.Length; i++)
        {
            var isPower = table.Columns[i] is not null && quantities[i].Units == Unit.Powers;
            counts[i] = isPower
                ? MeterCount.Of(table, grid, i, quantities[i], Check(i).Stated, counts[0] is not null)
                : null;
        }

        if (counts[0] is null && table.StampDoubt is { } doubt)
        {
            table.Warn(doubt);
        }

        stampsEnd = table.StampsEnd && counts[0] is null;
        if (IsMeter && grid.StrayRow is not null && Snapped() is { } snapped)
        {
            grid = new(table = snapped);
        }

        if (stampsEnd)
        {
            grid = new(table = table with { Seconds = grid.Starts(Check(0).Unit.IsSum) });
        }

        var isFreeInTime = IsMeter && (counts[0] is not null || !Check(0).Unit.IsSum) && grid.MedianDistance <= 3600;
        if (IsLog ? grid.StrayRow is not null || grid.StepSeconds < 300 : isFreeInTime && grid.StrayRow is not null)
        {
            if (!IsLog)
            {
                table.Warn(grid.StrayRow!.Value, "the rows come at no regular step, and were turned into means.");
            }

            grid = new(table = OnSteps());
        }
    }

    /// <summary>A log keeps its gaps as NaN, and may have outliers and rows at any time.</summary>
    private bool IsLog => quantities == Quantity.OfLog;

    private bool IsMeter => quantities[0].Flows.Length > 0;

    public DataFile Read()
    {
        grid.RequireRegular();
        var values = table
            .Columns.Select((column, i) => column is null || quantities[i].IsExtra ? null : Values(i))
            .ToArray();
        var (from, to) = Usable(values[0]![..ClosedSteps()]);
        var start = table.TimeOf(grid.Rows[0]) + (grid.Step * from);
        var filling = new GapFilling(table, grid, quantities, options, from);
        TimeSeries? Series(double[]? all, int i) =>
            filling.Filled(all?[from..to], i) is { } filled
                ? new TimeSeries(start, grid.Step, Centred(filled, table.Columns[i]!.Centre))
                : null;
        var series = values.Select(Series).ToArray();
        var dewPoint = quantities == Quantity.OfWeather ? DewPointFrom(series[0]!, Series) : null;
        return new(
            new Coverage(
                table.Path,
                start,
                series[0]!.End,
                table.LineOf(grid.RowAt(from)),
                table.LineOf(grid.RowAt(to - 1))
            ),
            table.Warnings
        )
        {
            Format = table.Format,
            Columns =
            [
                .. series
                    .Index()
                    .Where(each => each.Item is not null)
                    .Select(each => new DataColumn(
                        quantities[each.Index].Name,
                        table.Columns[each.Index]!.Header,
                        Check(each.Index).Unit.Name,
                        each.Item!
                    )),
                .. dewPoint is null ? [] : new[] { dewPoint },
            ],
            IsTypical = table.IsTypical && series[0]!.End - start is { TotalDays: >= 365 and <= 366 },
            IsPerYearlyMwh = Check(0).Unit.IsPerYearlyMwh,
            IsAllIn = table.IsAllIn,
            ChosenBy = table.ChosenBy,
            StampsEnd = stampsEnd,
            Longitude = table.Longitude,
        };
    }

    private UnitCheck Check(int i) =>
        counts[i] is null
            ? new(table, table.Columns[i]!, quantities[i], options)
            : new(table, table.Columns[i]! with { LikelyUnit = Unit.Kwh }, quantities[i], options, isCount: true);

    /// <summary>A last count that completes a day or an hour only ends the step before it.</summary>
    private int ClosedSteps()
    {
        var span = (counts[0]?.LastTime ?? 0) - table.Seconds[grid.Rows[0]];

        // A change of the clocks adds an hour to whole days, or takes one.
        var isWhole = grid.StepSeconds < 3600 ? span % 3600 == 0 : span > 3600 && (span + 3600) % 86_400 <= 7200;
        var isClosed = span > 0 && !IsLog && isWhole;
        return isClosed ? (int)Math.Clamp(span / grid.StepSeconds, 1, grid.Steps) : grid.Steps;
    }

    /// <summary>A logger writes its rows a few seconds early or late. Null where they are further off.</summary>
    private RawTable? Snapped()
    {
        var step = (grid.MedianDistance + 30) / 60 * 60;
        long Nearest(long time) => time == Tables.TimeColumn.None ? time : (long)Math.Round((double)time / step) * step;
        var isNear =
            step >= 60
            && grid.Rows.TrueForAll(row => Math.Abs(Nearest(table.Seconds[row]) - table.Seconds[row]) <= step / 10);
        return isNear && grid.Rows.DistinctBy(row => Nearest(table.Seconds[row])).Count() == grid.Rows.Count
            ? table with
            {
                Seconds = table.Seconds.ConvertAll(Nearest),
            }
            : null;
    }

    /// <summary>
    /// From its own column, or else from the relative humidity. A column that the user names comes first.
    /// </summary>
    private DataColumn? DewPointFrom(TimeSeries air, Func<double[], int, TimeSeries?> toSeries)
    {
        var extras = quantities.Index().Where(each => each.Item.IsExtra && table.Columns[each.Index] is not null);
        foreach (var (i, quantity) in extras.OrderBy(each => each.Item.IsDispensable(options)))
        {
            try
            {
                if (toSeries(Values(i), i) is { } read)
                {
                    var dewPoint =
                        quantity == Quantity.Humidity
                            ? read.Select((time, pct) => DewPoint.Of(air.Mean(time, air.Step), pct))
                            : NotAbove(air, read);
                    return new(Quantity.DewPoint.Name, table.Columns[i]!.Header, Check(i).Unit.Name, dewPoint);
                }

                if (table.Format == "table" && !table.Columns[i]!.Values.Exists(double.IsFinite))
                {
                    table.Warn($"{quantity.Name} holds no plain numbers, so it is not used.");
                }
            }
            catch (InputException error) when (quantity.IsDispensable(options))
            {
                table.Warnings.Add($"{error.Message} Until then, {quantity.Name} is not used.");
            }
        }

        return null;
    }

    /// <summary>Air cannot be colder than its dew point, so a column that says so is in another unit.</summary>
    private TimeSeries NotAbove(TimeSeries air, TimeSeries dewPoint) =>
        dewPoint.Values.ToArray().Average() > air.Values.ToArray().Average() + 1
            ? throw table.Refusal(
                grid.Rows[0],
                $"dew_point_c is above the air's temperature. {Quantity.DewPoint.HowToStateUnit("F")}"
            )
            : dewPoint.Select((time, c) => Math.Min(c, air.Mean(time, air.Step)));

    private RawTable OnSteps()
    {
        var step = Math.Clamp(grid.MedianDistance / HeldValues.UsualStep, 1, 4) * HeldValues.UsualStep;
        var steps = HeldValues.Steps(table, grid.Rows[0], table.Seconds[grid.Rows[^1]], step);
        var hold = Math.Max(3600, 2 * grid.MedianDistance);
        return table with
        {
            Seconds = steps,
            Lines = null,
            Columns =
            [
                .. table.Columns.Select(
                    (column, i) =>
                        column is null
                            ? null
                            : column with
                            {
                                Values = HeldValues.Means(Changes(column, i), steps, step, hold),
                            }
                ),
            ],
        };

        // A row may hold one sensor alone. An outlier must go before it is mixed into a mean.
        List<(long, double)> Changes(RawColumn column, int i)
        {
            var (unit, rows) = (Check(i).Unit, grid.Rows.FindAll(row => !double.IsNaN(column.Values[row])));
            var plausible = rows.FindAll(row =>
                !IsLog || unit.IsSum || quantities[i].Allows(unit.Convert(column.Values[row], 1))
            );
            return
            [
                .. (plausible.Count < 0.9 * rows.Count ? rows : plausible).Select(row =>
                    (table.Seconds[row], column.Values[row])
                ),
            ];
        }
    }

    private double[] Values(int i)
    {
        var (check, column, quantity) = (Check(i), table.Columns[i]!, quantities[i]);
        var unit = check.Unit;
        var days = unit.IsSum && counts[i] is null ? grid.DayRows().ToHashSet() : [];
        var values = counts[i] is { } count
            ? Array.ConvertAll(Rises(count, quantity), rise => unit.Convert(rise, grid.Step.TotalHours))
            : grid.Spread(
                unit.IsSum,
                (row, hours) => days.Contains(row) ? double.NaN : unit.Convert(column.Values[row], hours)
            );
        if (i == 0 && days.Count > 0)
        {
            table.Warn(days.Min(), $"{days.Count} rows hold the total of a day, and were left out.");
        }

        if (i == 0 && unit.IsSum && counts[i] is null && grid.FirstChange(isSum: true) is { } change)
        {
            table.Warn(change, "the step changes here. Each row's energy was spread over the time that it lasts.");
        }

        if (IsNegated(values, quantity))
        {
            values = Array.ConvertAll(values, Math.Abs);
            if (quantity != Quantity.Export)
            {
                table.Warn($"{quantity.Name} is never positive, so its sign was turned.");
            }
        }

        check.Range(values, grid, dropsOutliers: IsLog || table.IsReply || quantity.IsExtra);
        check.Level(values, grid);
        return values;
    }

    /// <summary>Some portals give a flow a minus sign. A home may well export for hours, but hardly for a day.</summary>
    private bool IsNegated(double[] values, Quantity quantity) =>
        (quantity == Quantity.Export || (quantity == Quantity.Import && grid.Step.TotalHours * values.Length >= 24))
        && Array.Exists(values, kw => kw < 0)
        && !Array.Exists(values, kw => kw > 0);

    /// <summary>The counts at both ends of a gap tell its energy, though not its course.</summary>
    private double[] Rises(MeterCount count, Quantity quantity)
    {
        var longest = Math.Max((long)Gaps.Longest.TotalSeconds, 2 * grid.StepSeconds);
        if (!IsLog && count.FirstHole(longest) is { } hole)
        {
            table.Warn(
                $"{quantity.Name} has no count for hours after {Instant.FromUnixTimeSeconds(hole)}. What it rose by "
                    + "was spread evenly."
            );
        }

        return count.Rises(table.Seconds[grid.Rows[0]], grid.StepSeconds, grid.Steps, IsLog ? longest : long.MaxValue);
    }

    /// <summary>Without the rows at either end that lack the first quantity, as those for days to come do.</summary>
    private (int From, int To) Usable(double[] values)
    {
        var (from, to) = (Array.FindIndex(values, double.IsFinite), Array.FindLastIndex(values, double.IsFinite) + 1);
        if (from < 0)
        {
            throw table.Refusal(
                grid.Rows[0],
                $"{quantities[0].Name} has no values. Check the file, or name another column with --column."
            );
        }

        for (var (i, missing) = (to - 1, 0); options.KeepsLastRun && i > from; i--)
        {
            missing = double.IsNaN(values[i]) ? missing + 1 : 0;
            from = grid.Step * missing > Gaps.Longest ? i + missing : from;
        }

        if (!table.IsReply)
        {
            (from, to) = (
                grid.Step * from > Gaps.Longest ? from : 0,
                grid.Step * (values.Length - to) > Gaps.Longest ? to : values.Length
            );
        }

        if (to - from < values.Length)
        {
            table.Warn(
                $"{values.Length - to + from} rows at its start or end have no {quantities[0].Name}, and were left out."
            );
        }

        return (from, to);
    }

    /// <summary>The value in the middle of each step. A reply's last stamp only ends the step before it.</summary>
    private double[] Centred(double[] values, double centre)
    {
        var shift = RawColumn.AfterStamp - centre;
        var count = table.IsReply && quantities == Quantity.OfWeather ? Math.Max(1, values.Length - 1) : values.Length;
        double At(double index) => values[Math.Clamp((int)index, 0, values.Length - 1)];
        return shift == 0 && count == values.Length
            ? values
            :
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i =>
                        double.Lerp(At(Math.Floor(i + shift)), At(Math.Ceiling(i + shift)), shift - Math.Floor(shift))
                    ),
            ];
    }
}
