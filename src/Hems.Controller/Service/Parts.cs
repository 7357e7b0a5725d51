using Hems.Runtime.Devices;
using Microsoft.Extensions.Hosting;

namespace Hems.Controller.Service;

/// <summary>The service's loops, whose number depends on the site.</summary>
internal sealed class Parts(IReadOnlyList<IHostedService> parts) : IHostedService, IDisposable
{
    public IReadOnlyList<IHostedService> All => parts;

    /// <summary>The devices that the run before a reload has not released.</summary>
    public DeviceHandover? Earlier { get; set; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (var part in parts)
        {
            if (part is DeviceLoop device)
            {
                Earlier?.GiveTo(device);
            }

            await part.StartAsync(cancellationToken);
        }
    }

    /// <summary>The devices are released first and all at once, so that a silent one delays no other.</summary>
    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await Task.WhenAll(parts.OfType<DeviceLoop>().Select(device => device.StopAsync(cancellationToken)));
        foreach (var part in parts.Reverse().Where(part => part is not DeviceLoop))
        {
            await part.StopAsync(cancellationToken);
        }
    }

    public Task<Task> FirstToEnd() => Task.WhenAny(parts.OfType<BackgroundService>().Select(part => part.ExecuteTask!));

    public void Dispose()
    {
        foreach (var part in parts.OfType<IDisposable>())
        {
            part.Dispose();
        }
    }
}
