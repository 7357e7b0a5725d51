using Hems.Controller.Mqtt;
using Hems.Controller.Operators;
using Hems.Controller.Operators.OpenAdr;
using Hems.Controller.Residents;
using Hems.Controller.Sites;
using Hems.Controller.Storage;
using Hems.Controller.Web;
using Hems.Drivers.Sensors;
using Hems.Forecast.Providers;
using Hems.Model.Sites;
using Hems.Mpc;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>Makes the service's parts for a site, and gives them what the last run has stored.</summary>
internal sealed class Wiring(SiteFile file, Board board, ServiceClock clock, HttpClient http, ILogger log)
{
    private readonly LiveSettings live = file.Live;
    private readonly Sources sources = new(file, http);
    private readonly List<Nudge> fetchers = [];
    private readonly bool observes = file.Site.Control.ObserveOnly;
    private long refusalMinute = -1;

    private IEnumerable<string> InputTopics =>
        live.Sensors.OfType<MqttSensor>().Select(sensor => sensor.Topic).Concat(sources.Topics);

    /// <returns>In the order in which they start.</returns>
    public IEnumerable<IHostedService> Parts(string? stateFolder, ISystemdNotifier? watchdog, Handover handover)
    {
        var abilities = new Abilities(file);
        var site = abilities.Site;
        var store = new Store(
            stateFolder,
            () => clock.Now,
            (part, trouble) => board.Alarms.Set(AlarmKind.Store, part, trouble),
            handover
        );
        Recall(store);
        var retained = live.Mqtt.Host is null ? new RetainedMessages(site.Id, InputTopics, store, handover) : null;
        var outbox = new Outbox();
        var sensors = new SensorValues(live.Sensors, clock) { Retained = retained };
        sensors.KeepIn(store);
        var storing = new StoreLoop(site, store, board, clock);
        var wishes = new WishDesk(site, board, store, outbox, clock);
        wishes.Recall();
        var signals = new SignalDesk(site, board, store, outbox, clock) { Abilities = abilities.Intents };
        var learning = new LearnLoop(site, store, board, outbox, log);
        learning.Recall();
        var inbox = new Inbox(site.Id, board, outbox, clock, log)
        {
            Sensors = sensors,
            Sources = sources,
            Learning = learning,
            Wishes = wishes,
            Signals = signals,
        };
        var devices = live.Open(site, store)
            .Select(each => new DeviceLoop(each.Name, each.Device, board, clock, log)
            {
                ReadsOnly = observes,
                Unused = SiteDevices.UnusedReadings(site),
            })
            .ToList();
        var pilot = new Pilot(site, store.Disinfection(), store.Compressor())
        {
            ObservesOnly = !abilities.Steers,
            Seed = clock.Seed,
        };
        log.Started(site.Id, live.Mqtt.Host ?? "the embedded broker", live.Mqtt.Port);
        return
        [
            storing,
            wishes,
            new CatchUpLoop(store, wishes, signals, clock),
            learning,
            .. Mqtt(inbox, outbox, retained),
            .. devices,
            .. live.Sensors.OfType<WiredSensor>().Select(sensor => new WiredLoop(sensor, sensors, board, clock)),
            .. Providers(site, store),
            .. live.Contacts.Select(contact => new ContactLoop(contact, site, signals, board, clock)),
            .. live.OpenAdr is { } ven
                ? [new VenLoop(site, ven, new Vtn(ven, http, clock), board, clock) { Desk = signals, Store = store }]
                : Array.Empty<VenLoop>(),
            new PlanLoop(site, board, outbox, log),
            new FastLoop(site, pilot, board, clock)
            {
                Devices = devices,
                Sensors = sensors,
                Storing = storing,
                Herald = new Herald(site, board, outbox, log),
                Fetchers = fetchers,
                Watchdog = watchdog,
            },
            .. Web(
                new Api(file, board, store, clock)
                {
                    Wishes = wishes,
                    Signals = signals,
                    Learning = learning,
                }
            ),
        ];
    }

    /// <summary>Before the first cycle, so that its command already holds a running block.</summary>
    private void Recall(Store store)
    {
        board.Signals = store.Signals();
        board.Weather = store.Weather();
        board.Prices = store.Prices();
        foreach (var sample in store.Read(database => database.Usage()) ?? [])
        {
            board.Usage.Enqueue(sample);
        }
    }

    private IEnumerable<IHostedService> Mqtt(Inbox inbox, Outbox outbox, RetainedMessages? retained)
    {
        var discovery = live.Mqtt.DiscoveryPrefix is { } prefix ? new Discovery(file.Site, prefix) : null;
        if (live.Mqtt.Host is null)
        {
            var topics = InputTopics.Append(discovery?.BirthTopic).OfType<string>();
            yield return new EmbeddedBroker(live.Mqtt, BrokerAccess.Of(file, topics))
            {
                Retained = retained,
                Refused = LogRefusal,
            };
        }

        yield return new MqttLink(live.Mqtt, file.Site.Id, inbox, outbox, board) { Discovery = discovery };
    }

    /// <summary>At most once a minute, or anyone on the network could fill the journal.</summary>
    private void LogRefusal(System.Net.EndPoint client, string reason)
    {
        var minute = (long)clock.Steady.TotalMinutes;
        if (Interlocked.Exchange(ref refusalMinute, minute) != minute)
        {
            log.TurnedAway(client, reason);
        }
    }

    private IEnumerable<IHostedService> Web(Api api)
    {
        if (live.Web is { } web)
        {
            log.Serving(web.Listen);
            yield return new WebLoop(web, new Routes(new Gate(web, live.Accounts, clock), api, clock), board);
        }
    }

    private IEnumerable<IHostedService> Providers(Site site, Store store)
    {
        yield return Fetching(
            sources.WeatherFeed,
            sources.Weather,
            () => board.Weather,
            value => store.Keep(board.Weather = value)
        );
        if (site.Tariff.NeedsSpotPrices && sources.Prices.Count > 0)
        {
            yield return Fetching(
                sources.PriceFeed,
                sources.Prices,
                () => board.Prices,
                value => store.Keep(board.Prices = value)
            );
        }
    }

    private FetchLoop<T> Fetching<T>(Feed<T> feed, IReadOnlyList<IProvider<T>> providers, Func<T?> held, Action<T> keep)
        where T : class
    {
        var chain = new ProviderChain<T>(feed, providers, () => clock.Steady, new Random(clock.Seed));
        var loop = new FetchLoop<T>(chain, board, clock, log) { Held = held, Keep = keep };
        fetchers.Add(loop.Early);
        sources.MessageCame += topic =>
        {
            if (providers.Any(provider => provider.Name == topic && chain.WouldAsk(provider)))
            {
                loop.Early.Give();
            }
        };
        return loop;
    }
}
