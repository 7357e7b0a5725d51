using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files.Tables;

/// <summary>The layout of a table whose header names its columns: ours, a market's download, or anyone's.</summary>
internal sealed class NamedColumns
{
    private readonly string path;
    private readonly Sample sample;
    private readonly Header header;
    private readonly ReadOptions options;
    private readonly Preamble preamble;
    private readonly TimeChoice? time;
    private readonly ColumnChoice choice;
    private readonly List<string> warnings = [];

    /// <summary>The columns that may still hold a quantity.</summary>
    private readonly List<int> free;

    public NamedColumns(string path, string text, Sample sample, ReadOptions options)
    {
        (this.path, this.sample, this.options) = (path, sample, options);
        header = sample.Header;
        preamble = new(text, header);
        time = TimeChoice.Of(sample, options);
        int[] all = [.. Enumerable.Range(0, header.Headings.Count)];
        free = [.. all[time?.Span ?? ..].Except(time?.Stamp.Columns ?? []).Except(time?.End?.Columns ?? [])];
        choice = new(path, sample, options, free, warnings);
    }

    public static InputException NoSuchColumn(string path, Header header, string name, string wanted) =>
        new(
            $"{path}:{header.Line}",
            $"no column is named {Advice.Whole(wanted)}. Check --column {name}; here are {header.Listed}."
        );

    /// <param name="infers">The first quantity may be a column that has none of its usual names.</param>
    /// <returns>Null unless the header has a time and the first quantity.</returns>
    public Layout? Find(Quantity[] quantities, bool infers)
    {
        if (
            time is null
            || (choice.Named(quantities[0]) ?? (infers ? choice.Inferred(quantities[0], isFirst: true) : null))
                is not { } first
        )
        {
            return null;
        }

        var meter = new MeterColumns(sample, [.. free]);
        free.RemoveAll(first.Contains);
        var (stamp, isMeter) = (header.Headings[time.Stamp.Columns[0]], quantities[0].Flows.Length > 0);
        var format = Format(quantities, stamp, header.Headings[first[0]]);
        Source?[] sources = [Source(quantities[0], first), .. quantities.Skip(1).Select(Further)];
        if (time.Span.GetOffsetAndLength(header.Headings.Count) is var (from, width) && width < header.Headings.Count)
        {
            warnings.Add(
                $"{path}: tables stand side by side, and the one from column {from + 1} on was read. For another, "
                    + "give the number of its column of times with --column."
            );
        }

        if (
            quantities[0] == Quantity.Import
            && !options.Columns.ContainsKey(Quantity.Import.Name)
            && !meter.Has(Flow.Import)
            && meter.Has(Flow.Use)
            && meter.Has(Flow.Pv)
        )
        {
            throw Refusal(
                $"beside a column of PV, {Advice.Whole(header.Title(first[0]))} may be the home's use and not its "
                    + "import. If it is "
                    + $"the import, add {choice.Column(Quantity.Import.Name, first[0])}. Otherwise read the file as "
                    + "a household's."
            );
        }

        var isCanonical = stamp.Key == "time" && header.Headings[first[0]].Key == quantities[0].Name;
        var isImport =
            !isCanonical && !(MeterWords.FlowOf(header.Headings[first[0]].Text) == Flow.Use && meter.Has(Flow.Import));
        if (quantities[0] == Quantity.Import && sources[1] is null && !options.IsElsewhere(Quantity.Export))
        {
            WarnOfUnusedEnergy(sources);
        }

        var zone = Zone(stamp) ?? preamble.Zone;
        var stamps = time.Stamp with { Side = time.Stamp.Side ?? preamble.Side };
        return new Layout(format, header, stamps, format == "Open-Meteo CSV" ? AsOpenMeteo(sources) : sources)
        {
            Title = isMeter && MeterWords.FlowOf(header.Headings[first[0]].Text) == Flow.Unknown ? preamble.Title : "",
            Count =
                isMeter
                && time.End is null
                && !options.Columns.ContainsKey(quantities[0].Name)
                && sources[0] is not { Unit.IsSum: false }
                && meter.CountOf(first[0]) is { } count
                    ? new([.. count]) { Unit = header.Headings[count[0]].AnyUnit(quantities[0]) }
                    : null,
            SaysUtc = zone is { MinOffset.Seconds: 0, MaxOffset.Seconds: 0 },
            SaysOffset = Zone(stamp) is null && zone is not null && zone.MinOffset == zone.MaxOffset,
            End = isMeter ? time.End : null,
            Zone = zone ?? (choice.IsSmard ? DateTimeZoneProviders.Tzdb["Europe/Berlin"] : null),
            DateOrder = stamp.Key == "mtu" ? DateOrder.DayFirst : null,
            Sequence = stamp.Key == "mtu" ? header.Find("Sequence") : null,
            IsTypical = sources[0]!.Unit is { IsPerYearlyMwh: true },
            IsMeter = isMeter,
            IsLog = quantities == Quantity.OfLog,
            IsCanonical = isCanonical,
            UnusedExport = quantities[0] == Quantity.Load && isImport ? [.. meter.With(Flow.Export).Except(first)] : [],
            Warnings = warnings,
        };
    }

