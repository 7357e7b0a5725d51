using System.Threading.Channels;
using Hems.Controller.Storage;
using Hems.Model.Control;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Controller.Service;

/// <summary>Stores what the fast loop has learnt, once a step, so that it never waits for the disk itself.</summary>
internal sealed class StoreLoop(Store store, Board board) : BackgroundService
{
    private const int MostWaiting = 1000;

    private readonly Channel<UsageSample> waiting = Channel.CreateBounded<UsageSample>(
        new BoundedChannelOptions(MostWaiting) { FullMode = BoundedChannelFullMode.DropOldest }
    );

    private Instant? keptDisinfection;

    public void Add(UsageSample sample) => waiting.Writer.TryWrite(sample);

    public override void Dispose()
    {
        store.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var sample in waiting.Reader.ReadAllAsync(stoppingToken))
        {
            store.Add(sample);
            if (board.State?.LastDisinfection is { } last && last != keptDisinfection)
            {
                store.KeepDisinfection(last);
                keptDisinfection = last;
            }
        }
    }
}
