using Hems.Controller.Sites;
using Hems.Forecast.Providers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>The host around the service's parts: logging, signals and systemd.</summary>
internal static class ServiceHost
{
    /// <param name="stateFolder">Null keeps nothing past a restart.</param>
    /// <param name="watchdog">Stands in for systemd in tests.</param>
    public static IHost Build(
        SiteFile file,
        string? stateFolder,
        ServiceClock clock,
        LogLevel level,
        ISystemdNotifier? watchdog = null
    )
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        builder.Logging.SetMinimumLevel(level).AddFilter("Microsoft", LogLevel.Critical);
        builder.Logging.AddSimpleConsole(console =>
        {
            console.SingleLine = console.UseUtcTimestamp = true;
            console.TimestampFormat = "yyyy-MM-ddTHH:mm:ssZ ";
        });
        builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Services.AddSystemd();
        builder.Services.AddSingleton(_ => WebService.CreateClient());
        builder.Services.AddSingleton(services => services.GetRequiredService<ILoggerFactory>().CreateLogger("hems"));
        builder.Services.AddSingleton(file).AddSingleton(clock).AddSingleton<Board>().AddSingleton<Wiring>();
        builder.Services.AddSingleton(services => new Parts([
            .. services
                .GetRequiredService<Wiring>()
                .Parts(stateFolder, watchdog ?? services.GetService<ISystemdNotifier>()),
        ]));
        builder.Services.AddHostedService(services => services.GetRequiredService<Parts>());
        return builder.Build();
    }

    /// <summary>Runs until it is told to stop, or until a part breaks down, whose exception it then throws.</summary>
    public static async Task RunAsync(IHost host)
    {
        var parts = host.Services.GetRequiredService<Parts>();
        var lifetime = host.Services.GetRequiredService<IHostApplicationLifetime>();
        await host.StartAsync();
        var breakdown = parts.FirstToEnd();
        await Task.WhenAny(breakdown, Task.Delay(Timeout.Infinite, lifetime.ApplicationStopping));
        await host.StopAsync();
        if (await breakdown is { IsFaulted: true } broken)
        {
            await broken;
        }
    }
}