    /// <summary>Why <see cref="Find"/> gave nothing.</summary>
    public InputException Lack(Quantity quantity)
    {
        var numbers = free.FindAll(column => sample.IsNumeric(column) && sample.HasNumbers(column));
        var likely = numbers.FindAll(column => sample.Cells(column).Distinct().Count() > 1) is [_, ..] varying
            ? varying
            : numbers;
        var here = header.Listed == "" ? $"it has {header.Headings.Count} columns" : $"here are {header.Listed}";
        if (time is null)
        {
            var column = Enumerable
                .Range(0, header.Headings.Count)
                .FirstOrDefault(each => sample.Cells(each).Exists(Sample.IsTime), -1);
            return Refusal(
                column < 0
                    ? $"no column holds times; {here}. Write them as in 2024-01-31T23:00Z, or check the file."
                    : $"no header names the column time; {here}. Name it, as in {choice.Column("time", column)}."
            );
        }

        if (options.Columns.TryGetValue(quantity.Name, out var wanted))
        {
            return NoSuchColumn(path, header, quantity.Name, wanted);
        }

        var advice =
            quantity.Flows.Contains(Flow.Import) && new MeterColumns(sample, free).Has(Flow.Export)
                ? "This is a meter's export alone. It goes with --meter-export, beside the file of its import."
            : likely.Count == 0 ? "None holds plain numbers. Check the file."
            : $"If one is it, name it, as in {choice.Column(quantity.Name, likely[0])}.";
        return Refusal($"no header names the column {quantity.Name}; {here}. {advice}");
    }

    /// <summary>From the header of the time, or from a column of zones that says UTC throughout.</summary>
    private DateTimeZone? Zone(Heading stamp) =>
        stamp.Remarks.Append(stamp.Key.Split('_')[^1]).Select(Preamble.ZoneIn).FirstOrDefault(zone => zone is not null)
        ?? time!.Stamp.Columns.Select(header.Title).Select(Preamble.UtcIn).FirstOrDefault(zone => zone is not null)
        ?? (
            header.Find(Preamble.NamesZone) is { } column && sample.Cells(column).Distinct().ToList() is ["UTC"]
                ? DateTimeZone.Utc
                : null
        );

    /// <summary>A meter without an export may have it under a name that is not known.</summary>
    private void WarnOfUnusedEnergy(Source?[] sources)
    {
        var unused = free.Except(sources.SelectMany(source => source?.Columns ?? [])).ToList();
        if (sources[0]!.Unit is { } unit && new MeterColumns(sample, unused).UnnamedIn(unit) is [var column, ..])
        {
            warnings.Add(
                $"{path}: {Advice.Whole(header.Title(column))} was not used. If it is the export, add "
                    + $"{choice.Column(Quantity.Export.Name, column)}."
            );
        }
    }

