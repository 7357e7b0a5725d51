using System.Net;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Files;
using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>
/// Polls the operator's events and makes the site's signals agree with them. While the server is away, those stay as
/// they are.
/// </summary>
internal sealed class VenLoop(Site site, VenSettings settings, Vtn vtn, ISiteView view, ServiceClock clock)
    : BackgroundService
{
    private const string Part = "openadr";

    /// <summary>Only our own messages are meant for people.</summary>
    private static readonly string? Ours = typeof(VenLoop).Assembly.GetName().Name;

    private readonly Dictionary<string, Instant> firstSeen = [];
    private StoredVen? memory;

    public required SignalIntake Intake { get; init; }

    public required Store Store { get; init; }

    public required Alarms Alarms { get; init; }

    public WakeSignal Due { get; } = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        memory = Store.Find<StoredVen>(Part) ?? new StoredVen(Random.Shared.Next(), []);
        Store.Put(Part, memory);
        while (true)
        {
            try
            {
                Alarms.Set(AlarmKind.Network, Part, view.ClockIsSet ? await PollAsync(stoppingToken) : null);
            }
            catch (VtnException error)
            {
                Alarms.Set(AlarmKind.Network, Part, error.Message);
            }

            await clock.WaitAsync(settings.Poll, Due, stoppingToken);
        }
    }

    /// <returns>What is wrong with the first event that cannot be followed.</returns>
    private async Task<string?> PollAsync(CancellationToken cancellation)
    {
        var all = await vtn.EventsAsync(cancellation);
        var now = clock.Now;

        // An endless event is followed to an end that moves only once a day.
        var wanted = new Interval(now, now.Floor(Duration.FromDays(1)) + Duration.FromDays(4));
        var (meaning, reports) = (
            new EventMeaning(site, settings, wanted),
            new EventReports(settings, (from, to) => Store.Read(database => database.History(from, to)) ?? [])
        );
        var (read, troubles) = (new List<Understood>(), new List<string>());
        foreach (var json in all)
        {
            try
            {
                var sent = new VtnEvent(
                    json,
                    id => firstSeen.TryAdd(id, now) ? now : firstSeen[id],
                    memory!.Seed,
                    new Interval(now - EventReports.Overdue, wanted.End)
                );
                if (!sent.Targets.Any() || sent.Targets.Intersect([settings.Name, .. settings.Targets]).Any())
                {
                    read.Add(
                        new Understood(
                            sent.Priority,
                            [.. meaning.Signals(sent)],
                            [.. meaning.Quotes(sent)],
                            [.. reports.Due(sent, now)]
                        )
                    );
                }
            }
            catch (Exception error)
                when (error is FormatException or InvalidOperationException or OverflowException or ArgumentException)
            {
                troubles.Add(
                    $"event {Typed.Quote(VtnEvent.Text(json, "id") ?? "")} is ignored: "
                        + $"{(error is FormatException && error.Source == Ours ? error.Message : "it is malformed")}"
                );
            }
        }

        firstSeen
            .Keys.Except(all.Select(json => VtnEvent.Text(json, "id")))
            .ToList()
            .ForEach(id => firstSeen.Remove(id!));
        Intake.Take([.. read.OrderBy(each => each.Priority).SelectMany(each => each.Quotes)]);
        troubles.AddRange(Adopt([.. read.SelectMany(each => each.Signals)], now));
        foreach (
            var (key, due, report) in read.SelectMany(each => each.Reports)
                .Where(each => !memory!.Reported.ContainsKey(each.Key))
        )
        {
            await ReportAsync(report(), cancellation);
            memory = memory! with
            {
                Reported = new(
                    memory.Reported.Where(old => old.Value > (now - (EventReports.Overdue * 2)).ToUnixTimeSeconds())
                )
                {
                    [key] = due.ToUnixTimeSeconds(),
                },
            };
            Store.Put(Part, memory);
        }

        return troubles.FirstOrDefault();
    }

    private async Task ReportAsync(JsonObject report, CancellationToken cancellation)
    {
        try
        {
            await vtn.ReportAsync(report, cancellation);
        }
        catch (VtnException error) when (error.Status == HttpStatusCode.Conflict)
        {
            // It has that report already.
        }
    }

    /// <summary>
    /// New signals come before old ones go, so that a changed limit leaves no gap. Refused blocks get a second try
    /// after.
    /// </summary>
    private List<string> Adopt(List<GridSignal> signals, Instant now)
    {
        List<Acknowledgement> AddMissing() =>
            [
                .. signals
                    .Except(view.Signals)
                    .OrderBy(signal => signal.Start)
                    .ToList()
                    .Select(signal => Intake.Take(new SignalMessage(signal.Id, signal))),
            ];
        AddMissing();
        foreach (
            var gone in view.Signals.Where(known =>
                known.Id.StartsWith(EventMeaning.IdPrefix, StringComparison.Ordinal)
                && known.End > now
                && !signals.Exists(signal => signal.Id == known.Id)
            )
        )
        {
            Intake.Take(new SignalMessage(gone.Id));
        }

        return
        [
            .. AddMissing()
                .Where(each => !each.Accepted)
                .Select(each => $"{Typed.Quote(each.Id!)} is refused: {each.Reason}"),
        ];
    }

    private sealed record Understood(
        long Priority,
        List<GridSignal> Signals,
        List<Quote> Quotes,
        List<(string Key, Instant Due, Func<JsonObject> Report)> Reports
    );
}
