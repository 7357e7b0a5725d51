using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Model.Solar;

namespace Hems.Mpc.Tests;

public sealed class StorePlanTests
{
    private static readonly Site House = ExampleSites.FamilyHouse with { Battery = null };

    [Theory]
    [InlineData(0.03, true)]
    [InlineData(0.20, false)]
    public void Buys_district_heat_only_where_it_is_cheaper_than_the_heat_pumps(double price, bool buys)
    {
        // At 0.30 per kWh and a COP between 3 and 5, the heat pump's heat costs 0.06 to 0.10.
        var steps = new Setup { Site = House with { DistrictHeat = new DistrictHeat(10, price) } }.Steps();

        Assert.Equal(buys ? 1 : 0, steps.Kwh(step => step.DistrictKw) / steps.Kwh(step => step.Zones[0].HeatKw), 0.02);
    }

    [Fact]
    public void Direct_heat_gives_what_a_small_heat_pump_cannot()
    {
        var site = House with
        {
            HotWater = null,
            Control = new() { Learning = false },
            HeatPump = new HeatPump { MaxHeatKw = 2 },
            DirectHeat = new DirectHeat(6),
        };

        var steps = new Setup
        {
            Site = site,
            OutdoorC = -9,
            SlabC = 25.5,
        }
            .Steps()
            .During(10, 30)
            .ToList();

        Assert.All(steps, step => Assert.Equal(2, step.HeatKw, 0.01));
        Assert.Equal(20 * ((0.15 * 30) - 0.4 - 2), steps.Kwh(step => step.DirectKw), 1.0);
        Assert.All(steps, step => Assert.InRange(step.GridKw - 0.4 - step.DirectKw, 2 / 4.0, 2 / 2.0));
    }

    [Fact]
    public void The_rod_fills_the_tank_while_electricity_is_paid_for_taking_and_is_otherwise_spared()
    {
        var site = House with { ImmersionHeater = new ImmersionHeater(3, Modulates: true) };

        var steps = new Setup { Site = site, Import = hour => hour is 12 or 13 ? -0.2 : 0.3 }.Steps();

        Assert.InRange(steps.During(12, 14).Kwh(step => step.HeaterKw), 3, 6.01);
        Assert.InRange(steps.During(14, 36).Kwh(step => step.HeaterKw), 0, 1);
    }

    [Fact]
    public void Leaves_the_tank_to_the_collectors_on_a_sunny_day()
    {
        var site = House with { Collector = new Collector { AreaM2 = 6 } };
        var sunny = new Setup
        {
            Site = site,
            TankC = 54,
            OutdoorC = 22,
            CollectorWM2 = hour => 900 * Day.Light(hour),
        };

        Assert.True((sunny with { CollectorWM2 = _ => 0 }).Steps().Kwh(step => step.HotWaterKw) > 8);
        Assert.Equal(0, sunny.Steps().Kwh(step => step.HotWaterKw), 0.1);
    }

    [Fact]
    public void A_buffer_carries_radiators_through_the_dear_hours()
    {
        var site = House with
        {
            Zones =
            [
                ExampleSites.WithRadiators(House.Zones[0]) with
                {
                    Comfort = new() { AboveK = 0, WarmCost = 1 },
                },
            ],
            Buffer = new HeatingBuffer { VolumeL = 1000 },
            HotWater = null,
        };

        var steps = new Setup
        {
            Site = site,
            StoreC = 32,
            SlabC = 30,
            Import = hour => hour is >= 16 and < 20 ? 1 : 0.2,
        }.Steps();

        Assert.Equal(0, steps.During(16, 20).Kwh(step => step.HeatKw), 0.01);
        Assert.Equal(4 * ((0.15 * 18) - 0.4), steps.During(16, 20).Kwh(step => step.Zones[0].HeatKw), 1.5);
        Assert.All(steps.During(16, 20), step => Assert.True(step.BufferC > step.Zones[0].SlabC - 1));
    }

    [Theory]
    [InlineData(Objective.Cost)]
    [InlineData(Objective.Comfort)]
    public void On_an_island_the_household_and_the_reserve_come_before_a_cold_room(Objective objective)
    {
        var steps = (
            Island().With(objective) with
            {
                RoomC = 12,
                SlabC = 12,
                Soc = 1,
                PvKw = hour => 3 * Day.Light(hour),
            }
        ).Steps();

        Assert.True(steps.Kwh(step => step.HeatKw) > 40);
        Assert.All(steps, step => Assert.True(step is { UnservedKw: 0, Soc: > 0.199, GridKw: > -1e-3 and < 1e-3 }));
    }

    [Fact]
    public void On_an_island_without_sun_the_lack_is_a_figure_and_nothing_is_heated()
    {
        var steps = (Island() with { Soc = 0.5 }).Steps();

        // 45 % of 8 kWh, at 95 %, serve 400 W and the standby of 10 W for 8.3 hours.
        Assert.Equal(0.4 * (48 - (0.45 * 8 * 0.95 / 0.41)), steps.Kwh(step => step.UnservedKw), 0.1);
        Assert.Equal(0, steps.Kwh(step => step.HeatPumpKw), 0.1);
    }

    [Fact]
    public void On_an_island_what_cannot_be_used_is_curtailed()
    {
        var steps = (Island() with { OutdoorC = 22, Soc = 1, PvKw = _ => 5 }).Steps();

        Assert.All(steps, step =>
            Assert.Equal((0, 5), (Math.Round(step.GridKw, 2), Math.Round(step.PvKw + step.CurtailedKw, 2)))
        );
        Assert.True(steps.Kwh(step => step.CurtailedKw) > 200);
    }

    [Fact]
    public void On_an_island_the_pilot_keeps_the_reserve_when_the_sun_fails()
    {
        var setup = Island() with { RoomC = 19, Soc = 0.9, PvKw = _ => 4 };
        var plan = new Planning.Planner().Plan(setup.Request);
        ControlCycle At(double soc, double pvKw)
        {
            var pilot = new Pilot(setup.Site, Day.Start);
            var readings = new Readings(Day.Start)
            {
                Zones = [new("house", new(19))],
                TankC = 50,
                HouseholdKw = 0.4,
            };
            pilot.Observe(readings with { Soc = soc, PvKw = pvKw }, plan);
            return pilot.Decide(plan, Wishes.None, []);
        }

        Assert.True(At(0.21, 0) is { Reason: Reason.BatteryReserve, Command.HeatPump: { ElectricKw: 0, TankC: < 20 } });
        Assert.InRange(At(0.21, 1.6).Command.HeatPump.ElectricKw!.Value, 0.5, 1.2);
    }

    [Fact]
    public void An_idle_battery_loses_its_stated_share_each_day()
    {
        var battery = ExampleSites.FamilyHouse.Battery! with
        {
            MaxChargeKw = 0,
            MaxDischargeKw = 0,
            SelfDischargePerDay = 0.1,
        };

        var steps = new Setup { Site = House with { Battery = battery }, Soc = 0.85 }.Steps();

        Assert.Equal(0.05 + (0.8 * 0.9 * 0.9), steps[^1].Soc!.Value, 1e-5);
    }

    private static Setup Island() => new() { Site = ExampleSites.AsIsland(ExampleSites.FamilyHouse) };
}
