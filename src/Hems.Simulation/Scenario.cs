using Hems.Drivers.Simulated;
using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Simulation.Devices;
using Hems.Simulation.Loads;
using Hems.Simulation.Plants.Units;
using NodaTime;

namespace Hems.Simulation;

public enum ControllerKind
{
    Mpc,
    HeatingCurve,
    PvSurplus,
    Thermostat,
}

public enum PlantKind
{
    Detailed,
    Model,
}

public enum ForecastKind
{
    Realistic,
    Perfect,
}

public enum Store
{
    Tank,
    Building,
    Battery,
    Buffer,
}

/// <summary>A message from an operator. Without a signal, it cancels the one with this id.</summary>
public sealed record SentSignal(Instant Sent, string Id, GridSignal? Signal);

/// <summary>What residents set at one time.</summary>
internal sealed record WishChange(Instant Time, Func<Wishes, Wishes> Apply);

/// <summary>All that decides a simulation's result.</summary>
/// <param name="Period">Whole steps of the site.</param>
public sealed record Scenario(Site Site, Recording Recording, Interval Period)
{
    /// <summary>The home as it really is, where that is not what the controller has been told.</summary>
    public Site? PlantSite { get; init; }

    /// <summary>The plant's building and equipment, under the site's own tariff, wishes and way of control.</summary>
    public Site Truth =>
        PlantSite is not { } plant
            ? Site
            : Site with
            {
                Zones =
                [
                    .. Site.Zones.Select(
                        (zone, i) =>
                            i < plant.Zones.Count
                                ? plant.Zones[i] with
                                {
                                    Name = zone.Name,
                                    Comfort = zone.Comfort,
                                }
                                : zone
                    ),
                ],
                HeatPump =
                    Site.HasHeating && plant.HasHeating
                        ? plant.HeatPump with
                        {
                            Control = Site.HeatPump.Control,
                        }
                        : Site.HeatPump,
                HotWater = Site.HotWater is null ? null : plant.HotWater ?? Site.HotWater,
                Batteries =
                [
                    .. Site.Batteries.Select(
                        (own, i) => (plant.Batteries.ElementAtOrDefault(i) ?? own) with { Name = own.Name }
                    ),
                ],
                Pv = Site.Pv.Count == 0 ? [] : plant.Pv,
            };

    public ControllerKind Controller { get; init; }

    public PlantKind Plant { get; init; }

    public ForecastKind Forecast { get; init; }

    /// <summary>Draws the true house, its occupants, sensor noise and forecast errors.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Whether the detailed plant closes its floor circuits 1 K above the setpoint.</summary>
    public bool RoomThermostats { get; init; }

    /// <summary>Whether its heat pump keeps to a plan's power always, and not only above its own setpoints.</summary>
    public bool PowerBinds { get; init; }

    /// <summary>Whether the detailed plant has a slab temperature among its readings.</summary>
    public bool SlabSensor { get; init; }

    /// <summary>Whether it has the dew point among them, where the weather tells it.</summary>
    public bool HumiditySensor { get; init; } = true;

    /// <summary>Whether it has the wind among them.</summary>
    public bool Anemometer { get; init; }

    /// <summary>The order in which <see cref="ControllerKind.PvSurplus"/> fills the stores.</summary>
    public IReadOnlyList<Store> Priority { get; init; } = [Store.Tank, Store.Buffer, Store.Building, Store.Battery];

    /// <summary>The four orders of the Net-ZEB study, whose heating store is the buffer.</summary>
    public static IReadOnlyList<IReadOnlyList<Store>> NetZebOrders { get; } =
    [
        [Store.Battery, Store.Tank, Store.Buffer],
        [Store.Tank, Store.Buffer, Store.Battery],
        [Store.Battery, Store.Buffer, Store.Tank],
        [Store.Buffer, Store.Tank, Store.Battery],
    ];

    /// <summary>The width of <see cref="ControllerKind.Thermostat"/>'s switching, around the edge of the band.</summary>
    public double HysteresisK { get; init; } = 0.5;

    /// <summary>In the order in which they are sent.</summary>
    public IReadOnlyList<SentSignal> Signals { get; init; } = [];

    /// <summary>How far above the setpoint the unit's own heating curve aims. Null tunes it where it matters.</summary>
    public double? CurveLevelK { get; init; }

    /// <summary>In the order of time. Only plans follow them, and every controller's comfort is judged by them.</summary>
    internal IReadOnlyList<WishChange> Wishes { get; init; } = [];

    /// <summary>Of all cars, each car's in order. Null lets them commute.</summary>
    internal IReadOnlyList<Stay>? Stays { get; init; }

    /// <summary>Residents set each stay's energy and end as a target when they plug in.</summary>
    internal bool TellsDepartures { get; init; }

    /// <summary>With those targets. <see cref="ControllerKind.PvSurplus"/> learns nothing, so it always gets them.</summary>
    internal IEnumerable<WishChange> AllWishes =>
        Site.Cars.Where(_ => TellsDepartures || Controller == ControllerKind.PvSurplus)
            .SelectMany(StaysOf)
            .Select(stay => new WishChange(stay.Arrive, stay.Announce))
            .Concat(Wishes)
            .OrderBy(change => change.Time);

    /// <summary>The commands of <see cref="ControllerKind.Mpc"/> pass through their profiles.</summary>
    internal IReadOnlyList<BoundDevice> Devices { get; init; } = [];

    /// <summary>The site asks for cold by outputs, which no profile stands in for.</summary>
    internal bool CoolsByOutputs { get; init; }

    /// <summary>The heat pump gets settings from a device, and no orders.</summary>
    internal bool UnitTakesSettings =>
        Controller == ControllerKind.Mpc && Devices.Any(device => device.Settings.Profile.TakesHeatPumpCommands());

    /// <summary>The detailed plant's heat pump. Without one, it has the site's rated share of the Carnot limit.</summary>
    internal CertifiedUnit? Unit { get; private init; }

    internal IEnumerable<Stay> StaysOf(Car car) =>
        Stays?.Where(stay => stay.Car == car.Name) ?? Stay.MadeUp(car, Seed, Period, Site.Location.TimeZone);

    /// <summary>The plant gets the unit, and the controller only what an installer would write about it.</summary>
    internal Scenario WithUnit(CertifiedUnit unit) =>
        this with
        {
            Unit = unit,
            Site = Site with { HeatPump = unit.Describe(Site.HeatPump) },
            PlantSite = PlantSite is null ? null : PlantSite with { HeatPump = unit.Describe(PlantSite.HeatPump) },
        };
}
