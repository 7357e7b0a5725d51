using Hems.Model.Assets;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;
using NodaTime.Text;

namespace Hems.Storage.History;

internal enum Span
{
    Month,
    Day,
    Year,
}

/// <param name="Saving">Null for an hour, and where no day could be estimated.</param>
internal sealed record HistoryLine(HistoryRow Row, double? Saving);

/// <summary>A local day by hours, a month by days, or a year by months. Parts without any record are left out.</summary>
internal sealed record HistoryView(Span Span, LocalDate First, IReadOnlyList<HistoryLine> Lines, HistoryLine Total)
{
    public const string DateExample = "a date such as 2025-02-24, 2025-02 or 2025";

    /// <summary>The figures that only some sites have.</summary>
    public IReadOnlyList<Figure> Extras =>
        [
            .. Site.Control.Season == Season.Heating ? [] : new[] { Figure.Cooling, Figure.ColdKwh },
            .. Site.Zones.Count <= 1 ? [] : new[] { Figure.RoomsCost },
            .. Site.Loads.Count == 0 ? [] : new[] { Figure.LoadsKwh },
        ];

    /// <summary>What lies after it is no gap. Null takes the period to be over.</summary>
    public Instant? Now { get; init; }

    /// <summary>How many days the total's saving counts.</summary>
    public int SavingDays { get; private init; }

    public DateTimeZone Zone => Site.Location.TimeZone;

    public Coverage Coverage
    {
        get
        {
            var period = Bounds(Site, Span, First).Period;
            var starts = Enumerable
                .Range(0, 367)
                .Select(i =>
                    Span == Span.Day
                        ? period.Start + Duration.FromHours(i)
                        : Zone.AtStartOfDay(First.PlusDays(i)).ToInstant()
                );

            // A quarter hour is stored just after its end.
            var stored = (Now - Duration.FromMinutes(1))?.Floor(HistoryMeter.Quarter);
            return Coverage.Of(Recorded, [.. starts.TakeWhile(period.Contains), period.End], stored ?? period.End);
        }
    }

    /// <summary>The same period for each of the site's named assets.</summary>
    public IReadOnlyList<(IAsset Asset, HistoryView View)> Assets { get; private init; } = [];

    /// <summary>Those that began in the period. Null for a site without cars and appliances.</summary>
    public IReadOnlyList<PricedSession>? Sessions { get; private init; }

    private Site Site { get; init; } = null!;

    private Func<LocalDate, List<HistoryRow>> RowsOf { get; init; } = _ => [];

    private IReadOnlyList<Interval> Recorded { get; init; } = [];

    /// <param name="read">The stored rows of an asset between two instants.</param>
    public HistoryView WithAssets(Site site, Func<string, Instant, Instant, IEnumerable<HistoryRow>> read) =>
        this with
        {
            Assets =
            [
                .. site.NamedAssets.Select(asset =>
                    (asset, Of(site, Span, First, (from, to) => read(asset.Name, from, to)))
                ),
            ],
        };

    public HistoryView WithSessions(Site site, Func<Interval, IReadOnlyList<PricedSession>> read)
    {
        if (site.Loads.Count == 0)
        {
            return this;
        }

        var period = Bounds(site, Span, First).Period;
        var replayed = Zone.AtStartOfDay(First.With(DateAdjusters.StartOfMonth) - CurveSaving.LeadIn).ToInstant();
        var sessions = read(new(replayed, period.End));
        return WithSaving(sessions) with
        {
            Sessions = [.. sessions.Where(each => period.Contains(each.Session.Start))],
        };
    }

    public static (LocalDate First, Interval Period) Bounds(Site site, Span span, LocalDate date)
    {
        var (first, length) = span switch
        {
            Span.Day => (date, Period.FromDays(1)),
            Span.Month => (date.With(DateAdjusters.StartOfMonth), Period.FromMonths(1)),
            _ => (new LocalDate(date.Year, 1, 1), Period.FromYears(1)),
        };
        var zone = site.Location.TimeZone;
        return (first, new(zone.AtStartOfDay(first).ToInstant(), zone.AtStartOfDay(first + length).ToInstant()));
    }

