using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Model;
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

/// <summary>What each route reads or changes. <c>openapi.json</c> is tested against it.</summary>
internal sealed class Api(SiteFile file, ISiteView view, Store store, ServiceClock clock)
{
    private const string Prefix = "/api/";
    private const string MetricsPath = "/metrics";

    private static readonly Reply NotFound = Reply.Refusal(404, "there is no such route. See /api/openapi.json");
    private static readonly Reply Starting = Reply.Refusal(503, "it is starting");
    private static readonly Reply NoPlan = Reply.Refusal(503, "there is no plan");

    private readonly Lazy<Metrics> metrics = new(() => new Metrics(view, file.Site));

    private readonly HistoryRoutes history = new(file.Site, store, clock);

    public DiagnosisRoutes Diagnosis { get; } = new(file, view, store, clock);

    public required WishIntake Wishes { get; init; }

    public required SignalIntake Signals { get; init; }

    public required LearnLoop Learning { get; init; }

    public Reply Health() =>
        view.Latest is { } latest
        && clock.Now - latest.Readings.Time < Duration.Max(Duration.FromSeconds(30), clock.Cycle * 5)
            ? new Reply(200, "text/plain", "ok\n"u8.ToArray())
            : Reply.Refusal(503, "the control loop is not running");

    /// <summary>The routes that can be read, beside the wishes and the zones' own.</summary>
    public IEnumerable<string> Paths => Readers.Keys.Prepend(MetricsPath);

    /// <summary>Each takes the query, and the flat whose token asks, for which three of them are cut down.</summary>
    private Dictionary<string, Func<IQueryCollection, string?, Reply>> Readers =>
        field ??= new()
        {
            ["/api/site"] = (_, flat) => Reply.Json(SiteMessage.Of(file, flat, clock.Provider != TimeProvider.System)),
            ["/api/state"] = (_, _) =>
                view.Latest is { } latest ? Reply.Json(StateMessage.Of(latest, view, file.Site)) : Starting,
            ["/api/plan"] = (_, _) =>
                view.Plan is { } inForce ? Reply.Json(PlanMessage.Of(inForce.Plan, file.Site)) : NoPlan,
            ["/api/alarms"] = (_, flat) => Reply.Json(AlarmMessage.Of(AlarmsOf(flat), file.Site)),
            ["/api/model"] = (_, _) => Reply.Json(ModelMessage.Of(view, store)),
            ["/api/readiness"] = (_, _) => Diagnosis.OfReadiness(),
            ["/api/wishes"] = (_, flat) => Reply.Json(WishesOf(flat)),
            ["/api/grid/flexibility"] = (_, _) => Reply.Json(FlexibilityMessage.Of(view.Flexibility)),
            ["/api/grid/reductions"] = (query, _) => Reductions(query),
            ["/api/history"] = (query, _) => history.OfSite(query),
            ["/api/sessions"] = (query, _) => history.OfSessions(query),
            ["/api/flats"] = (query, _) => history.OfFlats(query),
        };

    /// <summary>The routes under <c>/api/zone/{zone}/</c>. Each takes the query and the zone's index.</summary>
    public Dictionary<string, Func<IQueryCollection, int, Reply>> ZoneReaders =>
        field ??= new()
        {
            ["state"] = (_, zone) =>
                view.Latest is { } latest
                    ? Reply.Json(ZoneStateMessage.Of(latest, view.Wishes, file.Site, zone))
                    : Starting,
            ["plan"] = (_, zone) =>
                view.Plan is { } inForce ? Reply.Json(ZonePlanMessage.Of(inForce.Plan, zone)) : NoPlan,
            ["history"] = (query, zone) => history.OfZone(query, file.Site.Zones[zone].Name),
        };

    public async Task<Reply> ReadAsync(string path, IQueryCollection query, string? flat) =>
        path switch
        {
            MetricsPath => await metrics.Value.ReplyAsync(),
            _ when Readers.TryGetValue(path, out var read) => read(query, flat),
            _ => WishAt(path) is { } topic ? Shown(topic) : OfZone(path, query),
        };

    public Reply Change(string path, byte[] payload)
    {
        if (Bare(path) == "grid/signal")
        {
            var acknowledgement = Signals.Take(payload);
            return Reply.Json(acknowledgement, acknowledgement.Accepted ? 200 : 400);
        }

        if (Bare(path) == LearnLoop.ResetPath)
        {
            return Learning.Reset(payload) is { } why ? Reply.Refusal(400, why) : Reply.Json("reset");
        }

        if (WishAt(path) is not { } topic)
        {
            return NotFound;
        }

        return Wishes.Take(topic.Path, payload) switch
        {
            { Reason: null } => Shown(topic),
            { IsFollowed: true } answer => Shown(topic, answer.ReadyAt) with
            {
                Status = answer.IsStored ? 200 : 202,
                Header = ("Hems-Notice", answer.Reason),
            },
            { Reason: var reason } => Reply.Refusal(400, reason),
        };
    }

    /// <summary>A path may end in /set, as its topic does.</summary>
    private static string Bare(string path) =>
        !path.StartsWith(Prefix, StringComparison.Ordinal) ? ""
        : path[Prefix.Length..] is var rest && rest.EndsWith("/set", StringComparison.Ordinal) ? rest[..^4]
        : rest;

    private WishTopic? WishAt(string path) => Wishes.Find(Bare(path));

    /// <param name="readyAt">The time that can be met in place of the wish's own.</param>
    private Reply Shown(WishTopic topic, Instant? readyAt = null)
    {
        var value = topic.Show(view.Wishes, Wishes.Now);
        if (readyAt is { } time && value is JsonObject fields)
        {
            fields["ready_at"] = Spelling.Time(time);
        }

        return Reply.Json(JsonElement.Parse(value.ToJsonString()));
    }

    private JsonElement ValueOf(WishTopic topic) =>
        JsonElement.Parse(topic.Show(view.Wishes, Wishes.Now).ToJsonString());

    private Reply OfZone(string path, IQueryCollection query) =>
        path.Split('/') is ["", "api", "zone", var name, var part]
        && file.Site.Zones.Select(zone => zone.Name).ToList().IndexOf(name) is >= 0 and var index
        && ZoneReaders.TryGetValue(part, out var read)
            ? read(query, index)
            : NotFound;

    /// <summary>A flat hears of its own sensors and wishes, of a lost store, and of missing heat.</summary>
    private IEnumerable<Alarm> AlarmsOf(string? flat) =>
        view.StandingAlarms.Where(alarm =>
            flat is null
            || alarm.Kind == AlarmKind.NoHeat
            || (alarm.Kind == AlarmKind.ColdRoom && alarm.Part == flat)
            || (
                alarm.Kind is AlarmKind.Sensor or AlarmKind.DoubtedRoom
                && alarm.Part.StartsWith($"{flat}.", StringComparison.Ordinal)
            )
            || (alarm.Kind == AlarmKind.WishEnded && Wishes.FlatOf(alarm.Part) == flat)
            || alarm is { Kind: AlarmKind.Store, Part: Store.LostPart }
        );

    private Dictionary<string, object?> WishesOf(string? flat) =>
        Wishes
            .Topics.Where(topic => flat is null || Wishes.FlatOf(topic.Path) == flat)
            .ToDictionary(topic => topic.Path, topic => (object?)ValueOf(topic));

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
