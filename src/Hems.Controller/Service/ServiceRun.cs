using Hems.Configuration;
using Hems.Model;
using Hems.Mqtt;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>The time before the service, in which only the installer's page is served.</summary>
/// <param name="LeadsToService">Otherwise the page only writes the site file, for a service in another process.</param>
/// <param name="Serving">Called once the page can be reached.</param>
internal sealed record SetupPhase(WebSettings Web, bool LeadsToService, Action Serving);

/// <summary>The service's life as a process: it tells systemd how it is, and starts anew with a changed site file.</summary>
/// <param name="review">Shows the warnings about a site file that is about to be used.</param>
internal sealed class ServiceRun(SiteSource source, ServiceControl control, Action<SiteFile> review, ILogger log)
{
    private const string Part = "site file";

    private static readonly TimeSpan KeepAgainAfter = TimeSpan.FromSeconds(10);

    private readonly SystemdNotifier systemd = new();
    private readonly BrokerHandover handover = new();
    private readonly DeviceHandover devices = new();
    private IHost? host;
    private DeviceSignatures signatures = DeviceSignatures.None;

    /// <summary>The copy of the file in force, for as long as it is not in the state directory.</summary>
    private SiteCopy? unkept;

    public SetupPhase? Setup { get; init; }

    /// <summary>Gives each new server the installer's routes.</summary>
    public required Action<Routes> Equip { get; init; }

    private Parts Parts => host!.Services.GetRequiredService<Parts>();

    private Alarms Alarms => host!.Services.GetRequiredService<SiteState>().Alarms;

    /// <summary>Runs until it is told to stop, or until a part breaks down, whose exception it then throws.</summary>
    public async Task RunAsync()
    {
        using var signals = new ProcessSignals(hangUpStops: false, control.Wake);
        await (Setup is null ? StartFirstAsync() : SetUpAsync(Setup, signals.Stopping));
        systemd.Notify(ServiceState.Ready);
        try
        {
            while (host is not null && await IsWokenAsync(signals.Stopping))
            {
                await control.ServeAsync(work => work is null ? ReloadAsync() : PauseAsync(work, signals.Stopping));
            }
        }
        finally
        {
            systemd.Notify(ServiceState.Stopping);
            await devices.ReleaseRestAsync();
        }

        if (host is not null)
        {
            var breakdown = Parts.FirstToEnd();
            await StopAsync();
            if (await breakdown is { IsFaulted: true } broken)
            {
                await broken;
            }
        }
    }

    private static async Task<string?> TroubleOfPageAsync(Parts parts) =>
        parts.All.OfType<WebLoop>().FirstOrDefault() is { } web
        && await Task.WhenAny(web.FirstTrouble, web.ExecuteTask!) == web.FirstTrouble
            ? await web.FirstTrouble
            : null;

    /// <summary>Ends when the service has started, or it is time to stop.</summary>
    private async Task SetUpAsync(SetupPhase setup, CancellationToken stopping)
    {
        var page = PageAlone(setup.Web);
        async Task StartOrServeAgainAsync()
        {
            await page.DisposeAsync();
            try
            {
                await StartFirstAsync();
                control.Trouble = null;
            }
            catch (Exception error) when (error is InputException or IOException)
            {
                control.Trouble = error.Message;
                log.Trouble(Part, error.Message);
                page = PageAlone(setup.Web);
                await page.StartAsync();
            }
        }

        try
        {
            if (await page.StartAsync() is { } trouble && !systemd.IsEnabled)
            {
                throw new InputException(
                    "--listen",
                    $"{trouble.Replace("web.listen", "one", StringComparison.Ordinal)}."
                );
            }

            setup.Serving();
            systemd.Notify(ServiceState.Ready);
            while (host is null && await IsWokenAsync(stopping))
            {
                await control.ServeAsync(work =>
                    work?.Invoke(stopping) ?? (setup.LeadsToService ? StartOrServeAgainAsync() : Task.CompletedTask)
                );
            }
        }
        finally
        {
            await (host is null ? page.DisposeAsync() : default);
        }
    }

    private InstallerServer PageAlone(WebSettings web)
    {
        var page = new InstallerServer(web, systemd, log);
        Equip(page.Routes);
        return page;
    }

