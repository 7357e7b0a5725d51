using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Drivers.Simulated;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using Hems.Simulation.Plants;
using NodaTime;

namespace Hems.Simulation.Devices;

/// <summary>
/// Carries commands to the plant as the drivers would. The part of a command that no device takes arrives as it is.
/// </summary>
internal sealed class DevicePath
{
    private readonly Site site;
    private readonly WearCount wear;
    private readonly List<(SimulatedDevice Device, Profile Profile, Battery? Battery)> devices;
    private readonly List<SimulatedCharger> chargers;
    private readonly List<SimulatedDevice> ofHeatPump;
    private readonly bool coolsByOutputs;
    private readonly bool setsSeason;
    private readonly bool limitBinds;
    private readonly Dictionary<Intent, double> holding = [];

    public DevicePath(Scenario scenario)
    {
        site = scenario.Site;
        wear = new WearCount(site.Location.TimeZone);
        devices = [.. scenario.Devices.Where(each => !each.Settings.Profile.IsOnlyCharger()).Select(Open)];
        chargers =
        [
            .. scenario
                .Devices.Select(each => each.Settings)
                .Where(each => each.Car is not null && each.Profile.SteersCar())
                .Select(each => new SimulatedCharger(each) { Worn = WearOf(each) }),
        ];
        var pumps = devices.FindAll(each => site.HasHeating && each.Profile.TakesHeatPumpCommands());
        bool AnyHas(Intent intent) => pumps.Exists(each => each.Profile.Intents.ContainsKey(intent));
        ofHeatPump = pumps.ConvertAll(each => each.Device);
        setsSeason = AnyHas(Intent.SpaceCool);
        limitBinds = !AnyHas(Intent.GridLimit);
        coolsByOutputs = scenario.CoolsByOutputs && !setsSeason;
    }

    /// <inheritdoc cref="WearCount.MostInADay"/>
    public int MostWearingWrites => wear.MostInADay;

    /// <returns>The command that the plant gets.</returns>
    public Command Carry(Command command, Readings readings)
    {
        var carried = command;
        foreach (var (device, profile, battery) in devices)
        {
            var own = battery is null ? BatteryCommand.Auto : command.Of(battery);
            device.Apply(command with { Battery = own }, readings.Time, name => Reading(name, readings, battery));
            if (battery is not null && profile.TakesBatteryCommands())
            {
                carried = carried.With(battery, BatteryOrder(device.Holding));
            }

            if (profile.Intents.ContainsKey(Intent.ExportLimit))
            {
                var isLimited = device.Holding.TryGetValue(Intent.ExportLimit, out var limitKw);
                carried = carried with { ExportLimitKw = isLimited ? limitKw : null };
            }
        }

        foreach (var charger in chargers)
        {
            var car = charger.Car;
            carried = carried.With(car, charger.Apply(command.AssetsKw[car.Name], readings.KwOf(car), readings.Time));
        }

        var pump = HeatPumpOrder(command.HeatPump);
        return ReferenceEquals(pump, command.HeatPump) ? carried : carried with { HeatPump = pump };
    }

    private static BatteryCommand BatteryOrder(IReadOnlyDictionary<Intent, double> holding)
    {
        foreach (var (intent, kw) in holding)
        {
            if (intent.BatteryMode() is { } mode)
            {
                return new BatteryCommand(mode, kw);
            }
        }

        return BatteryCommand.Auto;
    }

    private static double? Reading(string name, Readings readings, Battery? battery) =>
        name switch
        {
            "pv_kw" => readings.PvKw,
            "grid_kw" => readings.GridKw,
            "household_kw" => readings.HouseholdKw,
            "heat_pump_kw" => readings.HeatPumpKw,
            "battery_kw" => battery is null ? readings.BatteryKw : readings.AssetsKw[battery.Key] ?? readings.BatteryKw,
            "soc" => battery is null ? null : readings.Socs[battery.Key],
            "outdoor_c" => readings.OutdoorC,
            "flow_c" => readings.FlowC,
            "tank_c" => readings.TankC,
            "buffer_c" => readings.BufferC,
            _ => null,
        };

    private HeatPumpCommand HeatPumpOrder(HeatPumpCommand wanted)
    {
        if (ofHeatPump.Count == 0 || (coolsByOutputs && wanted.Cools))
        {
            var isWithheld = wanted.SgReady >= SgReady.Raised && !Intents.MayRaise(wanted);
            return isWithheld ? wanted with { SgReady = SgReady.Normal } : wanted;
        }

        holding.Clear();
        foreach (var (intent, value) in ofHeatPump.SelectMany(device => device.Holding))
        {
            holding[intent] = value;
        }

        // A unit that cannot be told the season is taken to be in the controller's.
        var cools = setsSeason
            ? holding.ContainsKey(Intent.SpaceCool) || holding.ContainsKey(Intent.CoolRest)
            : wanted.Cools;
        return HeatPumpOrders.Of(holding, site.HeatPump.Control, cools, limitBinds);
    }

    private (SimulatedDevice, Profile, Battery?) Open(BoundDevice bound)
    {
        var (settings, usual) = (bound.Settings, new Ratings());
        var battery = site.Batteries.FirstOrDefault(each => each.Name == bound.Battery);
        var ratings = new Ratings
        {
            TankC = site.HotWater is null ? usual.TankC : UnitController.OwnTankC(site.HotWater),
            HottestTankC = site.HotWater is null ? usual.HottestTankC : UnitController.HottestTankC(site.HotWater),
            ChargeKw = battery?.MaxChargeKw ?? usual.ChargeKw,
            DischargeKw = battery?.MaxDischargeKw ?? usual.DischargeKw,
            InverterKw = battery?.HybridInverterKw ?? Math.Max(1, site.Pv.Sum(array => array.PeakKw)),
        };
        var device = new SimulatedDevice(settings, site.HeatPump.Control, ratings) { Worn = WearOf(settings) };
        return (device, settings.Profile, battery);
    }

    private Action<Setting, Instant> WearOf(DeviceSettings device) =>
        (setting, time) => wear.Add(device.Name, setting.Name, time);
}
