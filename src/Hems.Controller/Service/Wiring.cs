using Hems.Configuration;
using Hems.Controller.Learning;
using Hems.Drivers.Sensors;
using Hems.Grid;
using Hems.Grid.OpenAdr;
using Hems.Mpc;
using Hems.Mqtt;
using Hems.Runtime;
using Hems.Runtime.Devices;
using Hems.Runtime.Diagnosis;
using Hems.Runtime.Notifications;
using Hems.Runtime.Operators;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Web;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>Makes the service's parts for a site, and gives them what the last run has stored.</summary>
internal sealed class Wiring(SiteFile file, SiteState shared, ServiceClock clock, HttpClient http, ILogger log)
{
    private readonly LiveSettings live = file.Live;
    private readonly Sources sources = new(file, http);
    private readonly List<WakeSignal> fetchers = [];
    private long refusalMinute = -1;

    private IEnumerable<string> InputTopics =>
        live.Sensors.OfType<MqttSensor>().Select(sensor => sensor.Topic).Concat(sources.Topics);

    /// <returns>In the order in which they start.</returns>
    public IEnumerable<IHostedService> Parts(string? stateFolder, ISystemdNotifier? watchdog, BrokerHandover handover)
    {
        var abilities = new Abilities(file);
        var site = abilities.Site;
        var store = new Store(
            stateFolder,
            () => clock.Now,
            (part, trouble) => shared.Alarms.Set(AlarmKind.Store, part, trouble),
            handover
        );
        Recall(store);
        var retained = live.Mqtt.Host is null ? new RetainedMessages(site.Id, InputTopics, store, handover) : null;
        var outbox = new Outbox();
        var sensors = new SensorValues(live.Sensors, clock)
        {
            IsFromBeforeStart = retained is null ? null : retained.IsEarlier,
        };
        sensors.KeepIn(store);
        var storing = new StoreLoop(site, store, shared, clock);
        var wishes = new WishIntake(site, shared, store, clock);
        wishes.Recall();
        var baselines = new Baselines(store);
        var signals = new SignalIntake(site, shared, store, clock)
        {
            Abilities = abilities.Intents,
            Baselines = baselines,
        };
        FormerSenders.EndSignals(live, signals, shared, clock.Now);
        var learning = new LearnLoop(site, store, shared, log);
        learning.Recall();
        new StatePublisher(site, shared, outbox).Follow(wishes, signals);
        shared.CycleEnded += new CycleLog(site, log).Add;
        var inbox = new Inbox(site.Id, outbox, clock, log)
        {
            Sensors = sensors,
            ReadingCame = shared.FastLoopWake.Wake,
            Sources = sources,
            Learning = learning,
            Wishes = wishes,
            Signals = signals,
        };
        var opened = live.Open(site, store, clock);
        opened.AddRange(live.OpenEebus(site, store.Folder, clock));
        var devices = opened.ConvertAll(each => each.Loop(site, shared, clock, log));
        sensors.Devices = DeviceParts.Of(site, devices);
        var pilot = new Pilot(site, store.Disinfection(), store.Compressor())
        {
            ObservesOnly = !abilities.Steers,
            Seed = clock.Seed,
        };
        log.Started(site.Id, live.Mqtt.Host ?? "the embedded broker", live.Mqtt.Port);
        return
        [
            new HomeAssistantPart(live.HomeAssistant, clock),
            storing,
            new StatementLoop(site, baselines, shared, store, clock),
            .. NotifyLoop.Of(site, live.Notify, shared.Alarms, store, clock),
            wishes,
            new CatchUpLoop(store, wishes, signals, clock),
            learning,
            .. FirstModel(learning),
            .. Mqtt(inbox, outbox, store, retained, opened.SelectMany(each => each.Device.StateTopics)),
            .. devices,
            .. live.Sensors.OfType<WiredSensor>().Select(sensor => new WiredLoop(sensor, sensors, shared, clock)),
            .. SensorLoop.Of(live, sensors, clock, shared.FastLoopWake.Wake),
            .. new ForecastLoops(sources, store, shared, clock, log) { Fetchers = fetchers }.For(site),
            .. live.Contacts.Select(contact => new ContactLoop(contact, site, signals, shared, clock)
            {
                Alarms = shared.Alarms,
            }),
            .. live.OpenAdr is { } ven
                ?
                [
                    new VenLoop(site, ven, new Vtn(ven, http, clock), shared, clock)
                    {
                        Alarms = shared.Alarms,
                        Intake = signals,
                        Store = store,
                    },
                ]
                : Array.Empty<VenLoop>(),
            .. new EebusPart(site, shared, clock, log).Loops(live.Eebus, opened, signals, store.Folder),
            new PlanLoop(site, shared, log) { Journal = new PlanJournal(store) },
            new FastLoop(site, pilot, shared, clock)
            {
                Devices = devices,
                Sensors = sensors,
                Storing = storing,
                Fetchers = fetchers,
                Watchdog = watchdog,
            },
            .. Web(
                new Api(file, shared, store, clock)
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
        shared.Signals = store.Signals();
        shared.Weather = store.Weather();
        shared.Prices = store.Prices();
        foreach (var sample in store.Read(database => database.Usage()) ?? [])
        {
            shared.Usage.Enqueue(sample);
        }
    }

    private IEnumerable<IHostedService> Mqtt(
        Inbox inbox,
        Outbox outbox,
        Store store,
        RetainedMessages? retained,
        IEnumerable<string> stateTopics
    )
    {
        var discovery = live.Mqtt.DiscoveryPrefix is { } prefix ? new Discovery(file.Site, prefix) : null;
        if (live.Mqtt.Host is null)
        {
            var topics = InputTopics.Concat(stateTopics).Append(discovery?.BirthTopic).OfType<string>();
            yield return new EmbeddedBroker(live.Mqtt, BrokerAccess.Of(file, topics))
            {
                Retained = retained,
                Refused = LogRefusal,
            };
        }

        yield return new MqttLink(live.Mqtt, file.Site.Id, inbox, outbox, shared.Alarms)
        {
            Discovery = discovery,
            Withdrawals = new(file.Site, discovery, store, clock),
        };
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

    private IEnumerable<IHostedService> FirstModel(LearnLoop learning)
    {
        if (live.HomeAssistant is not null && file.Site is { HasHeating: true, Control.Learning: true })
        {
            yield return new FirstModelLoop(file, learning, clock, log) { Providers = new Sources(file, http).Weather };
        }
    }

    private IEnumerable<IHostedService> Web(Api api)
    {
        if (live.Web is { } web)
        {
            log.Serving(web.Scheme, web.Listen);
            var routes = new Routes(new Gate(web, live.Accounts, clock), api, clock);
            api.Diagnosis.AddTo(routes.Installer);
            NotifyRoute.AddTo(routes.Installer, file.Site, live.Notify, clock);
            yield return new WebLoop(web, routes, shared.Alarms) { Flats = file.Live.Accounts.Count };
        }
    }
}
