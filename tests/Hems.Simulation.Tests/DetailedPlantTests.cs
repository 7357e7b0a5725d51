using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Simulation.Plants;
using Hems.Simulation.Plants.Detailed;

namespace Hems.Simulation.Tests;

public sealed class DetailedPlantTests
{
    private const double Minute = 1.0 / 60;

    private static readonly HeatPump Pump = ExampleSites.FamilyHouse.HeatPump;

    [Fact]
    public void Building_tank_and_battery_conserve_energy_under_any_commands()
    {
        var (plant, random) = (Plant(Scenarios.March()), new Random(1));
        var (building, tank) = (plant.Building.StoredKwh, plant.Tank!.StoredKwh);
        var (battery, command) = (0.05 * 8, Command.HandsOff);
        for (var minute = 0; minute < 4 * 1440; minute++)
        {
            command =
                minute % 37 > 0
                    ? command
                    : new Command(
                        new HeatPumpCommand((SgReady)random.Next(1, 5))
                        {
                            ElectricKw = random.Next(3),
                            FlowC = 35,
                            TankC = random.Next(30, 65),
                        },
                        new BatteryCommand((BatteryMode)random.Next(5), 6 * random.NextDouble())
                    );
            var cycle = plant.Advance(command);
            building += cycle.HeatKw * Minute;
            tank += (cycle.HotWaterKw - cycle.DrawKw) * Minute;
            var flowKw = cycle.Inverter.BatteryKw - 0.01;
            battery += (flowKw > 0 ? flowKw * 0.95 : flowKw / 0.95) * Minute;
            Assert.Equal(battery / 8, cycle.Inverter.Soc!.Value, 1e-9);
            Assert.InRange(cycle.Inverter.Soc.Value, 0.05 - 1e-9, 1 + 1e-9);
        }

        Assert.Equal(building + plant.GainedKwh - plant.Building.LostKwh, plant.Building.StoredKwh, 1e-6);
        Assert.Equal(tank - plant.Tank.LostKwh, plant.Tank.StoredKwh, 1e-6);
    }

    [Fact]
    public void In_steady_state_the_building_has_about_its_stated_loss_and_coupling()
    {
        var building = new Building(ExampleSites.FamilyHouse.Zones[0], Minute);
        for (var minute = 0; minute < 60 * 1440; minute++)
        {
            building.Advance(heatKw: 3, 0, 0, outdoorC: 0, windMS: 3.5, windowOpening: 0);
        }

        Assert.Equal(3000 / 150.0, building.RoomC, 0.4);
        Assert.Equal(3000 / 910.0, building.PipeLayerC - building.RoomC, 0.3);
    }

    [Fact]
    public void The_true_house_differs_from_the_site_file_by_up_to_a_fifth()
    {
        var losses = Enumerable
            .Range(0, 50)
            .Select(seed => Plant(Scenarios.March(1) with { Seed = seed }).House.LossWPerK)
            .ToList();

        Assert.InRange(losses.Min(), 120, 127);
        Assert.InRange(losses.Max(), 173, 180);
    }

    [Fact]
    public void Sensors_are_rounded_and_show_the_slab_only_when_the_site_has_that_sensor()
    {
        var plant = Plant(Scenarios.March(1));
        var readings = Enumerable.Range(0, 50).Select(_ => plant.Read().Zones["house"]).ToList();

        Assert.Equal([20.9, 21, 21.1], readings.Select(zone => zone.RoomC!.Value).Distinct().Order());
        Assert.All(readings, zone => Assert.Null(zone.SlabC));
        Assert.NotNull(Plant(Scenarios.March(1) with { SlabSensor = true }).Read().Zones["house"].SlabC);
    }

    [Fact]
    public void A_stratified_tank_delivers_what_a_mixed_one_of_the_same_heat_could_not()
    {
        // Mixed, 400 l at 50 °C hold 4.65 kWh above the tap temperature.
        var tank = new StratifiedTank(ExampleSites.FamilyHouse.HotWater!, Minute);

        Assert.Equal(10, Enumerable.Range(0, 30).Sum(_ => tank.Advance(0, 20) * Minute), 1e-6);
        Assert.InRange(Enumerable.Range(0, 30).Sum(_ => tank.Advance(0, 20) * Minute), 4, 8.6);
    }

    [Fact]
    public void The_heat_pump_loses_capacity_in_the_cold_and_heat_to_starts_and_defrosting()
    {
        static List<MachineOutput> Hours(double outdoorC, Demand demand)
        {
            var machine = new Machine(Pump, Minute);
            return [.. Enumerable.Range(0, 180).Select(_ => machine.Run(demand, outdoorC, 35, 0))];
        }

        var (mild, icy) = (Hours(10, new(Duty.Space, 1)), Hours(2, new(Duty.Space, 9.3)));
        Assert.Equal(2.79, mild[^1].HeatKw, 1e-6);
        Assert.True(mild[0].HeatKw < 1 && mild.TrueForAll(output => output.HeatKw > 0));
        Assert.Equal(3.5, icy[40].HeatKw / icy[40].ElectricKw, 0.03);
        Assert.Equal(12, icy.Count(output => output.HeatKw < 0));
        Assert.Equal(9.3 * 0.7, Hours(-10, new(Duty.Space, 9.3)).Max(output => output.HeatKw), 1e-6);
        Assert.Equal(9.3, Hours(-10, new(Duty.Space, 9.3, HeaterAllowed: true)).Max(output => output.HeatKw), 1e-6);
    }

    [Theory]
    [InlineData(SgReady.Blocked, false, 5, 19.5)]
    [InlineData(SgReady.Normal, false, 20.7, 22)]
    [InlineData(SgReady.Raised, false, 22.5, 24)]
    [InlineData(SgReady.Raised, true, 21.5, 22.5)]
    public void The_unit_answers_to_SG_Ready_and_room_thermostats_cap_it(
        SgReady state,
        bool thermostats,
        double leastC,
        double mostC
    )
    {
        var plant = Plant(Scenarios.March() with { RoomThermostats = thermostats });
        var rooms = Enumerable
            .Range(0, 4 * 1440)
            .Select(_ => plant.Advance(Command.HandsOff with { HeatPump = new(state) }).RoomC)
            .ToList();

        Assert.InRange(rooms[^1440..].Average(), leastC, mostC);
    }

    private static DetailedPlant Plant(Scenario scenario) =>
        new(scenario, new Conditions(scenario.Site, scenario.Recording, scenario.Period), curveLevelK: 0);
}
