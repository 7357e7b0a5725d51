using System.Diagnostics;
using Hems.Controller.Learning;
using Hems.Controller.Service;
using Hems.Grid;
using Hems.Grid.Eebus;
using Hems.Grid.OpenAdr;
using Hems.Model.Series;
using Hems.Runtime;
using Hems.Runtime.Devices;
using Hems.Runtime.Notifications;
using Hems.Runtime.State;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Hems.Controller.Demo;

/// <summary>
/// The real service on a fast clock. Waiting for it to settle before the clock moves on makes a run the same on a slow
/// machine.
/// </summary>
internal sealed class PacedService(IHost host) : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly IReadOnlyList<IHostedService> parts = host.Services.GetRequiredService<Parts>().All;

    public SiteState Shared { get; } = host.Services.GetRequiredService<SiteState>();

    /// <summary>Set by SIGTERM or Ctrl+C.</summary>
    public CancellationToken Stopping { get; } =
        host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;

    public Task StartAsync() => host.StartAsync();

    /// <summary>Waits until no loop has work left.</summary>
    /// <param name="except">Devices that are not waited for.</param>
    public Task SettleAsync(params IReadOnlyCollection<string> except)
    {
        WakeSignal[] wakes =
        [
            Shared.FastLoopWake,
            Shared.PlanLoopWake,
            Shared.WishLoopWake,
            Shared.LearnLoopWake,
            .. parts.OfType<DeviceLoop>().Where(device => !except.Contains(device.Name)).Select(device => device.Due),
            .. parts.OfType<SensorLoop>().Select(loop => loop.Due),
            .. parts.OfType<NotifyLoop>().Select(loop => loop.Due),
            .. parts.OfType<ContactLoop>().Select(loop => loop.Due),
            .. parts.OfType<EebusLoop>().Select(loop => loop.Due),
            .. parts.OfType<FirstModelLoop>().Select(loop => loop.Due),
            .. parts.OfType<VenLoop>().Select(loop => loop.Due),
            .. parts.OfType<FetchLoop<Weather>>().Select(loop => loop.Early),
            .. parts.OfType<FetchLoop<SpotPrices>>().Select(loop => loop.Early),
            .. parts.OfType<FetchLoop<TimeSeries>>().Select(loop => loop.Early),
        ];
        return UntilAsync(() =>
        {
            var given = wakes.Sum(wake => wake.Given);
            return Shared.Latest is not null
                && wakes.All(wake => wake.IsServed)
                && wakes.Sum(wake => wake.Given) == given;
        });
    }

    /// <summary>On the real clock, readings are two seconds old. Without this, they would be a whole minute old here.</summary>
    public Task RereadAsync(params IReadOnlyCollection<string> except)
    {
        foreach (var device in parts.OfType<DeviceLoop>())
        {
            device.Due.Wake();
        }

        foreach (var loop in parts.OfType<SensorLoop>())
        {
            loop.Due.Wake();
        }

        return SettleAsync(except);
    }

    public async Task UntilAsync(Func<bool> done)
    {
        var started = Stopwatch.GetTimestamp();
        while (!done() && !Stopping.IsCancellationRequested)
        {
            if (
                parts.OfType<BackgroundService>().FirstOrDefault(part => part.ExecuteTask is { IsFaulted: true }) is
                { } broken
            )
            {
                await broken.ExecuteTask!;
            }

            if (Stopwatch.GetElapsedTime(started) > Patience)
            {
                throw new IOException($"the service has stopped answering. {string.Join("; ", Shared.Alarms.All)}");
            }

            await Task.Delay(1, CancellationToken.None);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
    }
}
