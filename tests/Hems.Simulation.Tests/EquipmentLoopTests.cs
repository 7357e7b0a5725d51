using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Simulation.Controllers;

namespace Hems.Simulation.Tests;

public sealed class EquipmentLoopTests
{
    [Theory]
    [InlineData(ControllerKind.Mpc)]
    [InlineData(ControllerKind.HeatingCurve)]
    [InlineData(ControllerKind.PvSurplus)]
    [InlineData(ControllerKind.Thermostat)]
    public void Each_flat_gets_its_own_temperature_and_pays_by_its_heat(ControllerKind controller)
    {
        var scenario = Equipped.Flats(3) with { Controller = controller, CurveLevelK = 0.2 };

        var result = ClosedLoop.Run(scenario);

        Assert.All(result.Zones.Zip(scenario.Site.Zones), pair =>
        {
            Assert.InRange(pair.First.RoomMeanC - pair.Second.Comfort.SetpointC, -0.3, 1);
            Assert.Equal(result.Zones[0].Cost / result.Zones[0].HeatKwh, pair.First.Cost / pair.First.HeatKwh, 1e-9);
        });
        Assert.Equal(result.HeatKwh, result.Zones.Sum(zone => zone.HeatKwh), 1e-6);
    }

    [Fact]
    public void Flats_share_a_heat_pump_that_is_too_small()
    {
        // They lose 176 W/K, so at 2 °C they need 3.3 kW.
        var scenario = Equipped.Flats(4);
        scenario = scenario with
        {
            Site = scenario.Site with
            {
                HeatPump = new HeatPump { MaxHeatKw = 2.6 },
                HotWater = null,
            },
        };

        var lackK = scenario.Trace()[^1].Step.Zones.Select(zone => zone.LowC!.Value - zone.RoomC).ToList();

        Assert.True(lackK.Min() > 1.5);
        Assert.True(lackK.Max() - lackK.Min() < 0.4, string.Join(", ", lackK));
    }

    [Fact]
    public void A_flat_whose_sensor_is_dead_is_still_heated_and_its_neighbours_keep_their_plan()
    {
        var scenario = Equipped.Flats(3);
        var conditions = new Conditions(scenario.Site, scenario.Recording, scenario.Period);
        var (plant, controller) = (
            ClosedLoop.PlantOf(scenario, conditions),
            new MpcController(scenario.Site, conditions)
        );
        for (var minute = 0; minute < 3 * 1440; minute++)
        {
            var readings = plant.Read();
            var command = controller.Decide(
                readings with
                {
                    Zones = readings.Zones.SetItem("b", new ZoneReadings(null)),
                }
            );
            var zones = plant.Advance(command).Zones;

            Assert.NotNull(command.Valves);
            Assert.InRange(zones[1].RoomC, 20.5, 24.5);
            Assert.InRange(zones[2].RoomC, 20.3, 22.6);
        }
    }

    [Theory]
    [InlineData(CoolingKind.Slab)]
    [InlineData(CoolingKind.Split)]
    public void On_bright_days_planned_cooling_runs_on_the_sun_and_is_no_warmer_than_a_thermostat(CoolingKind kind)
    {
        var scenario = Equipped.Summer(kind, 4, dewPointC: 10);

        var (planned, rule) = (
            ClosedLoop.Run(scenario),
            ClosedLoop.Run(scenario with { Controller = ControllerKind.Thermostat })
        );

        Assert.InRange(planned.CoolingImportKwh, 0, 0.1 * planned.CoolingElectricKwh);
        Assert.InRange(planned.WarmKh, 0, rule.WarmKh);
        Assert.Equal((0, 0), (planned.BelowDewPointKh, planned.FailedPlans));
        Assert.Equal(0, planned.HotWaterShortfallKwh, 0.1);
    }

