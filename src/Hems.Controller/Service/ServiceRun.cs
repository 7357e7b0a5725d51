using Hems.Configuration;
using Hems.Model;
using Hems.Mqtt;
using Hems.Runtime.State;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>The service's life as a process: it tells systemd how it is, and starts anew with a changed site file.</summary>
/// <param name="review">Shows the warnings about a site file that is about to be used.</param>
internal sealed class ServiceRun(SiteSource source, string? stateFolder, Action<SiteFile> review)
{
    private const string Part = "site file";

    private static readonly TimeSpan KeepAgainAfter = TimeSpan.FromSeconds(10);

    private readonly SystemdNotifier systemd = new();
    private readonly BrokerHandover handover = new();

    /// <summary>The copy of the file in force, for as long as it is not in the state directory.</summary>
    private SiteCopy? unkept;

    /// <summary>Runs until it is told to stop, or until a part breaks down, whose exception it then throws.</summary>
    public async Task RunAsync()
    {
        using var signals = new ProcessSignals(hangUpStops: false);
        var (host, file) = await StartFirstAsync();
        KeepCopy(host);
        systemd.Notify(ServiceState.Ready);
        try
        {
            while (await NextFileAsync(host, signals) is var (next, copy))
            {
                await StopAsync(host);
                try
                {
                    host = await StartAsync(next);
                    file = next;
                    unkept = copy;
                    KeepCopy(host);
                    LogOf(host).Reloaded(file.Path);
                }
                catch (Exception error) when (error is InputException or IOException)
                {
                    host = await StartAsync(file);
                    Refuse(host, error);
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

    private static Alarms AlarmsOf(IHost host) => host.Services.GetRequiredService<SiteState>().Alarms;

    private static void Refuse(IHost host, Exception problem) =>
        AlarmsOf(host).Set(AlarmKind.SiteFile, Part, $"{problem.Message} The old site file stays in force");

    private static async Task StopAsync(IHost host)
    {
        await host.StopAsync();
        host.Dispose();
    }

    private async Task<(IHost, SiteFile)> StartFirstAsync()
    {
        try
        {
            var (file, copy) = source.Load();
            review(file);
            var host = await StartAsync(file);
            unkept = copy;
            return (host, file);
        }
        catch (Exception problem) when (problem is InputException or IOException && source.LastGood() is { } lastGood)
        {
            return (await StartInsteadAsync(lastGood, problem), lastGood);
        }
    }

    private async Task<IHost> StartInsteadAsync(SiteFile lastGood, Exception problem)
    {
        try
        {
            var host = await StartAsync(lastGood);
            AlarmsOf(host).Set(AlarmKind.SiteFile, Part, SiteSource.StandsIn(lastGood, problem));
            return host;
        }
        catch (InputException error) when (systemd.IsEnabled)
        {
            // This file has run before, so the cause may pass. After exit code 2, systemd would not try again.
            throw new IOException(error.Message, error);
        }
    }

    private async Task<IHost> StartAsync(SiteFile file)
    {
        var host = ServiceHost.Build(
            file,
            stateFolder,
            ServiceClock.Real,
            LogLevel.Information,
            systemd.IsEnabled ? systemd : null,
            handover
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

    private void KeepCopy(IHost host)
    {
        var trouble = stateFolder is null ? null : unkept?.KeepIn(stateFolder);
        AlarmsOf(host).Set(AlarmKind.Store, Part, trouble);
        if (trouble is null)
        {
            unkept = null;
        }
    }

    /// <returns>Null when it is time to stop.</returns>
    private async Task<(SiteFile, SiteCopy)?> NextFileAsync(IHost host, ProcessSignals signals)
    {
        while (await ReloadIsAskedAsync(host, signals))
        {
            try
            {
                var (file, copy) = source.Load();
                review(file);
                return (file, copy);
            }
            catch (InputException error)
            {
                Refuse(host, error);
            }
        }

        return null;
    }

    /// <summary>While it waits, it tries again to keep the copy.</summary>
    /// <returns>False when it is time to stop.</returns>
    private async Task<bool> ReloadIsAskedAsync(IHost host, ProcessSignals signals)
    {
        var reload = signals.Reload.WaitAsync(signals.Stopping);
        var woken = Task.WhenAny(host.Services.GetRequiredService<Parts>().FirstToEnd(), reload);
        while (unkept is not null && await Task.WhenAny(woken, Task.Delay(KeepAgainAfter)) != woken)
        {
            KeepCopy(host);
        }

        return await woken == reload && reload.IsCompletedSuccessfully;
    }
}
