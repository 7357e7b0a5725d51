using Hems.Controller.Sites;
using Hems.Model;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>The service's life as a process: it tells systemd how it is, and starts anew with a changed site file.</summary>
/// <param name="load">Reads and checks the site file.</param>
internal sealed class ServiceRun(Func<SiteFile> load, string? stateFolder)
{
    private readonly SystemdNotifier systemd = new();

    /// <summary>Runs until it is told to stop, or until a part breaks down, whose exception it then throws.</summary>
    public async Task RunAsync()
    {
        using var signals = new ProcessSignals(hangUpStops: false);
        var file = load();
        var host = await StartAsync(file);
        systemd.Notify(ServiceState.Ready);
        try
        {
            while (await NextFileAsync(host, signals) is { } next)
            {
                await StopAsync(host);
                try
                {
                    (host, file) = (await StartAsync(next), next);
                    LogOf(host).Reloaded(file.Path);
                }
                catch (Exception error) when (error is InputException or IOException)
                {
                    LogOf(host = await StartAsync(file)).NotReloaded(error.Message);
                }
            }
        }
        finally
        {
            systemd.Notify(ServiceState.Stopping);
        }

        var breakdown = host.Services.GetRequiredService<Parts>().FirstToEnd();
        await StopAsync(host);
        if (await breakdown is { IsFaulted: true } broken)
        {
            await broken;
        }
    }

    private static ILogger LogOf(IHost host) => host.Services.GetRequiredService<ILogger>();

    private static async Task StopAsync(IHost host)
    {
        await host.StopAsync();
        host.Dispose();
    }

    private async Task<IHost> StartAsync(SiteFile file)
    {
        var host = ServiceHost.Build(
            file,
            stateFolder,
            ServiceClock.Real,
            LogLevel.Information,
            systemd.IsEnabled ? systemd : null
        );
        try
        {
            await host.StartAsync();
            return host;
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    /// <returns>Null when it is time to stop.</returns>
    private async Task<SiteFile?> NextFileAsync(IHost host, ProcessSignals signals)
    {
        var breakdown = host.Services.GetRequiredService<Parts>().FirstToEnd();
        while (
            (await Task.WhenAny(breakdown, signals.Reload.WaitAsync(signals.Stopping)))
                is { IsCompletedSuccessfully: true } woken
            && woken != breakdown
        )
        {
            try
            {
                return load();
            }
            catch (InputException error)
            {
                LogOf(host).NotReloaded(error.Message);
            }
        }

        return null;
    }
}