    [Fact]
    public void Cooling_goes_on_while_the_unit_finds_the_tank_too_full_for_a_planned_run()
    {
        var scenario = Equipped.Summer(CoolingKind.Slab, 1);

        var result = ClosedLoop.Run(scenario with { Recording = scenario.Recording with { Usage = null } });

        Assert.InRange(result.RoomMaxC, 25.5, 26.3);
    }

    [Theory]
    [InlineData(HeatPumpControl.Power)]
    [InlineData(HeatPumpControl.FlowTemperature)]
    public void The_forecast_alone_keeps_the_flow_above_the_dew_point(HeatPumpControl control)
    {
        var scenario = Equipped.Summer(CoolingKind.Slab, 3);
        var site = scenario.Site with { HeatPump = scenario.Site.HeatPump with { Control = control } };

        var result = ClosedLoop.Run(scenario with { Site = site, HumiditySensor = false });

        Assert.True(result.CoolingKwh > 40);
        Assert.Equal(0, result.BelowDewPointKh);
    }

    [Fact]
    public void A_flow_below_the_dew_point_shows_in_the_figures()
    {
        // Without a sensor, the rule falls back on a minimum that is too low for this air.
        var scenario = Equipped.Summer(CoolingKind.Slab, 2) with
        {
            Controller = ControllerKind.Thermostat,
            HumiditySensor = false,
        };
        var site = scenario.Site with { Cooling = new Cooling { SafeFlowC = 16 } };

        Assert.True(ClosedLoop.Run(scenario with { Site = site }).BelowDewPointKh > 1);
    }

    [Fact]
    public void On_an_island_the_planner_halves_the_overheating_and_leaves_no_more_unserved()
    {
        var scenario = Equipped.Island(4);

        var (planned, rule) = (
            ClosedLoop.Run(scenario),
            ClosedLoop.Run(scenario with { Controller = ControllerKind.Thermostat })
        );

        Assert.InRange(planned.WarmKh, 0, rule.WarmKh / 2);
        Assert.InRange(planned.UnservedKwh, 0, rule.UnservedKwh);
        Assert.Equal(0, planned.ImportKwh + planned.ExportKwh, 1e-6);
    }

    [Fact]
    public void An_island_without_sun_serves_what_its_battery_holds_and_reports_the_rest()
    {
        var scenario = Equipped.Island(2);
        var site = scenario.Site with
        {
            Pv = [],
            HotWater = null,
            Battery = scenario.Site.Battery! with { StandbyW = 0 },
        };

        var result = ClosedLoop.Run(scenario with { Site = site });

        // The household asks for 8.4 kWh a day, and the battery starts 55 % of 12 kWh above its minimum.
        Assert.Equal((2 * 8.4) - (0.55 * 12 * 0.95), result.UnservedKwh - result.HeatPumpKwh, 0.01);
        Assert.InRange(result.HeatPumpKwh, 0, 0.5);
        Assert.Equal(0, result.FailedPlans);
    }

    [Fact]
    public void The_four_orders_fill_the_stores_in_their_order_and_the_planner_imports_less_than_any()
    {
        // A unit that charges the buffer to its own curve whenever it runs takes the lead away over these few days.
        var scenario = Equipped.Stores(4) with { CurveLevelK = 0.2, PowerBinds = true };
        scenario = scenario with { Site = scenario.Site with { Pv = [new() { PeakKw = 4, TiltDeg = 45 }] } };

        var rules = Scenario
            .NetZebOrders.Select(order => scenario with { Controller = ControllerKind.PvSurplus, Priority = order })
            .ToList();
        var noons = rules.ConvertAll(rule => rule.Trace()[44].Step);

        Assert.True(noons[0].Soc > noons[1].Soc && noons[2].Soc > noons[3].Soc);
        Assert.True(noons[0].TankC > noons[2].TankC && noons[1].TankC > noons[3].TankC);
        Assert.True(ClosedLoop.Run(scenario).ImportKwh < rules.Min(rule => ClosedLoop.Run(rule).ImportKwh));
    }
}
