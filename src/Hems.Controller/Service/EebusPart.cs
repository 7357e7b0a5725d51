using Hems.Configuration;
using Hems.Grid.Eebus;
using Hems.Model.Sites;
using Hems.Runtime.Devices;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>Makes a site's EEBUS node, for its control box and for the devices that are on EEBUS.</summary>
internal sealed class EebusPart(Site site, SiteState shared, ServiceClock clock, ILogger log)
{
    /// <returns>Nothing for a site without EEBUS.</returns>
    public IEnumerable<EebusLoop> Loops(
        EebusSettings? settings,
        IEnumerable<(string Name, SiteDevice Device)> devices,
        SignalIntake signals,
        string? stateFolder
    )
    {
        if (settings is null)
        {
            yield break;
        }

        var box = settings.ControlBoxSki is { } ski
            ? new ControlBox(settings, site, signals, shared, clock)
            {
                File = new FailsafeFile(stateFolder, ski),
                Alarms = shared.Alarms,
            }
            : null;
        var peers = devices.Select(each => each.Device.Inner).OfType<EebusDevice>().Select(device => device.Peer);
        yield return new EebusLoop(settings, box, peers, stateFolder, clock) { Alarms = shared.Alarms, Log = log };
    }
}
