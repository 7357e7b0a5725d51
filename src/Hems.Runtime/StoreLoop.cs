using System.Threading.Channels;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using Hems.Mpc.Loads;
using Hems.Runtime.Diagnosis;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Storage.History;
using Hems.Storage.Records;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Runtime;

/// <summary>Keeps what the fast loop measures, with one write each quarter hour. The fast loop never waits for it.</summary>
internal sealed class StoreLoop(Site site, Store store, SiteState shared, ServiceClock clock) : BackgroundService
{
    private const int MostWaiting = 1000;

    /// <summary>In a quarter hour, so that a loose plug cannot wear out the card.</summary>
    private const int MostSessionWrites = 2;

    private readonly HistoryMeter meter = new(new SiteFigures(site).Of);
    private readonly List<(PartTable Table, string Name, HistoryMeter Meter)> parts =
    [
        .. site.Zones.Select(
            (zone, i) =>
                (PartTable.Zones, zone.Name, new HistoryMeter((cycle, _, hours) => cycle.OfZone(zone.Name, i, hours)))
        ),
        .. site.NamedAssets.Select(asset =>
            (PartTable.Assets, asset.Name, new HistoryMeter((cycle, _, hours) => cycle.OfAsset(asset, hours)))
        ),
    ];
    private readonly Channel<Action> waiting = Channel.CreateBounded<Action>(
        new BoundedChannelOptions(MostWaiting) { FullMode = BoundedChannelFullMode.DropOldest }
    );

    private readonly ReductionMeter reductions = new(site);
    private bool? running;
    private Instant? keptDisinfection;
    private LocalDate? tidied;
    private SessionMeter? sessions;
    private Recorder? recorder;
    private int sessionWrites;

    /// <summary>The sessions from before the start, as far back as habits are learnt.</summary>
    public IReadOnlyList<PricedSession> Recalled { get; } =
        site.Loads.Count == 0 ? [] : store.Read(database => database.LastSessions(CarHabit.Memory)) ?? [];

    /// <summary>For the fast loop alone.</summary>
    public void Add(Metered cycle, UsageSample? usage, CompressorState? compressor)
    {
        if (usage is not null)
        {
            waiting.Writer.TryWrite(() => store.Queue(database => database.Add(usage)));
        }

        // Readiness judges the building's figures by these. With learning, its loop keeps them.
        if (usage?.House is { } house && site.Control is { Learning: false, ObserveOnly: true })
        {
            waiting.Writer.TryWrite(() => store.Queue(database => database.Add(house)));
        }

        if (compressor is { } state && state.IsRunning != running)
        {
            running = state.IsRunning;
            waiting.Writer.TryWrite(() => store.Keep(state));
        }

        // A run's start and end are written at once, or a power cut could make it run twice.
        if (
            site.Loads.Count > 0
            && (sessions ??= new(site, Recalled)).Add(cycle)
            && sessionWrites++ < MostSessionWrites
        )
        {
            PostSessions();
            waiting.Writer.TryWrite(() => store.Flush());
        }

        Record(cycle);
        Post(reductions.Add(cycle.Readings, shared.Signals, shared.Latest?.Overruled));
        Post(each => each.Add(cycle));
    }

    /// <summary>For the fast loop alone, when it stops or the clock has jumped.</summary>
    public void Interrupt()
    {
        PostSessions();
        recorder?.Interrupt();
        Post(reductions.Close(_ => true));
        Post(each => each.Interrupt());
    }

    /// <summary>For the fast loop, when it has changed the signals.</summary>
    public void KeepSignals() => waiting.Writer.TryWrite(() => store.Keep(shared.Signals));

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        waiting.Writer.TryComplete();
        await base.StopAsync(cancellationToken);
    }

    public override void Dispose()
    {
        store.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Sum(clock.Now);
        await foreach (var work in waiting.Reader.ReadAllAsync(CancellationToken.None))
        {
            work();
        }

        store.Flush();
    }

    /// <summary>A record ends with the history's quarter hour, and goes along with its write.</summary>
    private void Record(Metered cycle)
    {
        recorder ??= new(site, record => waiting.Writer.TryWrite(() => store.Queue(database => database.Add(record))));
        if (shared.Latest is not { } latest)
        {
            recorder.Begin(cycle.Readings.Time);
            return;
        }

        recorder.Add(
            new Elapsed(cycle, latest.Cycle, shared.Model?.Site ?? site, shared.Wishes)
            {
                Plan = shared.Plan?.Plan,
                Signals = shared.Signals,
                Alarms = shared.Alarms.All,
            }
        );
    }

    /// <summary>A signal's last minute is written at once.</summary>
    private void Post(List<Reduction> minutes) =>
        minutes.ForEach(minute =>
            waiting.Writer.TryWrite(() =>
            {
                store.Queue(database => database.Add(minute));
                _ = minute.End >= minute.Signal.End && store.Flush();
            })
        );

    /// <summary>All meters end their quarter hours together.</summary>
    private void Post(Func<HistoryMeter, HistoryRow?> advance)
    {
        var (row, ofParts) = (advance(meter), parts.ConvertAll(each => advance(each.Meter)));
        if (row is not null)
        {
            sessionWrites = 0;
            PostSessions();
            waiting.Writer.TryWrite(() => Keep(row, ofParts));
        }
    }

    /// <summary>They go along with the next write.</summary>
    private void PostSessions()
    {
        if (sessions?.TakeUnsaved() is [_, ..] changed)
        {
            waiting.Writer.TryWrite(() => store.Queue(database => changed.ForEach(database.Add)));
        }
    }

    private void Keep(HistoryRow row, List<HistoryRow?> ofParts)
    {
        store.Queue(database =>
        {
            database.Add(row);
            foreach (var (part, own) in parts.Zip(ofParts))
            {
                part.Table.Add(database, part.Name, own!, site.Location.TimeZone);
            }
        });
        if (row.Start.InUtc().Date != tidied)
        {
            tidied = row.Start.InUtc().Date;
            store.Queue(database =>
            {
                database.Thin(row.Start);
                database.ForgetOldReductions();
                database.ForgetOldRecords();
                database.ForgetOldHouse(site.Control.Step);
                database.ForgetOldUsage(site.Control.Step);
            });
        }

        if (shared.State?.LastDisinfection is { } last && last != keptDisinfection)
        {
            store.KeepDisinfection((keptDisinfection = last).Value);
        }

        store.Flush();
        Sum(row.Start + HistoryMeter.Quarter);
    }

    private void Sum(Instant now)
    {
        var always = new Interval(NodaConstants.UnixEpoch, Instant.MaxValue);
        var ofAssets = site.Loads.Count == 0 ? null : store.Read(database => PartTable.Assets.Totals(database, always));
        if (ofAssets is not null)
        {
            shared.LoadTotals =
            [
                .. site.Loads.Select(load => (load.Name, ofAssets.GetValueOrDefault(load.Name)?[Figure.ChargeKwh])),
            ];
        }

        shared.Totals = store.Read(database => database.Totals(always.Start, always.End)) ?? shared.Totals;
        var month = PeakMeter.MonthOf(now, site.Location.TimeZone);
        if (store.Read(database => database.Totals(month.Start, month.End)) is { } totals)
        {
            shared.Month = new MonthSoFar(month, totals[Figure.PeakImportKw], totals[Figure.PeakExportKw]);
        }
    }
}
