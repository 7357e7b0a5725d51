using Hems.Drivers.Profiles;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Controller.Sites;

/// <summary>What a site's devices can be told. A plan must not count on anything else.</summary>
internal sealed class Abilities(SiteFile file)
{
    /// <summary>Empty while the site only observes.</summary>
    public IReadOnlySet<Intent> Intents { get; } =
        file.Live.Devices.Where(_ => !file.Site.Control.ObserveOnly)
            .SelectMany(device => device.Profile.Intents.Keys)
            .ToHashSet();

    public bool Steers => !file.Site.Control.ObserveOnly;

    /// <summary>The site as the service can run it.</summary>
    public Site Site =>
        file.Site with
        {
            Grid = file.Site.Grid with
            {
                // An island's inverter curtails by itself.
                CanCurtail =
                    file.Site.Grid.CanCurtail && (file.Site.Grid.IsIsland || Intents.Contains(Intent.ExportLimit)),
            },
            Control = file.Site.Control with { Learning = file.Site is { Control.Learning: true, Zones.Count: 1 } },
            HeatPump = file.Site.HeatPump with { LimitedBy = Limiting },
        };

    private Limiting Limiting =>
        Intents.Contains(Intent.PowerLimit) ? Limiting.Power
        : file.Live.Devices.Any(device => device.OnlyLimits) ? Limiting.Contact
        : Limiting.Stop;
}
