using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Drivers.Remote;
using Hems.Grid.Eebus;
using Hems.Model.Sites;
using Hems.Mqtt;
using Hems.Runtime.Devices;
using Hems.Runtime.Ocpp;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

internal static class SiteDevices
{
    /// <summary>What built-in profiles read, although the site has no such equipment.</summary>
    public static string[] UnusedReadings(Site site) => site.Buffer is null ? ["buffer_c"] : [];

    /// <summary>The device's loop in the service, with its readings and commands bound to its equipment.</summary>
    public static DeviceLoop Loop(
        this (string Name, SiteDevice Device) opened,
        Site site,
        SiteState shared,
        ServiceClock clock,
        ILogger log
    )
    {
        var (binding, unused) = (DeviceBinding.Of(site, opened.Name), UnusedReadings(site));
        return new DeviceLoop(opened.Name, opened.Device, shared, clock, log)
        {
            ReadsOnly = site.Control.ObserveOnly,
            SizeFactor = site.SizeFactor(),
            NameOf = reading => unused.Contains(reading) ? null : binding.NameOf(reading, site),
            OwnPart = binding.CommandFor,
        };
    }

    /// <summary>The chargers on OCPP, with the server that they share. It listens from their first use.</summary>
    public static List<(string Name, SiteDevice Device)> OpenOcpp(
        this LiveSettings live,
        bool observes,
        OcppNotes notes,
        ServiceClock clock
    )
    {
        var chargers = live.Devices.Where(each => each.Ocpp is not null).ToList();
        var server =
            chargers.Count == 0 ? null : new OcppServer(live.Ocpp!, chargers.Select(each => each.Ocpp!), notes, clock);
        return chargers.ConvertAll(each =>
        {
            var charger = new OcppCharger(each with { OnlyObserved = observes }, server!, clock);
            return (each.Name, new SiteDevice(charger) { GoesToSafeCurrent = GoesToSafeCurrent(each) });
        });
    }

    /// <summary>For the service alone. They are reached through its node.</summary>
    public static IEnumerable<(string Name, SiteDevice Device)> OpenEebus(
        this LiveSettings live,
        Site site,
        string? stateFolder,
        ServiceClock clock
    ) =>
        from each in live.Devices
        where each.Profile.Transport == Transport.Eebus
        let paired = new EebusDevice(each, site, stateFolder, clock)
        let device = new SiteDevice(paired)
        {
            ConnectsAnew = true,
            RestoreAsync = paired.RestoreAsync,
            CanBlock = each.Profile.Intents.ContainsKey(Intent.Block),
            GoesToSafeCurrent = GoesToSafeCurrent(each),
        }
        select (each.Name, device);

    /// <summary>It is reached through one of the service's servers.</summary>
    public static bool IsOnServer(this DeviceSettings device) =>
        device.Profile.Transport is Transport.Ocpp or Transport.Eebus;

    /// <summary>With the site's broker or Home Assistant, if it is behind one of those.</summary>
    public static DeviceSettings Connected(this LiveSettings live, DeviceSettings device, ServiceClock clock) =>
        device with
        {
            Connect = each =>
                (each.Remote!.Transport, live.HomeAssistant) switch
                {
                    (Transport.Mqtt, _) => new MqttChannel(live.Mqtt, each, clock),
                    (Transport.Eebus, _) => new ServiceOnlyChannel(),
                    (_, { } link) => new EntityChannel(link),
                    _ => null,
                },
        };

    public static List<(string Name, SiteDevice Device)> Open(
        this LiveSettings live,
        Site site,
        Store store,
        ServiceClock? clock = null
    ) => live.Open(site, store.Folder, saves: true, clock);

    /// <summary>
    /// All that takes commands or may hold one of an earlier run. A site that only observes takes none.
    /// </summary>
    /// <param name="saves">False while another process has the state directory.</param>
    public static List<(string Name, SiteDevice Device)> Open(
        this LiveSettings live,
        Site site,
        string? stateFolder,
        bool saves,
        ServiceClock? clock = null
    )
    {
        clock ??= ServiceClock.Real;
        var observes = site.Control.ObserveOnly;
        var files = live.FilesIn(stateFolder, saves);
        var steered = live.Devices.Concat(live.OutputDevices.Where(each => !observes || files.HasChanged(each)));
        var devices = live.Open(site, [.. steered.Select(each => each with { OnlyObserved = observes })], files, clock);
        devices.AddRange(live.OpenOcpp(observes, new OcppNotes(stateFolder, saves), clock));
        if (MqttOutputs.Of(live, observes, new TopicNotes(stateFolder, saves)) is { } topics)
        {
            var released = topics.Outputs.Where(output => output.Release is not null).Select(output => output.Topic);
            devices.Add((MqttOutputs.Name, new SiteDevice(topics) { ReleaseTopics = [.. released] }));
        }

        devices.AddRange(Former(files, live, clock));
        return devices;
    }

