using Hems.Controller.Mqtt;
using Hems.Controller.Sites;
using Hems.Controller.Storage;
using Hems.Drivers.Profiles;
using Hems.Forecast.Providers;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>Makes the service's parts for a site, and gives them what the last run has stored.</summary>
internal sealed class Wiring(SiteFile file, ServiceClock clock, HttpClient http, ILogger log)
{
    private readonly LiveSettings live = file.Live;
    private readonly bool observes = file.Site.Control.ObserveOnly;
    private readonly Board board = new(log);

    /// <returns>In the order in which they start.</returns>
    public IEnumerable<IHostedService> Parts(string? stateFolder, ISystemdNotifier? watchdog)
    {
        // A plan must not count on curtailment that no device can carry out.
        var site = file.Site with
        {
            Grid = file.Site.Grid with { CanCurtail = file.Site.Grid.CanCurtail && Can(Intent.ExportLimit) },
        };
        var store = new Store(stateFolder, () => clock.Now, board.Notice);
        Recall(store, site);
        var (outbox, sensors, storing) = (new Outbox(), new SensorValues(live.Sensors), new StoreLoop(store, board));
        var inbox = new Inbox(site, board, sensors, outbox, store, clock, log)
        {
            CanBlock = Can(Intent.Block) || Can(Intent.SgBlocked),
            BlockOnlyLimits = !Can(Intent.Block) && live.Devices.Any(device => device.OnlyLimits),
        };
        var devices = live
            .Devices.Select(settings =>
                (settings.Name, Device: settings.Open(site.HeatPump.Control, store.MemoryOf(settings)))
            )
            .Select(each => new DeviceLoop(each.Name, each.Device, board, clock, log) { ReadsOnly = observes })
            .ToList();
        var pilot = new Pilot(site, store.Disinfection()) { ObservesOnly = observes };
        log.Started(site.Id, live.Mqtt.Host ?? "the embedded broker", live.Mqtt.Port);
        IHostedService[] broker = live.Mqtt.Host is null ? [new EmbeddedBroker(live.Mqtt)] : [];
        return
        [
            storing,
            .. broker,
            new MqttLink(live.Mqtt, site.Id, inbox, outbox, board),
            .. devices,
            .. Providers(site, store),
            new PlanLoop(site, board, outbox, log),
            new FastLoop(site, pilot, board, devices, sensors, outbox, clock, log)
            {
                Watchdog = watchdog,
                Sampled = storing.Add,
            },
        ];
    }

    private bool Can(Intent intent) =>
        !observes && live.Devices.Any(device => device.Profile.Intents.ContainsKey(intent));

    /// <summary>Before the first cycle, so that its command already holds a running block.</summary>
    private void Recall(Store store, Site site)
    {
        board.Wishes = store.Wishes();
        board.Signals = store.Signals();
        board.Weather = store.Weather();
        board.Prices = store.Prices();
        foreach (var sample in store.Usage(site.Control.Step))
        {
            board.Usage.Enqueue(sample);
        }
    }

    private IEnumerable<IHostedService> Providers(Site site, Store store)
    {
        var weather = new OpenMeteo(http, site.Location, live.Weather.Origin);
        yield return new FetchLoop<Weather>(weather, value => store.Keep(board.Weather = value), board, clock);
        if (site.Tariff.NeedsSpotPrices && live.Prices is { } settings)
        {
            var prices = new EnergyCharts(http, settings.BiddingZone!, settings.Origin);
            yield return new FetchLoop<SpotPrices>(prices, value => store.Keep(board.Prices = value), board, clock);
        }
    }
}
