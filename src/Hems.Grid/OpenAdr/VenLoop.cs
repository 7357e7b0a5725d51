using System.Net;
using Hems.Configuration;
using Hems.Files;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>
/// Polls the operator's events, follows them, and sends their reports. While the server is away, they stand.
/// </summary>
internal sealed class VenLoop(Site site, VenSettings settings, Vtn vtn, ISiteView view, ServiceClock clock)
    : BackgroundService
{
    private const string Part = "openadr";
    private const string EventsPart = "openadr events";

    /// <summary>So many failed polls in a row are an outage.</summary>
    private const int OutageAfter = 3;

    /// <summary>In one poll, so that a backlog delays no new event.</summary>
    private const int MostReports = 20;

    /// <summary>Of the troubles in one alarm.</summary>
    private const int MostNamed = 5;

    private static readonly Duration AfterRefusal = Duration.FromHours(1);

    private readonly Dictionary<string, (Duration At, string Why)> refusedReports = [];
    private StoredVen memory = new(0, []);

    /// <summary>Until the server has answered once, what was stored may be out of date.</summary>
    private int failures = OutageAfter;

    public required SignalIntake Intake { get; init; }

    public required Store Store { get; init; }

    public required Alarms Alarms { get; init; }

    public WakeSignal Due { get; } = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        memory = Store.Find<StoredVen>(Part) ?? new StoredVen(Random.Shared.Next(), []);
        var source = $"{settings.Url} {settings.ClientId} {settings.ProgramId}";
        Keep(memory with { Source = source, Events = memory.Source == source ? memory.Events : [] });
        var known = new KnownEvents(settings, memory.Seed, memory.Events);
        while (true)
        {
            if (view.ClockIsSet)
            {
                await PollAsync(known, stoppingToken);
            }

            await clock.WaitAsync(settings.Poll, Due, stoppingToken);
        }
    }

    private static string? Summary(List<string> troubles)
    {
        var more = troubles.Count > MostNamed ? $" (and {troubles.Count - MostNamed} more)" : "";
        return troubles.Count == 0 ? null : string.Join(". Also, ", troubles.Take(MostNamed)) + more;
    }

    private async Task PollAsync(KnownEvents known, CancellationToken cancellation)
    {
        var (outage, troubles) = (default(string), new List<string>());
        try
        {
            var asked = clock.Now;
            var reply = await vtn.EventsAsync(json => known.Distance(json, asked), cancellation);
            known.Replace(reply.Events, clock.Now);
            troubles.AddRange(reply.Troubles);
            failures = 0;
        }
        catch (VtnException error)
        {
            outage = error.Message;
            failures = Math.Min(OutageAfter, failures + 1);
        }

        // Stored signals stand until the server speaks, even if their events were not stored.
        var events = known.All(clock.Now);
        if (outage is null || events.Count > 0)
        {
            Follow(events, clock.Now);
        }

        outage ??= await ReportAsync(events, cancellation);
        troubles.AddRange(
            from sent in events
            where sent.Troubles.Count > 0 && (sent.Timing.Count == 0 || sent.Timing.End > clock.Now)
            select $"event {Typed.Quote(sent.Id)} is not followed in full: {string.Join("; ", sent.Troubles.Take(3))}"
        );
        troubles.AddRange(refusedReports.Values.Select(refusal => refusal.Why));
        Alarms.Set(AlarmKind.Network, Part, outage, VenAlarms.Unreachable);
        Alarms.Set(AlarmKind.Network, EventsPart, Summary([.. troubles.Distinct()]), VenAlarms.NotInFull);
    }

    private void Follow(List<VtnEvent> events, Instant now)
    {
        // An endless event is followed to an end that moves only once a day.
        var wanted = new Interval(now, now.Floor(Duration.FromDays(1)) + Duration.FromDays(4));
        var meaning = new EventMeaning(site, settings, events, wanted);
        Intake.Take(meaning.Quotes());
        new EventSignals(site, Intake, view).Adopt(meaning.Signals(isCutOff: failures >= OutageAfter), now);

        // Prices may change every minute, and are not worth so many writes.
        var lasting = KnownEvents.ToStore(
            events
                .Where(sent => sent.ReportRequests.Length > 0 || meaning.GivesOrders(sent))
                .OrderBy(sent => sent.Timing.End < now)
                .ThenBy(sent => sent.Id, StringComparer.Ordinal)
        );
        if (!lasting.SequenceEqual(memory.Events))
        {
            Keep(memory with { Events = lasting });
        }
    }

    /// <returns>Why the server cannot be reached, if so.</returns>
    private async Task<string?> ReportAsync(List<VtnEvent> events, CancellationToken cancellation)
    {
        var now = clock.Now;
        var reports = new EventReports(
            settings,
            (from, to) => Store.Read(database => database.History(from, to)) ?? [],
            view.Plan?.Plan
        );
        var owed = events
            .SelectMany(sent => reports.Due(sent, now))
            .Where(each => !memory.Reported.ContainsKey(each.Key))
            .ToList();
        foreach (var (key, refusal) in refusedReports)
        {
            if (clock.Steady - refusal.At >= AfterRefusal || !owed.Exists(each => each.Key == key))
            {
                refusedReports.Remove(key);
            }
        }

        try
        {
            foreach (var report in owed.Where(each => !refusedReports.ContainsKey(each.Key)).Take(MostReports))
            {
                if (await IsDeliveredAsync(report, cancellation))
                {
                    var forgotten = (now - (ReportSchedule.Overdue * 2)).ToUnixTimeSeconds();
                    var reported = memory.Reported.Where(old => old.Value > forgotten).ToDictionary();
                    reported[report.Key] = now.ToUnixTimeSeconds();
                    Keep(memory with { Reported = reported });
                }
            }

            return null;
        }
        catch (VtnException error)
        {
            return error.Message;
        }
    }

    private async Task<bool> IsDeliveredAsync(DueReport report, CancellationToken cancellation)
    {
        try
        {
            await vtn.ReportAsync(report.Body(), cancellation);
        }
        catch (VtnException error) when (error.Status == HttpStatusCode.Conflict)
        {
            // It has that report already.
        }
        catch (VtnException error) when (error.IsRefusal)
        {
            var why = $"a report for event {Typed.Quote(report.Event.Id)} is refused with status {(int)error.Status!}";
            refusedReports[report.Key] = (clock.Steady, why);
            return false;
        }

        return true;
    }

    private void Keep(StoredVen changed) => Store.Put(Part, memory = changed);
}
