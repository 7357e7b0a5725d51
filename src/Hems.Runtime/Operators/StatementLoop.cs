using System.Threading.Channels;
using Hems.Model.Sites;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Runtime.Operators;

/// <summary>Meters each cycle for the operator's statement. It wakes only to write, and only under a signal.</summary>
internal sealed class StatementLoop : BackgroundService
{
    private static readonly Duration Jump = Duration.FromSeconds(90);

    private readonly Channel<List<SignalTime>> complete = Channel.CreateBounded<List<SignalTime>>(
        new BoundedChannelOptions(1000) { FullMode = BoundedChannelFullMode.DropOldest }
    );

    private readonly StatementMeter meter;
    private readonly Store store;
    private (Instant Time, Duration Steady)? before;

    /// <summary>Before any loop starts. It must stop after the fast loop.</summary>
    public StatementLoop(Site site, Baselines baselines, ISiteView view, Store store, ServiceClock clock)
    {
        this.store = store;
        meter = new StatementMeter(baselines, view.Signals, store.Read(database => database.LastSignalTime())?.End);
        view.CycleEnded += cycle =>
        {
            if (view.ClockIsSet)
            {
                SkipJump(cycle.Readings.Time, clock.Steady);
                Post(meter.Add(cycle.Readings.Time, cycle.Readings.SiteImportKw(site), view.Signals));
            }
        };
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        Post(meter.Close());
        complete.Writer.TryComplete();
        await base.StopAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var rows in complete.Reader.ReadAllAsync(CancellationToken.None))
        {
            store.Queue(database => rows.ForEach(database.Add));
            store.Flush();
        }
    }

    private void SkipJump(Instant time, Duration steady)
    {
        if (before is { } last && time - last.Time - (steady - last.Steady) is var by && (by > Jump || by < -Jump))
        {
            meter.Skip(time);
        }

        before = (time, steady);
    }

    private void Post(List<SignalTime> rows)
    {
        if (rows.Count > 0)
        {
            complete.Writer.TryWrite(rows);
        }
    }
}
