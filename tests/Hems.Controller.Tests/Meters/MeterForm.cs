using System.Globalization;
using NodaTime;

namespace Hems.Controller.Tests.Meters;

internal enum TimeForm
{
    WithOffset,
    OneCell,
    TwoCells,
    MidnightAs24,
    MidnightOfSameDate,
    ByStartsClock,
    Compact,
    HourNumbers,
}

internal enum SideForm
{
    Start,
    StartAndEnd,
    NamedEnd,
    UnnamedEnd,
}

internal enum UnitForm
{
    InBrackets,
    AsWord,
    InColumn,
    RowAbove,
    RowBelow,
    InPreamble,
    Nowhere,
}

internal enum RegisterForm
{
    One,
    Columns,
    Rows,
    RowsInBlocks,
    TariffRows,
    PartRows,
    UnknownRows,
    TariffColumns,
    TariffCounts,
    CountWithDip,
}

/// <summary>Writes one known series in a combination of the forms that meters' exports have.</summary>
internal sealed class MeterForm(TimeForm time, SideForm side, UnitForm place, RegisterForm registers, int seed)
{
    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["Europe/Vienna"];
    private static readonly LocalDate[] FirstDays = [new(2025, 1, 13), new(2025, 3, 29), new(2025, 10, 25)];

    private readonly Random random = new(seed);
    private readonly List<Interval> intervals = [];

    public string Unit { get; private set; } = "";

    public Interval Period => new(intervals[0].Start, intervals[^1].End);

    public IReadOnlyList<Interval> Intervals => intervals;

    public bool HasExport =>
        registers is RegisterForm.Columns or RegisterForm.Rows or RegisterForm.RowsInBlocks or RegisterForm.TariffRows;

    /// <summary>A count is of a moment, and hours that are counted from 1 end their interval.</summary>
    public bool Exists =>
        (!IsCount || side == SideForm.Start)
        && (Ends || time is TimeForm.WithOffset or TimeForm.OneCell or TimeForm.TwoCells or TimeForm.Compact)
        && (time != TimeForm.HourNumbers || side == SideForm.UnnamedEnd);

    private bool IsCount => registers is RegisterForm.TariffCounts or RegisterForm.CountWithDip;

    private bool Ends => side is SideForm.NamedEnd or SideForm.UnnamedEnd;

    /// <summary>
    /// It differs from one interval to the next, so that a shift shows, and is whole watt-hours in each.
    /// </summary>
    public static double ImportKw(Interval interval) =>
        0.12 * (1 + (interval.Start.ToUnixTimeSeconds() / 900 * 7 % 11));

    public static double ExportKw(Interval interval) => 0.12 * (interval.Start.ToUnixTimeSeconds() / 900 * 3 % 5);

    public override string ToString() => $"{time} {side} {place} {registers} {seed}";

    public string Write()
    {
        LayIntervals();
        Unit = Pick<string>(IsCount ? ["kWh", "Wh"] : ["kWh", "Wh", "kW", "W"]);
        var (separator, mark) = Pick([(';', ','), (',', '.'), ('\t', ','), (';', '.')]);
        var (names, rows) = Registers();
        if (random.Next(2) == 0)
        {
            rows.Reverse();
        }

        var times = TimeHeaders();
        var isLong = rows[0].Register is not null;
        string[] lead = [.. times, .. isLong ? ["Register"] : Array.Empty<string>()];
        string Line(IEnumerable<string> cells) => string.Join(separator, cells);
        var units = Line([.. lead.Select(_ => ""), .. names.Select(_ => Unit)]);
        List<string> lines =
        [
            .. Pick<string[]>([
                [],
                [Line(["Kunde", "12345"]), Line(["Beginn", "01.01.2025"]), ""],
            ]),
        ];
        lines.AddRange(
            place switch
            {
                UnitForm.InPreamble => [Line(["Einheit", Unit]), ""],
                UnitForm.RowAbove => [units],
                _ => [],
            }
        );
        lines.Add(
            Line([
                .. lead,
                .. names.Select(WithUnit),
                .. place == UnitForm.InColumn ? ["Einheit"] : Array.Empty<string>(),
            ])
        );
        lines.AddRange(place == UnitForm.RowBelow ? [units] : []);
        foreach (var (interval, register, values) in rows)
        {
            var numbers = values.Select(value =>
                value.ToString(Unit[0] == 'k' ? "0.000" : "0", CultureInfo.InvariantCulture).Replace('.', mark)
            );
            lines.Add(
                Line(
                    new IEnumerable<string>[]
                    {
                        TimeCells(interval),
                        isLong ? [register!] : [],
                        numbers,
                        place == UnitForm.InColumn ? [Unit.ToUpperInvariant()] : [],
                    }.SelectMany(cells => cells)
                )
            );
        }

        lines.AddRange(
            Pick<string[]>([
                [],
                ["", Line(["Monat", "Summe"]), Line(["01.01.2025", "300"])],
            ])
        );
        return string.Join('\n', lines);
    }

