using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Drivers.Simulated;
using Hems.Model;
using Hems.Model.Electricity;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Simulation;
using Hems.Simulation.Devices;

namespace Hems.Controller.Commands;

/// <summary>The devices that a simulation's commands pass through, and the site as they can steer it.</summary>
/// <param name="Wired">Null for a site that steers nothing.</param>
internal sealed record SimulatedWiring(Site Site, SiteFile? Wired)
{
    /// <summary>With the site's own devices.</summary>
    public static SimulatedWiring Of(SiteFile file)
    {
        var abilities = new Abilities(file);
        if (abilities.Steers && BlockReview.Problem(file) is { } problem)
        {
            throw new InputException(file.Path, problem);
        }

        return new SimulatedWiring(abilities.Planned, abilities.Steers ? file : null);
    }

    /// <summary>An added device replaces the site's own for its equipment. All else stays as it was.</summary>
    /// <param name="amended">The site file with the added devices.</param>
    public static SimulatedWiring Of(SiteFile file, SiteFile amended, Func<DeviceSettings, bool> isAdded)
    {
        var before = new Abilities(file);
        var added = amended.Live.Devices.Where(isAdded).ToList();
        var takesPump = added.Exists(device => device.Profile.TakesHeatPumpCommands());
        bool IsTaken(Battery? battery) => added.Exists(device => device.Name == battery?.Device);
        bool HasAddedCharger(ILoad load) => added.Exists(device => device.Car?.Name == load.Name);
        bool Stays(DeviceSettings device) => before.Steers && !(takesPump && device.Profile.TakesHeatPumpCommands());
        bool IsReplaced(SiteOutput output) =>
            output.Name is PlantOutputs.BatteryMode or PlantOutputs.BatteryPower
                ? IsTaken(amended.Site.Battery)
                : (takesPump && PlantOutputs.Has(output.Name))
                    || added.Exists(device => device.Car?.PowerName == output.Name);
        var wired = amended with
        {
            Live = amended.Live with
            {
                Devices = [.. amended.Live.Devices.Where(device => isAdded(device) || Stays(device))],
                Outputs = [.. amended.Live.Outputs.Where(output => before.Steers && !IsReplaced(output))],
            },
        };
        if (SteeringReview.Problem(wired) is { } problem)
        {
            throw new InputException(SimulatedProfiles.Option, problem);
        }

        var (bound, usual) = (new Abilities(before.Steers ? wired : WithIdealInverters(wired)).Site, before.Planned);
        var site = bound with
        {
            HeatPump = takesPump ? bound.HeatPump : usual.HeatPump,
            Batteries = [.. bound.Batteries.Zip(usual.Batteries, (now, was) => IsTaken(now) ? now : was)],
            Loads = [.. bound.Loads.Zip(usual.Loads, (now, was) => HasAddedCharger(now) ? now : was)],
            Grid = bound.Grid with { CanCurtail = bound.Grid.CanCurtail || usual.Grid.CanCurtail },
        };
        return new SimulatedWiring(site, wired);
    }

    /// <summary>The rules are yardsticks, so they stay as they are.</summary>
    public Scenario Apply(Scenario scenario)
    {
        if (Wired is null || scenario.Controller != ControllerKind.Mpc)
        {
            return scenario;
        }

        scenario = scenario with
        {
            Site = Site with { Grid = Site.Grid with { Co2Series = scenario.Site.Grid.Co2Series } },
            Devices = Bound(Wired),
            CoolsByOutputs = Wired.Live.Steers("cooling", "cooling_mode"),
        };
        return scenario.Unit is { } unit ? scenario.WithUnit(unit) : scenario;
    }

    /// <summary>A battery without a profile takes every mode, and what the others may do depends on that.</summary>
    private static SiteFile WithIdealInverters(SiteFile file)
    {
        if (file.Live.Devices.FirstOrDefault(device => device.Profile.TakesBatteryCommands()) is not { } example)
        {
            return file;
        }

        var ideal = example.Profile with
        {
            Intents = PlantOutputs
                .BatteryIntents.OfType<Intent>()
                .ToDictionary(intent => intent, IReadOnlyList<Assignment> (_) => []),
        };
        bool HasProfile(Battery battery) => file.Live.Devices.Any(device => device.Name == battery.Device);
        static string NameFor(Battery battery) => $"ideal {battery.Name}";
        var batteries = file.Site.Batteries;
        var inverters = batteries
            .Where(each => !HasProfile(each))
            .Select(each => new DeviceSettings(NameFor(each), ideal));
        return file with
        {
            Site = file.Site with
            {
                Batteries =
                [
                    .. batteries.Select(each => HasProfile(each) ? each : each with { Device = NameFor(each) }),
                ],
            },
            Live = file.Live with { Devices = [.. file.Live.Devices, .. inverters] },
        };
    }

    private static List<BoundDevice> Bound(SiteFile file)
    {
        static bool Writes(DeviceSettings device) => device.Profile.Intents.Count > 0;
        var devices = file
            .Live.Devices.Where(Writes)
            .Select(device => new BoundDevice(device, DeviceBinding.Of(file.Site, device.Name).Battery?.Name));
        var outputs = file.Live.OutputDevices.Where(Writes).ToList();
        return outputs.Count == 0 ? [.. devices] : [.. devices, new(Joined(outputs), file.Site.Battery?.Name)];
    }

    /// <summary>Outputs mean something only together, as two SG Ready contacts do, wherever each is wired.</summary>
    private static DeviceSettings Joined(List<DeviceSettings> outputs) =>
        new(
            "outputs",
            outputs[0].Profile with
            {
                Outputs = [],
                Settings = [.. outputs.SelectMany(device => device.Profile.Settings)],
                Intents = outputs
                    .SelectMany(device => device.Profile.Intents)
                    .GroupBy(intent => intent.Key, intent => intent.Value)
                    .ToDictionary(
                        intent => intent.Key,
                        IReadOnlyList<Assignment> (intent) => [.. intent.SelectMany(writes => writes)]
                    ),
            }
        );
}
