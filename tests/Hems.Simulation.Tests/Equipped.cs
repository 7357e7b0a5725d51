using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Solar;
using Hems.Model.Tariffs;

namespace Hems.Simulation.Tests;

/// <summary>Scenarios beyond one heated zone on a grid.</summary>
internal static class Equipped
{
    private static readonly Site House = ExampleSites.FamilyHouse with { Control = new(), Tariff = new Tariff() };

    public static Scenario Named(string name, int days = 3) =>
        name switch
        {
            "flats" => Flats(days),
            "stores" => Stores(days),
            "second-heat" => Scenarios.March(days) with
            {
                Site = House with
                {
                    HeatPump = new HeatPump { MaxHeatKw = 2 },
                    DirectHeat = new DirectHeat(1),
                    DistrictHeat = new DistrictHeat(0.5, 0.1),
                    Battery = House.Battery! with { SelfDischargePerDay = 0.05 },
                },
            },
            "island" => Island(days),
            _ => Summer(Enum.Parse<CoolingKind>(name), days),
        };

    /// <summary>Three unlike flats in a row, whose residents want 20, 22 and 21 °C.</summary>
    public static Scenario Flats(int days)
    {
        Zone Flat(string name, double size, double setpointC) =>
            new()
            {
                Name = name,
                RoomCapacityKwhPerK = 4 * size,
                SlabCapacityKwhPerK = 2 * size,
                SlabToRoomWPerK = 400 * size,
                WaterToSlabWPerK = 500 * size,
                LossWPerK = 55 * size,
                Comfort = new Comfort { SetpointC = setpointC, AboveK = 1 },
            };
        return Scenarios.March(days) with
        {
            Site = House with
            {
                Zones = [Flat("a", 0.7, 20), Flat("b", 1, 22), Flat("c", 1.5, 21)],
                Walls = [new Wall(0, 1, 20), new Wall(1, 2, 20)],
            },
        };
    }

    public static Scenario Stores(int days) =>
        Scenarios.March(days) with
        {
            Site = House with
            {
                Zones = [ExampleSites.WithRadiators(House.Zones[0])],
                Buffer = new HeatingBuffer { VolumeL = 500, Combined = new CombinedTank() },
                Collector = new Collector { AreaM2 = 10 },
                ImmersionHeater = new ImmersionHeater(2),
            },
        };

    /// <summary>Hot, bright days whose dew point rises by 4 K in the afternoon.</summary>
    public static Scenario Summer(CoolingKind kind, int days, double dewPointC = 14)
    {
        var scenario = Scenarios.March(days);
        var weather = new Weather(Day.Series(hour => 25 + (10 * Day.Light(hour)), 20))
        {
            GhiWM2 = Day.Series(hour => 400 * Day.Light(hour), 20),
            DewPointC = Day.Series(hour => dewPointC + (4 * Day.Light(hour - 3)), 20),
        };
        return scenario with
        {
            Recording = scenario.Recording with { Weather = weather },
            Site = House with
            {
                Control = new() { Season = Season.Cooling },
                Zones =
                [
                    House.Zones[0] with
                    {
                        Comfort = new Comfort
                        {
                            SetpointC = 25.5,
                            BelowK = 3,
                            AboveK = 0.5,
                            WarmCost = 1,
                        },
                    },
                ],
                HeatPump = House.HeatPump with
                {
                    MaxHeatKw = 6,
                    Source = kind == CoolingKind.Passive ? HeatSource.Ground : HeatSource.Air,
                },
                Cooling = new Cooling { Kind = kind },
                Battery = null,
            },
        };
    }

    public static Scenario Island(int days)
    {
        var summer = Summer(CoolingKind.Slab, days);
        var site = summer.Site with
        {
            ColdStore = new ColdStore { VolumeL = 1500 },
            Battery = House.Battery! with { CapacityKwh = 12 },
        };
        return summer with { Site = ExampleSites.AsIsland(site) };
    }
}
