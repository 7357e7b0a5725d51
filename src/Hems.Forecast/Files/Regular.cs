using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>Makes canonical series of a table: one step, our units, means over each interval, and no gaps.</summary>
internal sealed class Regular(RawTable table, Quantity[] quantities, ReadOptions options)
{
    private readonly RowGrid grid = new(table);

    /// <summary>A log keeps its gaps as NaN, and may have outliers and rows at any time.</summary>
    private bool IsLog => quantities == Quantity.OfLog;

    public DataFile Read()
    {
        if (IsLog && (grid.StrayRow is not null || grid.StepSeconds < 300))
        {
            return new Regular(OnSteps(), quantities, options).Read();
        }

        grid.RequireRegular();
        var values = table
            .Columns.Select(
                (column, i) => column is null || quantities[i].IsExtra ? null : Values(column, quantities[i])
            )
            .ToArray();
        var (from, to) = Usable(values[0]!);
        var start = table.TimeOf(grid.Rows[0]) + (grid.Step * from);
        TimeSeries? Series(double[]? all, int i) =>
            Filled(all?[from..to], i, start, from) is { } filled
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
            Longitude = table.Longitude,
        };
    }

    private UnitCheck Check(int i) => new(table, table.Columns[i]!, quantities[i], options);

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
                if (toSeries(Values(table.Columns[i]!, quantity), i) is { } read)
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
                unit.IsSum || quantities[i].Allows(unit.Convert(column.Values[row], 1))
            );
            return
            [
                .. (plausible.Count < 0.9 * rows.Count ? rows : plausible).Select(row =>
                    (table.Seconds[row], column.Values[row])
                ),
            ];
        }
    }

    private double[] Values(RawColumn column, Quantity quantity)
    {
        var check = new UnitCheck(table, column, quantity, options);
        var unit = check.Unit;
        var known = unit.IsSum ? grid.Rows.Select(row => column.Values[row]).Where(double.IsFinite).ToList() : [];
        var isCounter =
            known.Count >= 24
            && known[^1] > known[0]
            && known.Zip(known.Skip(1)).Count(pair => pair.Second < pair.First) <= known.Count / 500;
        var values = grid.Spread(
            (row, hours) => unit.Convert(column.Values[row], isCounter ? grid.Step.TotalHours : hours)
        );
        if (isCounter)
        {
            table.Warn($"{quantity.Name} only rises, and was read as a meter's count.");
            values =
            [
                .. values.Select(
                    (count, i) => i + 1 < values.Length && values[i + 1] >= count ? values[i + 1] - count : double.NaN
                ),
            ];
        }

        check.Range(values, grid, dropsOutliers: IsLog || table.IsReply || quantity.IsExtra);
        check.Level(values, grid);
        return values;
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

    private double[]? Filled(double[]? values, int i, Instant start, int skipped)
    {
        var missing = values?.Count(double.IsNaN);
        if (values is null || missing == values.Length)
        {
            return null;
        }

        if (IsLog || missing == 0)
        {
            return values;
        }

        if (Gaps.Fill(values, grid.Step) is not { } gap)
        {
            table.Warn($"{missing} missing values of {quantities[i].Name} were interpolated.");
            return values;
        }

        // Weather years and replies are not the user's to mend, and the weather is of use without one of its parts.
        var problem =
            $"{quantities[i].Name} is missing from {start + (grid.Step * gap)} on, for too long to be filled in "
            + $"({Gaps.Longest.TotalHours} hours at most)";
        if (i == 0 || !(table.IsReply || (table.IsTypical && quantities[i] == Quantity.Cloud)))
        {
            throw table.Refusal(grid.RowAt(skipped + gap), $"{problem}. Add the values, or cut the file there.");
        }

        table.Warn($"{problem}, so it is not used.");
        return null;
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
