using Hems.Configuration;
using Hems.Forecast.Providers;
using Hems.Mqtt;
using Hems.Runtime.State;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>The host around the service's parts: logging, and the order in which they start and stop.</summary>
internal static class ServiceHost
{
    public static bool WritesToJournal => Environment.GetEnvironmentVariable("JOURNAL_STREAM") is not null;

    /// <param name="stateFolder">Null keeps nothing past a restart.</param>
    /// <param name="watchdog">Fed by the fast loop.</param>
    /// <param name="handover">From the host before a reload.</param>
    public static IHost Build(
        SiteFile file,
        string? stateFolder,
        ServiceClock clock,
        LogLevel level,
        ISystemdNotifier? watchdog = null,
        BrokerHandover? handover = null
    )
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        AddLogging(builder.Logging, level);
        builder.Services.AddSingleton(_ => WebService.CreateClient());
        builder.Services.AddSingleton(services => services.GetRequiredService<ILoggerFactory>().CreateLogger("hems"));
        builder.Services.AddSingleton(file).AddSingleton(clock).AddSingleton<SiteState>().AddSingleton<Wiring>();
        builder.Services.AddSingleton(services => new Parts([
            .. services.GetRequiredService<Wiring>().Parts(stateFolder, watchdog, handover ?? new BrokerHandover()),
        ]));
        builder.Services.AddHostedService(services => services.GetRequiredService<Parts>());
        return builder.Build();
    }

    public static void AddLogging(ILoggingBuilder logging, LogLevel level)
    {
        logging.SetMinimumLevel(level).AddFilter("Microsoft", LogLevel.Critical);
        if (WritesToJournal)
        {
            logging.AddSystemdConsole();
        }
        else
        {
            logging.AddSimpleConsole(console =>
            {
                console.SingleLine = console.UseUtcTimestamp = true;
                console.TimestampFormat = "yyyy-MM-ddTHH:mm:ssZ ";
            });
        }

        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
    }
}