    private async Task StartFirstAsync()
    {
        try
        {
            var (file, copy) = source.Load();
            review(file);
            await StartAsync(file, () => Setup?.Web ?? source.LastGood()?.Live.Web);
            Adopt(copy);
        }
        catch (Exception problem) when (problem is InputException or IOException && source.LastGood() is { } lastGood)
        {
            await StartInsteadAsync(lastGood, problem);
        }
    }

    private async Task StartInsteadAsync(SiteFile lastGood, Exception problem)
    {
        try
        {
            await StartAsync(lastGood);
            control.Trouble = SiteSource.StandsIn(lastGood, problem);
            Alarms.Set(AlarmKind.SiteFile, Part, control.Trouble);
        }
        catch (InputException error) when (systemd.IsEnabled)
        {
            // This file has run before, so the cause may pass. After exit code 2, systemd would not try again.
            throw new IOException(error.Message, error);
        }
    }

    private async Task ReloadAsync()
    {
        var before = control.Running!.File;
        try
        {
            var (file, copy) = source.Load();
            review(file);
            devices.Keep(control.Running.Devices.Where(device => signatures.AreAlike(copy.Devices, device.Name)));
            await StopAsync();
            await StartAsync(file, () => before.Live.Web);
            Adopt(copy);
            control.Trouble = null;
            log.Reloaded(file.Path);
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            await (host is null ? StartAsync(before) : Task.CompletedTask);
            control.Trouble = $"{error.Message} The old site file stays in force";
            Alarms.Set(AlarmKind.SiteFile, Part, control.Trouble);
        }

        await devices.ReleaseRestAsync();
    }

    private async Task PauseAsync(Func<CancellationToken, Task> work, CancellationToken stopping)
    {
        var file = control.Running!.File;
        await StopAsync();
        await using (var page = PageAlone(file.Live.Web!))
        {
            await page.StartAsync();
            await work(stopping);
        }

        if (!stopping.IsCancellationRequested)
        {
            await StartAsync(file);
            Alarms.Set(AlarmKind.SiteFile, Part, control.Trouble);
        }
    }

    /// <param name="earlierPage">Where the page was. A file that moves it to where it cannot listen is refused.</param>
    private async Task StartAsync(SiteFile file, Func<WebSettings?>? earlierPage = null)
    {
        var built = ServiceHost.Build(
            file,
            source.StateFolder,
            ServiceClock.Real,
            LogLevel.Information,
            systemd.IsEnabled ? systemd : null,
            handover
        );
        try
        {
            var parts = built.Services.GetRequiredService<Parts>();
            parts.Earlier = devices;
            foreach (var web in parts.All.OfType<WebLoop>())
            {
                Equip(web.Routes);
            }

            await built.StartAsync();
            if (
                earlierPage is not null
                && await TroubleOfPageAsync(parts) is { } trouble
                && earlierPage()?.Listen.Equals(file.Live.Web!.Listen) == false
            )
            {
                await built.StopAsync();
                throw new InputException(file.Path, $"the page {trouble}.");
            }

            host = built;
            control.Running = new(
                file,
                built.Services.GetRequiredService<SiteState>(),
                [.. parts.All.OfType<DeviceLoop>()]
            );
        }
        catch
        {
            built.Dispose();
            throw;
        }
    }

    private async Task StopAsync()
    {
        using var stopped = host!;
        host = null;
        control.Running = null;
        await stopped.StopAsync();
    }

    private void Adopt(SiteCopy copy)
    {
        signatures = copy.Devices;
        unkept = copy;
        KeepCopy();
    }

    private void KeepCopy()
    {
        var trouble = source.StateFolder is { } folder ? unkept?.KeepIn(folder) : null;
        Alarms.Set(AlarmKind.Store, Part, trouble);
        if (trouble is null)
        {
            unkept = null;
        }
    }

    /// <summary>While it waits, it tries again to keep the copy.</summary>
    /// <returns>False when it is time to stop.</returns>
    private async Task<bool> IsWokenAsync(CancellationToken stopping)
    {
        var asked = control.Wake.WaitAsync(stopping);
        var woken = host is null ? Task.WhenAny([asked]) : Task.WhenAny(Parts.FirstToEnd(), asked);
        while (
            unkept is not null && await Task.WhenAny(woken, Task.Delay(KeepAgainAfter, CancellationToken.None)) != woken
        )
        {
            KeepCopy();
        }

        return await woken == asked && asked.IsCompletedSuccessfully;
    }
}