    public static LocalDate? ParseDate(string text) =>
        LocalDatePattern.Iso.Parse(
            text.Length switch
            {
                4 => $"{text}-01-01",
                7 => $"{text}-01",
                _ => text,
            }
        )
            is { Success: true, Value: { Year: >= 2000 and < 2300 } date }
            ? date
            : null;

    /// <param name="read">The stored rows between two instants.</param>
    /// <remarks>A site with cars or appliances gets its saving <see cref="WithSessions"/>.</remarks>
    public static HistoryView Of(
        Site site,
        Span span,
        LocalDate date,
        Func<Instant, Instant, IEnumerable<HistoryRow>> read
    )
    {
        var zone = site.Location.TimeZone;
        var recorded = new RecordedTimes();
        Instant Start(LocalDate day) => zone.AtStartOfDay(day).ToInstant();
        List<HistoryRow> Rows(LocalDate day) => [.. read(Start(day), Start(day.PlusDays(1)))];
        List<HistoryRow> Counted(LocalDate day)
        {
            var rows = Rows(day);
            rows.ForEach(recorded.Add);
            return rows;
        }

        var first = Bounds(site, span, date).First;
        IEnumerable<HistoryRow> Days(LocalDate month) =>
            new DateInterval(month, month.With(DateAdjusters.EndOfMonth)).Select(day =>
                HistoryRow.Of(Start(day), Counted(day))
            );
        var parts = span switch
        {
            Span.Day => Counted(date)
                .GroupBy(row => Start(date) + Duration.FromHours(Math.Floor((row.Start - Start(date)).TotalHours)))
                .Select(hour => HistoryRow.Of(hour.Key, hour)),
            Span.Month => Days(first),
            _ => Enumerable
                .Range(0, 12)
                .Select(first.PlusMonths)
                .Select(each => HistoryRow.Of(Start(each), Days(each))),
        };
        var lines = parts.Where(row => row.Minutes > 0).Select(row => new HistoryLine(row, null)).ToList();
        var view = new HistoryView(
            span,
            first,
            lines,
            new(HistoryRow.Of(Start(first), lines.Select(line => line.Row)), null)
        )
        {
            Site = site,
            RowsOf = Rows,
            Recorded = recorded.All,
        };
        return site.Loads.Count == 0 ? view.WithSaving([]) : view;
    }

    private LocalDate DateOf(HistoryLine line) => line.Row.Start.InZone(Zone).Date;

    private HistoryView WithSaving(IReadOnlyList<PricedSession> sessions)
    {
        // The rows of a zone or an asset have no meter.
        if (!CurveSaving.Applies(Site) || Total.Row[Figure.ImportKwh] is null)
        {
            return this;
        }

        var lastDays =
            Span == Span.Year ? Lines.Select(line => DateOf(line).With(DateAdjusters.EndOfMonth)) : [DateOf(Lines[^1])];
        var days = lastDays
            .SelectMany(last => CurveSaving.OfMonth(Site, last, RowsOf, sessions))
            .Where(day => day.Key >= First)
            .ToList();
        static double? Sum(IEnumerable<KeyValuePair<LocalDate, double>> some) =>
            some.Aggregate((double?)null, (sum, day) => (sum ?? 0) + day.Value);
        double? Saving(LocalDate date) =>
            Span switch
            {
                Span.Day => null,
                Span.Month => Sum(days.Where(day => day.Key == date)),
                _ => Sum(days.Where(day => day.Key.Month == date.Month)),
            };
        return this with
        {
            Lines = [.. Lines.Select(line => line with { Saving = Saving(DateOf(line)) })],
            Total = Total with { Saving = Sum(days) },
            SavingDays = days.Count,
        };
    }
}