    /// <summary>Two SG Ready outputs become one device. Those on OCPP or EEBUS are left out.</summary>
    public static List<(string Name, SiteDevice Device)> Open(
        this LiveSettings live,
        Site site,
        List<DeviceSettings> chosen,
        DeviceFiles files,
        ServiceClock clock
    )
    {
        Device Opened(DeviceSettings each) =>
            live.Connected(each, clock).Open(site.HeatPump.Control, files.MemoryOf(each));
        var contacts = ContactsAmong(chosen);
        var devices = new List<(string Name, SiteDevice Device)>();
        foreach (var each in (contacts.Count == 2 ? chosen.Except(contacts) : chosen).Where(each => !each.IsOnServer()))
        {
            var device = new SiteDevice(Opened(each))
            {
                Readings = [.. each.Profile.Readings.Keys],
                CanBlock = each.Profile.Intents.Keys.Any(intent => intent is Intent.Block or Intent.SgBlocked),
                Expected =
                    each.Profile.Readings.Count == 0
                        ? null
                        : new(site, live, each, name => devices.Exists(other => other.Device.Gives(name))),
                GoesToSafeCurrent = GoesToSafeCurrent(each),
                NotesPath = files.PathOf(each),
                ReleaseTopics = TopicsOf(each),
            };
            devices.Add((each.Name, device));
        }

        if (contacts is [var first, var second])
        {
            var firstJoinsForce = first.Profile.Intents.ContainsKey(Intent.SgForced);
            var pair = new ContactPair(Opened(first), Opened(second), firstJoinsForce);
            devices.Add((ContactPair.Name, new(pair) { CanBlock = true, ReleaseTopics = TopicsOf(first, second) }));
        }

        return devices;
    }

    public static DeviceFiles FilesIn(this LiveSettings live, string? stateFolder, bool saves = true) =>
        new(stateFolder, live.AllDevices, saves);

    /// <summary>What an earlier run has changed, and the site file no longer names.</summary>
    /// <param name="live">Null without a site file.</param>
    public static List<(string Name, SiteDevice Device)> Former(
        DeviceFiles files,
        LiveSettings? live,
        ServiceClock clock
    )
    {
        Device Opened(DeviceSettings each) =>
            (live?.Connected(each, clock) ?? each).Open(default, files.MemoryOf(each));
        (string, SiteDevice) Released(string name, IDevice device, params DeviceSettings[] parts) =>
            (
                $"former {name}",
                new(device)
                {
                    NotesPath = string.Join(" and ", parts.Select(files.PathOf).Distinct()),
                    IsFormer = true,
                    ReleaseTopics = TopicsOf(parts),
                    StateTopics = [.. DeviceTopics.Among(parts).SelectMany(topics => topics.Read)],
                }
            );
        var former = files.Former(live?.AllDevices ?? []);
        var devices = new List<(string Name, SiteDevice Device)>();
        if (ContactsAmong(former) is [var first, var second])
        {
            var pair = new ContactPair(Opened(first), Opened(second), firstJoinsForce: false);
            devices.Add(Released(ContactPair.Name, pair, first, second));
            former = [.. former.Except([first, second])];
        }

        return
        [
            .. devices,
            .. former.Select(each => Released(each.Name, Opened(each), each)),
            .. files.Unusable.Select(path => (new DirectoryInfo(path).Name, new SiteDevice(new UnusableNotes(path)))),
        ];
    }

    /// <returns>The SG Ready outputs, in their order.</returns>
    private static List<DeviceSettings> ContactsAmong(List<DeviceSettings> devices) =>
        [
            .. devices
                .Where(each => each.Profile.Settings is [var only] && PlantOutputs.IsContact(only.Name))
                .OrderBy(each => each.Profile.Settings[0].Name, StringComparer.Ordinal),
        ];

    private static bool GoesToSafeCurrent(DeviceSettings device) =>
        device.Car is not null && device.Profile.Current()?.Setting.Release is not null;

    private static List<string> TopicsOf(params DeviceSettings[] devices) =>
        [.. DeviceTopics.Among(devices).SelectMany(topics => topics.Written)];
}
