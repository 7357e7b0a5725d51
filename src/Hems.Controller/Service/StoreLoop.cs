using System.Threading.Channels;
using Hems.Controller.History;
using Hems.Controller.Storage;
using Hems.Model.Control;
using Hems.Model.Sites;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Controller.Service;

/// <summary>Keeps what the fast loop measures, with one write each quarter hour. The fast loop never waits for it.</summary>
internal sealed class StoreLoop(Site site, Store store, Board board, ServiceClock clock) : BackgroundService
{
    private const int MostWaiting = 1000;

    private readonly HistoryMeter meter = new(site);
    private readonly Channel<Action> waiting = Channel.CreateBounded<Action>(
        new BoundedChannelOptions(MostWaiting) { FullMode = BoundedChannelFullMode.DropOldest }
    );

    private bool? running;
    private Instant? keptDisinfection;
    private LocalDate? tidied;

    /// <summary>For the fast loop alone.</summary>
    public void Add(Metered cycle, UsageSample? usage, CompressorState? compressor)
    {
        if (usage is not null)
        {
            waiting.Writer.TryWrite(() => store.Queue(database => database.Add(usage)));
        }

        if (compressor is { } state && state.IsRunning != running)
        {
            running = state.IsRunning;
            waiting.Writer.TryWrite(() => store.Keep(state));
        }

        Post(meter.Add(cycle));
    }

    /// <summary>For the fast loop alone, when it stops or the clock has jumped.</summary>
    public void Interrupt() => Post(meter.Interrupt());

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
    }

    private void Post(HistoryRow? row) => _ = row is not null && waiting.Writer.TryWrite(() => Keep(row));

    private void Keep(HistoryRow row)
    {
        store.Queue(database => database.Add(row));
        if (row.Start.InUtc().Date != tidied)
        {
            tidied = row.Start.InUtc().Date;
            store.Queue(database =>
            {
                database.Thin(row.Start);
                database.ForgetOldUsage(site.Control.Step);
            });
        }

        if (board.State?.LastDisinfection is { } last && last != keptDisinfection)
        {
            store.KeepDisinfection((keptDisinfection = last).Value);
        }

        store.Flush();
        Sum(row.Start + HistoryMeter.Quarter);
    }

    private void Sum(Instant now)
    {
        board.Totals = store.Read(database => database.Totals(NodaConstants.UnixEpoch, Instant.MaxValue))
            ?? board.Totals;
        var zone = site.Location.TimeZone;
        var first = now.InZone(zone).Date.With(DateAdjusters.StartOfMonth);
        var (from, to) = (zone.AtStartOfDay(first).ToInstant(), zone.AtStartOfDay(first.PlusMonths(1)).ToInstant());
        if (store.Read(database => database.Totals(from, to)) is { } month)
        {
            board.MonthPeakKw = month[Figure.PeakImportKw];
        }
    }
}
