using Hems.Model.Assets;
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
    public IReadOnlyList<Figure> Extras { get; private init; } = [];

    /// <summary>The same period for each of the site's named assets.</summary>
    public IReadOnlyList<(IAsset Asset, HistoryView View)> Assets { get; private init; } = [];

    /// <summary>Those that began in the period. Null for a site without cars and appliances.</summary>
    public IReadOnlyList<PricedSession>? Sessions { get; private init; }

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

    public HistoryView WithSessions(Site site, Func<Interval, IReadOnlyList<PricedSession>> read) =>
        site.Loads.Count == 0 ? this : this with { Sessions = read(Bounds(site, Span, First).Period) };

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
    public static HistoryView Of(
        Site site,
        Span span,
        LocalDate date,
        Func<Instant, Instant, IEnumerable<HistoryRow>> read
    )
    {
        var zone = site.Location.TimeZone;
        Instant Start(LocalDate day) => zone.AtStartOfDay(day).ToInstant();
        List<HistoryRow> Hours(LocalDate day) =>
            [
                .. read(Start(day), Start(day.PlusDays(1)))
                    .GroupBy(row => Start(day) + Duration.FromHours(Math.Floor((row.Start - Start(day)).TotalHours)))
                    .Select(hour => HistoryRow.Of(hour.Key, hour)),
            ];
        HistoryLine OfDay(LocalDate day, List<HistoryRow> hours) =>
            new(HistoryRow.Of(Start(day), hours), CurveSaving.Of(site, hours));
        HistoryLine Sum(LocalDate from, List<HistoryLine> lines) =>
            new(
                HistoryRow.Of(Start(from), lines.Select(line => line.Row)),
                lines.Exists(line => line.Saving is not null) ? lines.Sum(line => line.Saving) : null
            );
        List<HistoryLine> Days(LocalDate month) =>
            [
                .. new DateInterval(month, month.With(DateAdjusters.EndOfMonth))
                    .Select(day => OfDay(day, Hours(day)))
                    .Where(line => line.Row.Minutes > 0),
            ];

        Figure[] extras =
        [
            .. site.Control.Season == Season.Heating ? [] : new[] { Figure.Cooling, Figure.ColdKwh },
            .. site.Zones.Count <= 1 ? [] : new[] { Figure.RoomsCost },
            .. site.Loads.Count == 0 ? [] : new[] { Figure.LoadsKwh },
        ];
        if (span == Span.Day)
        {
            var hours = Hours(date);
            return new HistoryView(
                span,
                date,
                hours.ConvertAll(hour => new HistoryLine(hour, null)),
                OfDay(date, hours)
            )
            {
                Extras = extras,
            };
        }

        var first = Bounds(site, span, date).First;
        var lines =
            span == Span.Month
                ? Days(first)
                :
                [
                    .. Enumerable
                        .Range(0, 12)
                        .Select(first.PlusMonths)
                        .Select(month => Sum(month, Days(month)))
                        .Where(line => line.Row.Minutes > 0),
                ];
        return new HistoryView(span, first, lines, Sum(first, lines)) { Extras = extras };
    }
}
