using Hems.Controller.Mqtt;
using Hems.Controller.Sites;
using Hems.Drivers.Profiles;
using Hems.Forecast.Providers;
using Hems.Model.Series;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>Puts the service together. Its parts start in this order and stop in the reverse one.</summary>
internal static class ServiceHost
{
    public static IHost Build(SiteFile file, ServiceClock clock, LogLevel level)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        builder
            .Logging.SetMinimumLevel(level)
            .AddFilter("Microsoft", LogLevel.Critical)
            .AddSimpleConsole(console =>
                (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (
                    true,
                    true,
                    "yyyy-MM-ddTHH:mm:ssZ "
                )
            )
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Services.AddSystemd();
        builder.Services.AddSingleton(_ => JsonService.CreateClient());
        builder.Services.AddSingleton(services => new Parts([.. PartsOf(file, clock, services)]));
        builder.Services.AddHostedService(services => services.GetRequiredService<Parts>());
        return builder.Build();
    }

    /// <returns>The exit code: a part that broke down has stopped the service, and that is a failure.</returns>
    public static async Task<int> RunAsync(IHost host)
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

        return 0;
    }

    private static IEnumerable<IHostedService> PartsOf(SiteFile file, ServiceClock clock, IServiceProvider services)
    {
        var (live, http) = (file.Live, services.GetRequiredService<HttpClient>());
        var log = services.GetRequiredService<ILoggerFactory>().CreateLogger("hems");

        // A plan must not count on curtailment that no device can carry out.
        var curtails = live.Devices.Any(device => device.Profile.Intents.ContainsKey(Intent.ExportLimit));
        var site = file.Site with { Grid = file.Site.Grid with { CanCurtail = file.Site.Grid.CanCurtail && curtails } };
        var (board, outbox, sensors) = (new Board(log), new Outbox(), new SensorValues(live.Sensors));
        var devices = live
            .Devices.Select(device => new DeviceLoop(
                device.Name,
                device.Open(site.HeatPump.Control),
                board,
                clock,
                log
            ))
            .ToList();
        var canBlock = live.Devices.Any(device =>
            device.Profile.Intents.Keys.Any(intent => intent is Intent.Block or Intent.SgBlocked)
        );
        var inbox = new Inbox(site, board, sensors, outbox, clock, log) { CanBlock = canBlock };
        log.Started(
            site.Id,
            live.Mqtt.Host is null
                ? $"the embedded broker, 127.0.0.1:{live.Mqtt.Port}"
                : $"{live.Mqtt.Host}:{live.Mqtt.Port}"
        );
        if (live.Mqtt.Host is null)
        {
            yield return new EmbeddedBroker(live.Mqtt);
        }

        yield return new MqttLink(live.Mqtt, site.Id, inbox, outbox, board);
        foreach (var device in devices)
        {
            yield return device;
        }

        yield return new FetchLoop<Weather>(
            new OpenMeteo(http, site.Location, live.Weather.Origin),
            value => board.Weather = value,
            board,
            clock
        );
        if (site.Tariff.NeedsSpotPrices && live.Prices is { } prices)
        {
            yield return new FetchLoop<SpotPrices>(
                new EnergyCharts(http, prices.BiddingZone!, prices.Origin),
                value => board.Prices = value,
                board,
                clock
            );
        }

        yield return new PlanLoop(site, board, outbox, log);
        yield return new FastLoop(site, board, devices, sensors, outbox, clock, log)
        {
            Watchdog = services.GetService<ISystemdNotifier>(),
        };
    }
}
