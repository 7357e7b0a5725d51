using Hems.Forecast;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Simulation.Plants;
using Hems.Simulation.Plants.Detailed;

namespace Hems.Simulation.Tests;

public sealed class EnergyBalanceTests
{
    private const double Minute = 1.0 / 60;

    public static TheoryData<string> Sites =>
        ["flats", "stores", "second-heat", "island", "Slab", "Passive", "Split", "FanCoil"];

    [Theory]
    [MemberData(nameof(Sites))]
    public void The_detailed_plant_holds_all_heat_that_came_in_and_was_not_lost_under_any_commands(string name)
    {
        var scenario = Equipped.Named(name);
        var plant = new DetailedPlant(scenario, new Conditions(scenario.Site, scenario.Recording, scenario.Period), 0);
        var (room, random, command) = (plant.PlantRoom, new Random(1), Command.HandsOff);
        double HeldOrLostKwh() =>
            plant.Flats.Buildings.Sum(building => building.StoredKwh + building.LostKwh)
            + (room.Tank!.StoredKwh + room.Tank.LostKwh)
            + (room.Buffer?.StoredKwh + room.Buffer?.LostKwh ?? 0)
            + (room.ColdStore?.StoredKwh + room.ColdStore?.LostKwh ?? 0)
            - plant.GainedKwh;

        var (expectedKwh, movedKwh) = (HeldOrLostKwh(), 0.0);
        for (var minute = 0; minute < 3 * 1440; minute++)
        {
            command = minute % 53 > 0 ? command : AnyCommand(random, scenario);
            var cycle = plant.Advance(command);
            var (heaterKw, directKw, districtKw, toTankKw, toBufferKw, _) = cycle.Second;
            var sourcesKw = cycle.HeatKw + cycle.HotWaterKw + heaterKw + directKw + districtKw + toTankKw + toBufferKw;
            expectedKwh += (sourcesKw - cycle.DrawKw) * Minute;
            movedKwh += Math.Abs(cycle.Zones.Sum(zone => zone.HeatKw)) * Minute;
            Assert.True(cycle.HeatPumpKw >= heaterKw + directKw + cycle.CoolingElectricKw - 1e-9);
            Assert.True(name != "island" || Math.Abs(cycle.GridKw) < 1e-9);
        }

        Assert.True(movedKwh > 20);
        Assert.Equal(expectedKwh, HeldOrLostKwh(), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Sites))]
    public void On_the_model_plant_each_zone_and_store_gets_what_the_sources_give_and_the_rooms_stay_in_their_bands(
        string name
    )
    {
        var scenario = Equipped.Named(name, days: 2) with { Plant = PlantKind.Model, Forecast = ForecastKind.Perfect };
        var steps = scenario.Trace().ConvertAll(trace => trace.Step);
        var store = scenario.Site.Buffer ?? (Model.Heating.WaterStore?)scenario.Site.ColdStore;
        var storesC = steps.Select(step => step.BufferC ?? step.ColdStoreC ?? 0).Prepend(store?.StartC ?? 0).ToList();

        var keptKwh = steps.Sum(step =>
            (
                step.HeatKw
                + step.DirectKw
                + step.DistrictKw
                + step.CollectorToBufferKw
                - step.UpwardKw
                - step.Zones.Sum(zone => zone.HeatKw)
            ) * step.Hours
        );
        var lostKwh = storesC.Zip(storesC.Skip(1), (a, b) => 0.003 * (((a + b) / 2) - 20) * 0.25).Sum();
        Assert.Equal(
            store is null ? 0 : lostKwh + ((storesC[^1] - storesC[0]) * store.VolumeL * 1.163e-3),
            keptKwh,
            0.01
        );
        Assert.All(
            steps[96..].SelectMany(step => step.Zones),
            zone => Assert.InRange(zone.RoomC, zone.LowC!.Value - 0.4, zone.HighC!.Value + 1)
        );
    }

    [Fact]
    public void A_battery_that_only_stands_loses_its_stated_share_in_a_day()
    {
        var site = Equipped.Island(1).Site;
        var battery = site.Battery! with { SelfDischargePerDay = 0.1, StandbyW = 0 };
        var inverter = new Inverter(site with { Battery = battery });
        for (var minute = 0; minute < 1440; minute++)
        {
            inverter.Advance(Command.HandsOff, pvKw: 0, loadKw: 0, Minute);
        }

        Assert.Equal(
            0.05 + (0.9 * (0.6 - 0.05)),
            inverter.Read(new Readings(Day.Start), default, kw => kw, soc => soc).Soc!.Value,
            1e-9
        );
    }

    private static Command AnyCommand(Random random, Scenario scenario)
    {
        var cools = scenario.Site.Control.Season == Model.Sites.Season.Cooling;
        var pump = new HeatPumpCommand((SgReady)random.Next(1, 5))
        {
            Cools = cools,
            ElectricKw = random.Next(3),
            FlowC = cools ? random.Next(3, 20) : 35,
            TankC = random.Next(30, 65),
        };
        return random.Next(4) == 0
            ? Command.HandsOff
            : new Command(pump, BatteryCommand.Auto)
            {
                Valves = [.. scenario.Site.Zones.Select(_ => random.Next(2) == 0)],
                Circuit = new CircuitCommand(2, cools ? 17 : 36) { RoomC = random.Next(22, 28) },
                HeaterKw = random.Next(2),
                DirectKw = random.NextDouble(),
                DistrictKw = random.NextDouble(),
                CollectorToBuffer = random.Next(2) == 0,
            };
    }
}
