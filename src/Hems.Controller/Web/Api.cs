using System.Text;
using System.Text.Json;
using Hems.Controller.History;
using Hems.Controller.Json;
using Hems.Controller.Operators;
using Hems.Controller.Residents;
using Hems.Controller.Service;
using Hems.Controller.Sites;
using Hems.Controller.Storage;
using Hems.Model.Tariffs;
using Microsoft.AspNetCore.Http;
using NodaTime;
using Span = Hems.Controller.History.Span;

namespace Hems.Controller.Web;

/// <summary>What each route reads or changes. <c>openapi.json</c> describes the same.</summary>
internal sealed class Api(SiteFile file, Board board, Store store, ServiceClock clock)
{
    private const string Prefix = "/api/";

    private static readonly Reply NotFound = Reply.Refusal(404, "there is no such route. See /api/openapi.json");

    private readonly Lazy<Metrics> metrics = new(() => new Metrics(board, file.Site));

    public required WishDesk Wishes { get; init; }

    public required SignalDesk Signals { get; init; }

    public required LearnLoop Learning { get; init; }

    public Reply Health() =>
        board.Latest is { } latest
        && clock.Now - latest.Readings.Time < Duration.Max(Duration.FromSeconds(30), clock.Cycle * 5)
            ? new Reply(200, "text/plain", "ok\n"u8.ToArray())
            : Reply.Refusal(503, "the control loop is not running");

    public async Task<Reply> ReadAsync(string path, IQueryCollection query) =>
        path switch
        {
            "/metrics" => await metrics.Value.ReplyAsync(),
            "/api/site" => Reply.Json(WriteSite),
            "/api/state" => board.Latest is { } latest
                ? Reply.Json(writer => writer.WriteState(latest, board, file.Site))
                : Reply.Refusal(503, "it is starting"),
            "/api/plan" => board.Plan is { } inForce
                ? Reply.Json(writer => writer.WritePlan(inForce.Plan, file.Site))
                : Reply.Refusal(503, "there is no plan"),
            "/api/alarms" => Reply.Json(writer => writer.WriteAlarms(board.Alarms)),
            "/api/model" => Reply.Json(writer => writer.WriteModel(board.Model!)),
            "/api/wishes" => Reply.Json(WriteWishes),
            "/api/grid/flexibility" => Reply.Json(writer => writer.WriteFlexibility(Herald.Offer(board))),
            "/api/grid/reductions" => Reductions(query),
            "/api/history" => History(query),
            _ => WishAt(path) is { } topic ? Shown(topic) : NotFound,
        };

    public Reply Change(string path, byte[] payload)
    {
        if (Bare(path) == "grid/signal")
        {
            var acknowledgement = Signals.Take(payload);
            return new Reply(acknowledgement.Accepted ? 200 : 400, Reply.JsonType, acknowledgement.Json);
        }

        if (Bare(path) == LearnLoop.ResetPath)
        {
            return Learning.Reset(payload) is { } why
                ? Reply.Refusal(400, why)
                : Reply.Json(writer => writer.WriteStringValue("reset"));
        }

        return WishAt(path) is not { } topic ? NotFound
            : Wishes.Take(topic.Path, payload) is { } reason ? Reply.Refusal(400, reason)
            : Shown(topic);
    }

    /// <summary>A path may end in /set, as its topic does.</summary>
    private static string Bare(string path) =>
        !path.StartsWith(Prefix, StringComparison.Ordinal) ? ""
        : path[Prefix.Length..] is var rest && rest.EndsWith("/set", StringComparison.Ordinal) ? rest[..^4]
        : rest;

    private WishTopic? WishAt(string path) => Wishes.Find(Bare(path));

    private Reply Shown(WishTopic topic) => Reply.Json(writer => topic.Show(board.Wishes, Wishes.Now).WriteTo(writer));

    private void WriteWishes(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        foreach (var topic in Wishes.Topics)
        {
            writer.WritePropertyName(topic.Path);
            topic.Show(board.Wishes, Wishes.Now).WriteTo(writer);
        }

        writer.WriteEndObject();
    }

    private void WriteSite(Utf8JsonWriter writer)
    {
        var site = file.Site;
        writer.WriteStartObject();
        writer.WriteString("id", site.Id);
        writer.WriteString("time_zone", site.Location.TimeZone.Id);
        writer.WriteString("currency", site.Currency);
        writer.WriteBoolean("hot_water", site.HotWater is not null);
        writer.WriteBoolean("pv", site.Pv.Count > 0);
        writer.WriteBoolean("battery", site.Battery is not null);
        writer.WriteBoolean("spot_prices", site.Tariff.NeedsSpotPrices);
        writer.WriteBoolean("simulated", clock.Provider != TimeProvider.System);
        writer.WriteStartArray("credits");
        foreach (var credit in Credit.Of(file))
        {
            writer.WriteStartObject();
            writer.WriteString("role", credit.Role);
            writer.WriteString("name", credit.Name);
            writer.WriteString("url", credit.Url);
            writer.WriteString("licence", credit.Licence);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteStartArray("zones");
        foreach (var zone in site.Zones)
        {
            writer.WriteStartObject();
            writer.WriteString("name", zone.Name);
            writer.WriteFigure("min_setpoint_c", zone.Comfort.MinSetpointC);
            writer.WriteFigure("max_setpoint_c", zone.Comfort.MaxSetpointC);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private Reply Reductions(IQueryCollection query)
    {
        if (
            (query["date"].FirstOrDefault() is { } text ? HistoryView.ParseDate(text) : Wishes.Now.Date) is not { } date
        )
        {
            return Reply.Refusal(400, $"date is {HistoryView.DateExample}");
        }

        var month = PeakMeter.MonthOf(date.AtStartOfDayInZone(Wishes.Now.Zone).ToInstant(), Wishes.Now.Zone);
        return store.Read(database => database.ReductionsCsv(month.Start, month.End)) is { } csv
            ? new Reply(200, "text/csv; charset=utf-8", Encoding.UTF8.GetBytes(csv))
            : Reply.Refusal(503, "the store cannot be read");
    }

    private Reply History(IQueryCollection query)
    {
        var (period, format) = (query["period"].FirstOrDefault("day"), query["format"].FirstOrDefault("json"));
        var span = Enum.GetValues<Span>().Cast<Span?>().FirstOrDefault(each => JsonText.Word(each!.Value) == period);
        var date = query["date"].FirstOrDefault() is { } text ? HistoryView.ParseDate(text) : Wishes.Now.Date;
        if (span is null || date is null || format is not ("json" or "csv"))
        {
            return Reply.Refusal(
                400,
                $"period is day, month or year, date is {HistoryView.DateExample}, and format is json or csv"
            );
        }

        var view = HistoryView.Of(file.Site, span.Value, date.Value, (from, to) =>
            store.Read(database => database.History(from, to)) ?? []
        );
        return format == "json"
            ? Reply.Json(writer => writer.WriteHistory(view))
            : new Reply(200, "text/csv; charset=utf-8", Encoding.UTF8.GetBytes(HistoryJson.Csv(view)));
    }
}