    private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Two days, of which the second may have a change of the clocks, and another step than the first.</summary>
    private void LayIntervals()
    {
        var first = Pick(FirstDays);
        int[] minutes =
            time == TimeForm.HourNumbers
                ? [60, 60]
                : Pick<int[]>([
                    [60, 60],
                    [60, 60],
                    [30, 30],
                    [15, 15],
                    [60, 15],
                    [15, 60],
                ]);
        foreach (var day in new[] { 0, 1 })
        {
            var (start, step) = (
                Zone.AtStartOfDay(first.PlusDays(day)).ToInstant(),
                Duration.FromMinutes(minutes[day])
            );
            for (; start < Zone.AtStartOfDay(first.PlusDays(day + 1)).ToInstant(); start += step)
            {
                intervals.Add(new(start, start + step));
            }
        }
    }

    private string WithUnit(string name) =>
        place switch
        {
            UnitForm.InBrackets => Pick([$"{name} [{Unit}]", $"{name} (in {Unit})"]),
            UnitForm.AsWord => $"{name} {Unit} Haus",
            _ => name,
        };

    private double InUnit(double kw, Interval interval) =>
        kw * (Unit[0] == 'k' ? 1 : 1000) * (Unit[^1] == 'h' ? interval.Duration.TotalHours : 1);

    private (string[] Names, List<(Interval Interval, string? Register, double[] Values)> Rows) Registers()
    {
        double Import(Interval each) => InUnit(ImportKw(each), each);
        double Export(Interval each) => InUnit(ExportKw(each), each);
        bool IsDay(Interval each) => each.Start.InZone(Zone).Hour is >= 7 and < 22;
        List<(Interval, string?, double[])> Wide(Func<Interval, double[]> values) =>
            [.. intervals.Select(each => (each, (string?)null, values(each)))];
        List<(Interval, string?, double[])> Long(Func<Interval, string> import, Func<Interval, string> export) =>
            [
                .. intervals.SelectMany(each =>
                    new (Interval, string?, double[])[]
                    {
                        (each, import(each), [Import(each)]),
                        (each, export(each), [Export(each)]),
                    }
                ),
            ];
        double Count(Instant at, Func<Interval, bool> counts) =>
            (Unit == "kWh" ? 5000 : 5_000_000) + intervals.Where(each => each.End <= at && counts(each)).Sum(Import);
        List<(Interval, string?, double[])> Counts(Func<Instant, double[]> values) =>
            [
                .. intervals
                    .Append(new(Period.End, Period.End))
                    .Select(each => (each, (string?)null, values(each.Start))),
            ];
        return registers switch
        {
            RegisterForm.One => (
                [Pick(["Verbrauch", "Wert", "Haus - AT01 - Verbrauch", "Daten 1"])],
                Wide(each => [Import(each)])
            ),
            RegisterForm.Columns => (["Einspeisung", "Netzbezug"], Wide(each => [Export(each), Import(each)])),
            RegisterForm.Rows => (["Wert"], Long(_ => "1-1:1.8.0", _ => "1-1:2.8.0")),
            RegisterForm.RowsInBlocks => (
                ["Read Value"],
                [.. Long(_ => "Active Import", _ => "Active Export").OrderBy(row => row.Item2)]
            ),
            RegisterForm.TariffRows => (
                ["Volume"],
                Long(
                    each => IsDay(each) ? "Afname Dag" : "Afname Nacht",
                    each => IsDay(each) ? "Injectie Dag" : "Injectie Nacht"
                )
            ),
            RegisterForm.PartRows => (
                ["Wert"],
                [
                    .. intervals.SelectMany(each =>
                        new (Interval, string?, double[])[]
                        {
                            (each, "HT", [IsDay(each) ? Import(each) : 0]),
                            (each, "NT", [IsDay(each) ? 0 : Import(each)]),
                        }
                    ),
                ]
            ),
            RegisterForm.UnknownRows => (["Wert"], Long(_ => "Kanal 1", _ => "Kanal 2")),
            RegisterForm.TariffColumns => (
                ["Verbrauch HT", "Verbrauch NT"],
                Wide(each => IsDay(each) ? [Import(each), 0] : [0, Import(each)])
            ),
            RegisterForm.TariffCounts => (
                ["Import T1", "Import T2"],
                Counts(at => [Count(at, IsDay), Count(at, each => !IsDay(each))])
            ),
            _ => (["Stand"], Counts(at => [at == Dip ? Count(at, _ => true) * 0.9 : Count(at, _ => true)])),
        };
    }