    private string Format(Quantity[] quantities, Heading stamp, Heading first) =>
        quantities switch
        {
            _ when stamp.Key == "mtu" => "ENTSO-E CSV",
            _ when choice.IsSmard && quantities[0].Flows.Length == 0 => "SMARD",
            _ when first.Key.StartsWith("day_ahead_au", StringComparison.Ordinal) => "Energy-Charts CSV",
            _ when quantities == Quantity.OfWeather && preamble.FixedOffset is not null => "Open-Meteo CSV",
            _ => "table",
        };

    /// <summary>
    /// Radiation is the mean before its stamp, and all else is of that moment. A day's figure is of that day.
    /// </summary>
    private Source?[] AsOpenMeteo(Source?[] sources)
    {
        bool IsMean(Source source) =>
            header.Headings[source.Columns[0]].Key.EndsWith("radiation", StringComparison.Ordinal);
        return time!.Stamp.Step(sample) >= 86_400
            ? sources
            :
            [
                .. sources.Select(source =>
                    source is null
                        ? null
                        : source with
                        {
                            Centre = IsMean(source) ? RawColumn.BeforeStamp : RawColumn.AtStamp,
                        }
                ),
            ];
    }

    private Source? Further(Quantity quantity)
    {
        try
        {
            return (choice.Named(quantity) ?? choice.Inferred(quantity, isFirst: false)) is { } columns
                    ? Source(quantity, columns)
                : options.Columns.TryGetValue(quantity.Name, out var wanted) && !options.IsElsewhere(quantity)
                    ? throw NoSuchColumn(path, header, quantity.Name, wanted)
                : null;
        }
        catch (InputException error) when (quantity.IsDispensable(options))
        {
            warnings.Add($"{error.Message} Until then, {quantity.Name} is not used.");
            return null;
        }
    }

    private Source Source(Quantity quantity, int[] columns)
    {
        var heading = header.Headings[columns[0]];
        var inCells = sample.UnitInCells(columns[0]);
        var stated = Unit.Find(quantity.Units, inCells) ?? heading.StatedUnit(quantity);
        var unit = stated ?? heading.AnyUnit(quantity);
        var isGiven = options.Units.ContainsKey(quantity.Name);
        var unknown = heading.Remarks.FirstOrDefault(remark =>
            remark == heading.Below
            || remark.Contains('/')
            || remark.Contains('°')
            || heading.Text.Contains($"[{remark}]", StringComparison.Ordinal)
        );
        if (unit is null && unknown is not null && !isGiven)
        {
            throw Refusal(
                $"the unit {Advice.Whole(unknown)} of {quantity.Name} is not known. {quantity.HowToStateUnit()}"
            );
        }

        if (columns.Select(column => header.Headings[column].AnyUnit(quantity)).OfType<Unit>().Distinct().Count() > 1)
        {
            throw Refusal(
                $"the columns that add up to {quantity.Name} differ in their units. Choose one with "
                    + $"{choice.Column(quantity.Name, columns[0])}."
            );
        }

        var isEnergy =
            quantity.Flows.Length > 0
            && (MeterWords.NamesEnergy(heading.Text) || new MeterColumns(sample, free).HasCount);
        return new Source(columns)
        {
            Unit = unit ?? preamble.UnitOf(quantity, columns[0]),
            UnitInCells = quantity.Units == Unit.Powers ? inCells : "",
            UnitIsInName = stated is null && heading.Key == quantity.Name,
            LikelyUnit = quantity switch
            {
                { Flows: [_, ..] } => preamble.MentionedUnit(quantity) ?? (isEnergy ? Unit.Kwh : null),
                _ when quantity == Quantity.Price && !heading.Names(quantity) => quantity.Units[0],
                _ => null,
            },
        };
    }

    private InputException Refusal(string problem) => new($"{path}:{Math.Max(1, header.Line)}", problem);
}
