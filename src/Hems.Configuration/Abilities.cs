using Hems.Drivers;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Loads;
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
    private readonly List<DeviceSettings> devices = [.. file.Live.AllDevices];

    /// <summary>Empty while the site only observes.</summary>
    public IReadOnlySet<Intent> Intents { get; } =
        file
            .Live.AllDevices.Where(_ => !file.Site.Control.ObserveOnly)
            .SelectMany(device => device.Profile.Intents.Keys)
            .ToHashSet();

    /// <summary>Some command reaches something. Otherwise the site is only observed, whatever its mode.</summary>
    public bool Steers =>
        !observes
        && (
            SteersHeatPump
            || SteersBattery
            || file.Site.Cars.Any(IsSteered)
            || file.Live.Outputs.Count > 0
            || Intents.Contains(Intent.ExportLimit)
            || (file.Site.HasHeating && Intents.Overlaps([Intent.Block, Intent.SgBlocked, Intent.SpaceCool]))
        );

    public bool SteersHeatPump =>
        file.Site.HasHeating && devices.Any(device => device.Profile.Supports(file.Site.HeatPump.Control));

    public bool SteersBattery => file.Site.Batteries.Any(IsSteered);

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
            HeatPump = file.Site.HeatPump with
            {
                LimitedBy = Limiting,
                HeatsByItself = !observes && !SteersHeatPump,
                RaisingWears = devices.Exists(RaisingWears),
                OnlyRaises = devices.Exists(device =>
                    device.Profile.Supports(HeatPumpControl.Offset) && !device.Profile.MayLower
                ),
            },
            Batteries = observes ? file.Site.Batteries : [.. file.Site.Batteries.Select(Steerable)],
            Loads = observes
                ? file.Site.Loads
                : [.. file.Site.Loads.Select(load => load is Car car ? Steerable(car) : load)],
        };

    /// <summary>For plans and simulations. A site that steers nothing shows what fitting devices would do.</summary>
    public Site Planned => Steers ? Site : file.Site;

    private Limiting Limiting
    {
        get
        {
            if (Intents.Overlaps([Intent.PowerLimit, Intent.GridLimit]))
            {
                return Limiting.Power;
            }

            return devices.Any(device => device.OnlyLimits) ? Limiting.Contact : Limiting.Stop;
        }
    }

    public static bool TakesBatteryModes(Profile profile) => BatteryIntents.Values.Any(profile.Intents.ContainsKey);

    public IEnumerable<DeviceSettings> DevicesOf(Battery battery) =>
        devices.Where(device => DeviceBinding.Of(file.Site, device.Name).Battery?.Name == battery.Name);

    public bool IsSteered(Battery battery) => DevicesOf(battery).Any(device => TakesBatteryModes(device.Profile));

    public bool IsSteered(Car car) => OutputOf(car) is not null || file.Live.ChargerOf(car)?.Profile.SteersCar() == true;

    private SiteOutput? OutputOf(Car car) => file.Live.Outputs.FirstOrDefault(output => output.Name == car.PowerName);

    /// <summary>A relay gives all or nothing. Whatever gets a power is taken to switch its phases by itself.</summary>
    private Car Steerable(Car car) =>
        (OutputOf(car), file.Live.ChargerOf(car)?.Profile) switch
        {
            ({ Signal.IsOnOff: true }, _) => car with { MinKw = car.MaxKw },
            (not null, _) => car,
            (_, { } profile) when profile.SwitchesPhases() => car,
            (_, var profile) => car.OnFixedPhases() with { CannotPause = profile?.PausesCar() != true },
        };

    private static bool RaisingWears(DeviceSettings device) =>
        device.Profile.Intents.GetValueOrDefault(Intent.SgRaised)?.Any(write => write.Setting.Wears) == true;

    private bool Takes(Battery battery, Intent intent) =>
        DevicesOf(battery).Any(device => device.Profile.Intents.ContainsKey(intent));

    /// <summary>
    /// It trades with the grid only if no other battery would follow: by discharging into it, or by charging.
    /// </summary>
    private Battery Steerable(Battery battery)
    {
        bool OthersTake(Intent intent) =>
            file.Site.Batteries.All(other => other.Name == battery.Name || Takes(other, intent));
        return battery with
        {
            GridCharging =
                battery.GridCharging && Takes(battery, Intent.BatteryCharge) && OthersTake(Intent.BatteryHold),
            GridExport =
                battery.GridExport && Takes(battery, Intent.BatteryDischarge) && OthersTake(Intent.BatteryLimitCharge),
            Lacks = [.. BatteryIntents.Where(pair => !Takes(battery, pair.Value)).Select(pair => pair.Key)],
            Wears = DevicesOf(battery)
                .SelectMany(device => device.Profile.Intents)
                .Any(intent =>
                    BatteryIntents.ContainsValue(intent.Key) && intent.Value.Any(write => write.Setting.Wears)
                ),
        };
    }
}
