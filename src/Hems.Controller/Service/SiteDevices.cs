using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;
using Hems.Model.Sites;
using Hems.Mqtt;
using Hems.Runtime.Devices;
using Hems.Storage;

namespace Hems.Controller.Service;

internal static class SiteDevices
{
    /// <summary>What built-in profiles read, although the site has no such equipment.</summary>
    public static string[] UnusedReadings(Site site) => site.Buffer is null ? ["buffer_c"] : [];

    public static List<(string Name, SiteDevice Device)> Open(this LiveSettings live, Site site, Store store) =>
        live.Open(site, store.Folder, saves: true);

    /// <summary>
    /// All that takes commands or may hold one of an earlier run. A site that only observes takes none.
    /// </summary>
    /// <param name="saves">False while another process has the state directory.</param>
    public static List<(string Name, SiteDevice Device)> Open(
        this LiveSettings live,
        Site site,
        string? stateFolder,
        bool saves
    )
    {
        var observes = site.Control.ObserveOnly;
        var files = live.FilesIn(stateFolder, saves);
        var devices = new List<(string Name, SiteDevice Device)>();
        foreach (var each in live.Devices.Concat(live.OutputDevices.Where(each => !observes || files.HasChanged(each))))
        {
            var opened = (each with { OnlyObserved = observes }).Open(site.HeatPump.Control, files.MemoryOf(each));
            var device = new SiteDevice(opened)
            {
                Readings = [.. each.Profile.Readings.Keys],
                CanBlock = each.Profile.Intents.Keys.Any(intent => intent is Intent.Block or Intent.SgBlocked),
                Expected = new(site, live, each, name => devices.Exists(other => other.Device.Gives(name))),
                NotesPath = files.PathOf(each),
            };
            devices.Add((each.Name, device));
        }

        if (MqttOutputs.Of(live, observes, new TopicNotes(stateFolder, saves)) is { } topics)
        {
            devices.Add((MqttOutputs.Name, new SiteDevice(topics)));
        }

        var links = live.Devices.Concat(live.OutputDevices).Select(each => each.Link).OfType<ModbusLink>();
        devices.AddRange(Former(files, links));
        return devices;
    }

    public static DeviceFiles FilesIn(this LiveSettings live, string? stateFolder, bool saves = true) =>
        new(stateFolder, live.Devices.Concat(live.OutputDevices), saves);

    /// <summary>What an earlier run has changed, and the site file no longer names.</summary>
    public static List<(string Name, SiteDevice Device)> Former(DeviceFiles files, IEnumerable<ModbusLink> links) =>
        [
            .. files.Former(links).Select(each => ($"former {each.Name}", OpenFormer(files, each))),
            .. files.Unusable.Select(path => (new DirectoryInfo(path).Name, new SiteDevice(new UnusableNotes(path)))),
        ];

    private static SiteDevice OpenFormer(DeviceFiles files, DeviceSettings former) =>
        new(former.Open(default, files.MemoryOf(former))) { NotesPath = files.PathOf(former), IsFormer = true };
}
