using Hems.Configuration;
using Hems.Runtime.State;
using Hems.Web;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>Serves the installer's page while the service does not run, and feeds systemd's watchdog in its place.</summary>
internal sealed class InstallerServer : IAsyncDisposable
{
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    private readonly WebLoop web;
    private readonly Timer watchdog;

    public InstallerServer(WebSettings settings, ISystemdNotifier systemd, ILogger log)
    {
        var clock = ServiceClock.Real;
        web = new WebLoop(settings, new Routes(new Gate(settings, [], clock), null, clock), new Alarms(clock, log));
        watchdog = new Timer(_ => systemd.Notify(Alive), null, TimeSpan.Zero, clock.Cycle.ToTimeSpan());
    }

    public Routes Routes => web.Routes;

    /// <returns>Why it cannot listen, or null. It keeps trying.</returns>
    public async Task<string?> StartAsync()
    {
        await web.StartAsync(CancellationToken.None);
        return await web.FirstTrouble;
    }

    public async ValueTask DisposeAsync()
    {
        await web.StopAsync(CancellationToken.None);
        web.Dispose();
        await watchdog.DisposeAsync();
    }
}
