using Hems.Runtime.Operators;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Hosting;

namespace Hems.Runtime;

/// <summary>When a failed disk is back, this writes what it has missed, and takes up what could not be read.</summary>
internal sealed class CatchUpLoop(Store store, WishIntake wishes, SignalIntake signals, ServiceClock clock)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    private readonly PeriodicTimer timer = new(Period, clock.Provider);

    public override void Dispose()
    {
        timer.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            store.CatchUp();
            if (store.LateWishes() is { } stored)
            {
                wishes.TakeLate(stored);
            }

            foreach (var signal in store.LateSignals())
            {
                signals.Take(new SignalMessage(signal.Id, signal));
            }
        }
    }
}