    /// <summary>The reading that is wrong, in the form that has one.</summary>
    public Instant? Dip => registers == RegisterForm.CountWithDip ? intervals[9].Start : null;

    private string[] TimeHeaders()
    {
        string[] Named(string word) =>
            time is TimeForm.TwoCells or TimeForm.MidnightAs24 ? [$"{word} (datum)", $"{word} (tijdstip)"] : [word];
        return side switch
        {
            _ when time == TimeForm.HourNumbers => ["Fecha", "Hora"],
            SideForm.StartAndEnd => [.. Named("Van"), .. Named("Tot")],
            SideForm.NamedEnd => Named("Ende"),
            _ => Named("Messzeitpunkt"),
        };
    }

    private string[] TimeCells(Interval interval) =>
        side == SideForm.StartAndEnd
            ? [.. Stamp(interval.Start, interval), .. Stamp(interval.End, interval)]
            : Stamp(Ends ? interval.End : interval.Start, interval);

    private string[] Stamp(Instant instant, Interval interval)
    {
        var (at, start) = (instant.InZone(Zone), interval.Start.InZone(Zone));
        string As(string pattern) => at.ToString(pattern, CultureInfo.InvariantCulture);
        var day = start.ToString("dd/MM/uuuu", CultureInfo.InvariantCulture);
        return time switch
        {
            TimeForm.WithOffset => [As("uuuu-MM-ddTHH:mmo<m>")],
            TimeForm.OneCell => [As("dd.MM.uuuu HH:mm")],
            TimeForm.TwoCells => [As("dd-MM-uuuu"), As("HH:mm:ss")],
            TimeForm.MidnightAs24 => [day, at.Date == start.Date ? As("HH:mm") : "24:00"],
            TimeForm.MidnightOfSameDate => [$"{day} {As("HH:mm")}"],
            TimeForm.ByStartsClock =>
            [
                instant.WithOffset(start.Offset).ToString("uuuu-MM-dd HH.mm", CultureInfo.InvariantCulture),
            ],
            TimeForm.Compact =>
            [
                As(intervals.TrueForAll(each => each.Duration.TotalHours == 1) ? "uuuuMMddHH" : "uuuuMMddHHmm"),
            ],
            _ => [day, $"{(instant - Zone.AtStartOfDay(start.Date).ToInstant()).TotalHours}"],
        };
    }
}
