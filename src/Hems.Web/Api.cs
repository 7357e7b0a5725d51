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
    private const string Stopped = "the control loop is not running";

    private static readonly Reply NotFound = Reply.Refusal(404, "there is no such route. See /api/openapi.json");
    private static readonly Reply Starting = Reply.Refusal(503, "it is starting");
    private static readonly Reply NoPlan = Reply.Refusal(503, "there is no plan");

    private readonly Lazy<Metrics> metrics = new(() => new Metrics(view, file.Site));

    private readonly HistoryRoutes history = new(file.Site, store, clock);

    public DiagnosisRoutes Diagnosis { get; } = new(file, view, store, clock);

    public required WishIntake Wishes { get; init; }

    public required SignalIntake Signals { get; init; }

    public required LearnLoop Learning { get; init; }

    private WishRoutes WishRoutes => field ??= new(Wishes);

    private bool IsRunning =>
        view.Latest is { } latest
        && clock.Now - latest.Readings.Time < Duration.Max(Duration.FromSeconds(30), clock.Cycle * 5);

    public Reply Health() =>
        IsRunning ? new Reply(200, "text/plain", "ok\n"u8.ToArray()) : Reply.Refusal(503, Stopped);

    /// <summary>The routes that can be read, beside the wishes and the zones' own.</summary>
    public IEnumerable<string> Paths => Readers.Keys.Prepend(MetricsPath);

    /// <summary>Each takes the query, and the flat whose token asks, for which three of them are cut down.</summary>
    private Dictionary<string, Func<IQueryCollection, string?, Reply>> Readers =>
        field ??= new()
        {
            ["/api/site"] = (_, flat) => Reply.Json(SiteMessage.Of(file, flat, clock.Provider != TimeProvider.System)),
            ["/api/state"] = (_, _) => OfCycle(latest => StateMessage.Of(latest, view, file.Site)),
            ["/api/plan"] = (_, _) =>
                view.Plan is { } inForce ? Reply.Json(PlanMessage.Of(inForce.Plan, file.Site)) : NoPlan,
            ["/api/alarms"] = (_, flat) => Reply.Json(AlarmMessage.Of(AlarmsOf(flat), file.Site)),
            ["/api/model"] = (_, _) => Reply.Json(ModelMessage.Of(view, store)),
            ["/api/readiness"] = (_, _) => Diagnosis.OfReadiness(),
            ["/api/wishes"] = (_, flat) => WishRoutes.All(flat),
            ["/api/grid/flexibility"] = (_, _) => Reply.Json(FlexibilityMessage.Of(view.Flexibility)),
            ["/api/grid/reductions"] = (query, _) => Reductions(query),
            ["/api/grid/statement"] = (query, _) => StatementRoute.Answer(query, file.Site, store, clock.Now),
            ["/api/history"] = (query, _) => history.OfSite(query),
            ["/api/sessions"] = (query, _) => history.OfSessions(query),
            ["/api/flats"] = (query, _) => history.OfFlats(query),
        };

    /// <summary>The routes under <c>/api/zone/{zone}/</c>. Each takes the query and the zone's index.</summary>
    public Dictionary<string, Func<IQueryCollection, int, Reply>> ZoneReaders =>
        field ??= new()
        {
            ["state"] = (_, zone) => OfCycle(latest => ZoneStateMessage.Of(latest, view.Wishes, file.Site, zone)),
            ["plan"] = (_, zone) =>
                view.Plan is { } inForce ? Reply.Json(ZonePlanMessage.Of(inForce.Plan, zone)) : NoPlan,
            ["history"] = (query, zone) => history.OfZone(query, file.Site.Zones[zone].Name),
        };

    public async Task<Reply> ReadAsync(string path, IQueryCollection query, string? flat) =>
        path switch
        {
            MetricsPath => await metrics.Value.ReplyAsync(),
            "/api/preview" => await WishRoutes.PreviewAsync(query, "", "away"),
            _ when Readers.TryGetValue(path, out var read) => read(query, flat),
            _ => WishAt(path) is { } topic ? WishRoutes.One(topic) : await OfZoneAsync(path, query),
        };

    public Reply Change(string path, byte[] payload, string? ifMatch)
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

        return WishAt(path) is { } topic ? WishRoutes.Change(topic, payload, ifMatch) : NotFound;
    }

    /// <summary>A path may end in /set, as its topic does.</summary>
    private static string Bare(string path) =>
        !path.StartsWith(Prefix, StringComparison.Ordinal) ? ""
        : path[Prefix.Length..] is var rest && rest.EndsWith("/set", StringComparison.Ordinal) ? rest[..^4]
        : rest;

    private WishTopic? WishAt(string path) => Wishes.Find(Bare(path));

    /// <summary>A loop that hangs leaves its last cycle behind, which must not pass for the present.</summary>
    private Reply OfCycle(Func<CycleRecord, object> message) =>
        view.Latest is { } latest
            ? Reply.Json(message(latest)) with
            {
                Header = IsRunning ? null : ("Hems-Notice", Stopped),
            }
            : Starting;

    private async Task<Reply> OfZoneAsync(string path, IQueryCollection query)
    {
        if (
            path.Split('/') is not ["", "api", "zone", var name, var part]
            || file.Site.Zones.Select(zone => zone.Name).ToList().IndexOf(name) is not (>= 0 and var index)
        )
        {
            return NotFound;
        }

        if (part == "preview")
        {
            return await WishRoutes.PreviewAsync(query, $"zone/{name}/", "setpoint", "band", "schedule", "away");
        }

        return ZoneReaders.TryGetValue(part, out var read) ? read(query, index) : NotFound;
    }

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
