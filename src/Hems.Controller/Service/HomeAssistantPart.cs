using Hems.Drivers.HomeAssistant;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;

namespace Hems.Controller.Service;

/// <summary>Gives the link the service's clock, and closes it. It starts first, so that it stops last.</summary>
internal sealed class HomeAssistantPart(HomeAssistantLink? link, ServiceClock clock) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        link?.Steady = () => clock.Steady.ToTimeSpan();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        link?.Close();
        return Task.CompletedTask;
    }
}
