using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>What a site's devices can be told. A plan must not count on anything else.</summary>
internal sealed class Abilities(SiteFile file)
{
    private static readonly Dictionary<BatteryMode, Intent> BatteryIntents = new()
    {
        [BatteryMode.Hold] = Intent.BatteryHold,
        [BatteryMode.LimitCharge] = Intent.BatteryLimitCharge,
        [BatteryMode.Charge] = Intent.BatteryCharge,
        [BatteryMode.Discharge] = Intent.BatteryDischarge,
    };

    private readonly bool observes = file.Site.Control.ObserveOnly;

    /// <summary>Empty while the site only observes.</summary>
    public IReadOnlySet<Intent> Intents { get; } =
        file.Live.Devices.Where(_ => !file.Site.Control.ObserveOnly)
            .SelectMany(device => device.Profile.Intents.Keys)
            .ToHashSet();

    /// <summary>Some command reaches something. Otherwise the site is only observed, whatever its mode.</summary>
    public bool Steers =>
        !observes
        && (
            SteersHeatPump
            || SteersBattery
            || file.Live.Outputs.Count > 0
            || Intents.Overlaps([Intent.Block, Intent.SgBlocked, Intent.ExportLimit, Intent.SpaceCool])
        );

    public bool SteersHeatPump => file.Live.Devices.Any(device => device.Profile.Supports(file.Site.HeatPump.Control));

    public bool SteersBattery => file.Site.Battery is not null && file.Live.Devices.Any(TakesBatteryModes);

    /// <summary>The site as the service can run it. In observe mode, plans show what steering would do.</summary>
    public Site Site =>
        file.Site with
        {
            Grid = file.Site.Grid with
            {
                // An island's inverter curtails by itself.
                CanCurtail =
                    file.Site.Grid.CanCurtail && (file.Site.Grid.IsIsland || Intents.Contains(Intent.ExportLimit)),
            },
            HeatPump = file.Site.HeatPump with { LimitedBy = Limiting, HeatsByItself = !observes && !SteersHeatPump },
            Battery = observes || file.Site.Battery is null ? file.Site.Battery : Steerable(file.Site.Battery),
        };

    /// <summary>For plans and simulations. A site that steers nothing shows what fitting devices would do.</summary>
    public Site Planned => Steers ? Site : file.Site;

    private Limiting Limiting
    {
        get
        {
            if (Intents.Contains(Intent.PowerLimit))
            {
                return Limiting.Power;
            }

            return file.Live.Devices.Any(device => device.OnlyLimits) ? Limiting.Contact : Limiting.Stop;
        }
    }

    public static bool TakesBatteryModes(DeviceSettings device) =>
        BatteryIntents.Values.Any(device.Profile.Intents.ContainsKey);

    private Battery Steerable(Battery battery) =>
        battery with
        {
            GridCharging = battery.GridCharging && Intents.Contains(Intent.BatteryCharge),
            GridExport = battery.GridExport && Intents.Contains(Intent.BatteryDischarge),
            Lacks = [.. BatteryIntents.Where(pair => !Intents.Contains(pair.Value)).Select(pair => pair.Key)],
        };
}
