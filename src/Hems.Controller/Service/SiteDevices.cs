using Hems.Controller.Mqtt;
using Hems.Controller.Sites;
using Hems.Controller.Storage;
using Hems.Drivers;
using Hems.Model.Sites;

namespace Hems.Controller.Service;

internal static class SiteDevices
{
    /// <summary>What built-in profiles read, although the site has no such equipment.</summary>
    public static string[] UnusedReadings(Site site) => site.Buffer is null ? ["buffer_c"] : [];

    /// <summary>All that takes commands. Outputs give no readings, so a site that only observes has none.</summary>
    public static List<(string Name, IDevice Device)> Open(this LiveSettings live, Site site, Store store)
    {
        var steers = !site.Control.ObserveOnly;
        List<(string, IDevice)> devices =
        [
            .. live
                .Devices.Concat(steers ? live.OutputDevices : [])
                .Select(each => (each.Name, each.Open(site.HeatPump.Control, store.MemoryOf(each)))),
        ];
        if (steers && MqttOutputs.Of(live) is { } topics)
        {
            devices.Add((MqttOutputs.Name, topics));
        }

        return devices;
    }
}
