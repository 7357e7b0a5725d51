using System.Text.Json;
using Hems.Configuration;
using Hems.Drivers;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Tariffs;
using Hems.Runtime;
using Hems.Runtime.Messages;
using Hems.Runtime.Operators;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Storage.History;
using Microsoft.AspNetCore.Http;
using NodaTime;

namespace Hems.Web;

/// <summary>What each route reads or changes. <c>openapi.json</c> describes the same.</summary>
internal sealed class Api(SiteFile file, ISiteView view, Store store, ServiceClock clock)
{
    private const string Prefix = "/api/";

    private static readonly Reply NotFound = Reply.Refusal(404, "there is no such route. See /api/openapi.json");

    private readonly Lazy<Metrics> metrics = new(() => new Metrics(view, file.Site));

    private readonly HistoryRoutes history = new(file.Site, store, clock);

    public required WishIntake Wishes { get; init; }

    public required SignalIntake Signals { get; init; }

    public required LearnLoop Learning { get; init; }

    public Reply Health() =>
        view.Latest is { } latest
        && clock.Now - latest.Readings.Time < Duration.Max(Duration.FromSeconds(30), clock.Cycle * 5)
            ? new Reply(200, "text/plain", "ok\n"u8.ToArray())
            : Reply.Refusal(503, "the control loop is not running");

    /// <param name="flat">Its token passes the gate for its zone's routes, and three that are cut down here.</param>
    public async Task<Reply> ReadAsync(string path, IQueryCollection query, string? flat) =>
        path switch
        {
            "/metrics" => await metrics.Value.ReplyAsync(),
            "/api/site" => Reply.Json(writer => writer.WriteSite(file, flat, clock.Provider != TimeProvider.System)),
            "/api/state" => view.Latest is { } latest
                ? Reply.Json(writer => writer.WriteState(latest, view, file.Site))
                : Reply.Refusal(503, "it is starting"),
            "/api/plan" => view.Plan is { } inForce
                ? Reply.Json(writer => writer.WritePlan(inForce.Plan, file.Site))
                : Reply.Refusal(503, "there is no plan"),
            "/api/alarms" => Reply.Json(writer => writer.WriteAlarms(AlarmsOf(flat), file.Site)),
            "/api/model" => Reply.Json(writer => writer.WriteModel(view.Model!)),
            "/api/wishes" => Reply.Json(writer => WriteWishes(writer, flat)),
            "/api/grid/flexibility" => Reply.Json(writer => writer.WriteFlexibility(view.Flexibility)),
            "/api/grid/reductions" => Reductions(query),
            "/api/history" => history.OfSite(query),
            "/api/flats" => history.OfFlats(query),
            _ => WishAt(path) is { } topic ? Shown(topic) : OfZone(path, query),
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

        if (WishAt(path) is not { } topic)
        {
            return NotFound;
        }

        return Wishes.Take(topic.Path, payload) switch
        {
            { Reason: null } => Shown(topic),
            { IsFollowed: true } answer => Shown(topic) with { Status = 202, Header = ("Hems-Notice", answer.Reason) },
            { Reason: var reason } => Reply.Refusal(400, reason),
        };
    }

    /// <summary>A path may end in /set, as its topic does.</summary>
    private static string Bare(string path) =>
        !path.StartsWith(Prefix, StringComparison.Ordinal) ? ""
        : path[Prefix.Length..] is var rest && rest.EndsWith("/set", StringComparison.Ordinal) ? rest[..^4]
        : rest;

    private WishTopic? WishAt(string path) => Wishes.Find(Bare(path));

    private Reply Shown(WishTopic topic) => Reply.Json(writer => topic.Show(view.Wishes, Wishes.Now).WriteTo(writer));

    private Reply OfZone(string path, IQueryCollection query)
    {
        if (
            path.Split('/') is not ["", "api", "zone", var name, var part]
            || file.Site.Zones.Select(zone => zone.Name).ToList().IndexOf(name) is not (>= 0 and var index)
        )
        {
            return NotFound;
        }

        return part switch
        {
            "state" => view.Latest is { } latest
                ? Reply.Json(writer => writer.WriteZoneState(latest, view.Wishes, file.Site, index))
                : Reply.Refusal(503, "it is starting"),
            "plan" => view.Plan is { } inForce
                ? Reply.Json(writer => writer.WriteZonePlan(inForce.Plan, index))
                : Reply.Refusal(503, "there is no plan"),
            "history" => history.OfZone(query, name),
            _ => NotFound,
        };
    }

    /// <summary>A flat hears of its own sensors and wishes, of a lost store, and of missing heat.</summary>
    private IEnumerable<Alarm> AlarmsOf(string? flat) =>
        view.StandingAlarms.Where(alarm =>
            flat is null
            || alarm.Kind == AlarmKind.NoHeat
            || (alarm.Kind == AlarmKind.ColdRoom && alarm.Part == flat)
            || (alarm.Kind is AlarmKind.Sensor or AlarmKind.DoubtedRoom
                && alarm.Part.StartsWith($"{flat}.", StringComparison.Ordinal))
            || (alarm.Kind == AlarmKind.WishEnded && Wishes.FlatOf(alarm.Part) == flat)
            || alarm is { Kind: AlarmKind.Store, Part: Store.LostPart }
        );

    private void WriteWishes(Utf8JsonWriter writer, string? flat)
    {
        writer.WriteStartObject();
        foreach (var topic in Wishes.Topics.Where(topic => flat is null || Wishes.FlatOf(topic.Path) == flat))
        {
            writer.WritePropertyName(topic.Path);
            topic.Show(view.Wishes, Wishes.Now).WriteTo(writer);
        }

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
            ? Reply.Csv(csv)
            : Reply.Refusal(503, "the store cannot be read");
    }
}
