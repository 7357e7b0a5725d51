using Hems.Model;
using Hems.Model.Sites;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Storage.History;
using Microsoft.AspNetCore.Http;
using NodaTime;
using Span = Hems.Storage.History.Span;

namespace Hems.Web;

/// <summary>The stored history of the site, of one zone, of all zones side by side, and of loads' sessions.</summary>
internal sealed class HistoryRoutes(Site site, Store store, ServiceClock clock)
{
    private static readonly Reply Unreadable = Reply.Refusal(503, "the store cannot be read");

    public Reply OfSite(IQueryCollection query) =>
        Answer(
            query,
            (span, date, asCsv) =>
            {
                var view = HistoryView.Of(
                    site,
                    span,
                    date,
                    (from, to) => store.Read(database => database.History(from, to)) ?? []
                );
                view = view with { Now = clock.Now };
                view = view.WithAssets(
                    site,
                    (name, from, to) => store.Read(database => PartTable.Assets.History(database, name, from, to)) ?? []
                );
                view = view.WithSessions(site, period => store.Read(database => database.Sessions(period)) ?? []);
                return asCsv ? Reply.Csv(HistoryExport.Csv(view)) : Reply.Json(HistoryExport.Json(view));
            }
        );

    public Reply OfSessions(IQueryCollection query) =>
        Answer(
            query,
            (span, date, asCsv) =>
            {
                var (first, period) = HistoryView.Bounds(site, span, date);
                return store.Read(database => database.Sessions(period)) is not { } sessions ? Unreadable
                    : asCsv ? Reply.Csv(HistoryExport.SessionsCsv(sessions, site.Location.TimeZone))
                    : Reply.Json(HistoryExport.SessionsJson(span, first, sessions));
            }
        );

    public Reply OfFlats(IQueryCollection query) =>
        Answer(
            query,
            (span, date, asCsv) =>
                Shares(span, date) is not { } shares ? Unreadable
                : asCsv ? Reply.Csv(HistoryExport.FlatsCsv(shares))
                : Reply.Json(HistoryExport.FlatsJson(shares))
        );

    public Reply OfZone(IQueryCollection query, string zone) =>
        Answer(
            query,
            (span, date, asCsv) =>
            {
                var view = HistoryView.Of(
                    site,
                    span,
                    date,
                    (from, to) => store.Read(database => PartTable.Zones.History(database, zone, from, to)) ?? []
                );
                view = view with { Now = clock.Now };
                return Shares(span, date) is not { } shares ? Unreadable
                    : asCsv ? Reply.Csv(HistoryExport.ZoneCsv(view, shares))
                    : Reply.Json(HistoryExport.ZoneJson(view, shares));
            }
        );

    private FlatShares? Shares(Span span, LocalDate date) =>
        store.Read(database => FlatShares.Of(site, span, date, database));

    private Reply Answer(IQueryCollection query, Func<Span, LocalDate, bool, Reply> answer)
    {
        var (period, format) = (query["period"].FirstOrDefault("day"), query["format"].FirstOrDefault("json"));
        var span = Enum.GetValues<Span>().Cast<Span?>().FirstOrDefault(each => Spelling.Word(each!.Value) == period);
        var date = query["date"].FirstOrDefault() is { } text
            ? HistoryView.ParseDate(text)
            : clock.Now.InZone(site.Location.TimeZone).Date;
        return span is null || date is null || format is not ("json" or "csv")
            ? Reply.Refusal(
                400,
                $"period is day, month or year, date is {HistoryView.DateExample}, and format is json or csv"
            )
            : answer(span.Value, date.Value, format == "csv");
    }
}
