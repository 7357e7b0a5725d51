using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Mpc.Tests;

public sealed class CoolingPlanTests
{
    /// <summary>The family house at 32 °C gains 150 W/K × 6 K + 400 W at the top of its band.</summary>
    private static Setup Summer(CoolingKind kind = CoolingKind.Slab)
    {
        var house = ExampleSites.FamilyHouse;
        return new()
        {
            Site = house with
            {
                Control = house.Control with { Season = Season.Cooling },
                Zones =
                [
                    house.Zones[0] with
                    {
                        Comfort = new Comfort { SummerExtraK = 3, WarmCost = 1 },
                    },
                ],
                Cooling = new Cooling { Kind = kind },
                Battery = null,
            },
            RoomC = 26,
            SlabC = 25.5,
            OutdoorC = 32,
            DewPointC = 12,
        };
    }

    [Theory]
    [InlineData(CoolingKind.Slab)]
    [InlineData(CoolingKind.Passive)]
    [InlineData(CoolingKind.Split)]
    [InlineData(CoolingKind.FanCoil)]
    public void Takes_out_what_the_house_gains_and_still_makes_hot_water(CoolingKind kind)
    {
        var steps = Summer(kind).Steps();
        var storedKwh = (9 * (steps[^1].Zones[0].RoomC - 26)) + (4.7 * (steps[^1].Zones[0].SlabC - 25.5));
        var gainedKwh = steps.Kwh(step => 0.4 + (0.15 * (32 - step.Zones[0].RoomC)));

        Assert.Equal(storedKwh - gainedKwh, steps.Kwh(step => step.HeatKw), 0.5);
        Assert.All(steps, step => Assert.InRange(step.Zones[0].RoomC, 21, 26.3));
        Assert.All(steps, step => Assert.InRange(step.TankC!.Value, 44, 60.1));
        Assert.InRange(steps.Kwh(step => step.HotWaterKw), 9, 25);
    }

    [Fact]
    public void Cools_ahead_while_the_sun_shines()
    {
        var steps = (Summer() with { PvKw = hour => hour is >= 9 and < 16 ? 5 : 0 }).Steps().During(9, 33).ToList();

        Assert.True(steps.During(9, 16).Kwh(step => -step.HeatKw) > 0.8 * steps.Kwh(step => -step.HeatKw));
    }

    [Theory]
    [InlineData(19.0, 20.0)]
    [InlineData(null, 20.0)]
    [InlineData(5.0, 16.0)]
    public void Keeps_the_flow_above_the_dew_point_or_a_safe_minimum_however_hot_it_is(
        double? dewPointC,
        double lowestC
    )
    {
        var steps = (Summer() with { OutdoorC = 45, SolarKw = _ => 3, DewPointC = dewPointC }).Steps();

        // The mean water lies 1 K below the slab for each 1200 W, and the flow half as much again.
        var flowsC = steps
            .Where(step => step.HeatKw < 0)
            .Select(step => step.Zones[0].SlabC + (1.5 * step.HeatKw / 1.2));
        Assert.Equal(lowestC, flowsC.Min(), 0.02);
    }

    [Fact]
    public void Does_not_cool_a_slab_in_air_that_is_too_humid_but_a_split_unit_does()
    {
        Assert.All((Summer() with { DewPointC = 27 }).Steps(), step => Assert.Equal(0, step.HeatKw));
        Assert.True((Summer(CoolingKind.Split) with { DewPointC = 27 }).Steps().Kwh(step => -step.HeatKw) > 50);
    }

    [Fact]
    public void A_cold_store_moves_the_compressors_work_to_the_cheap_hours()
    {
        var setup = Summer(CoolingKind.FanCoil);
        var zone = setup.Site.Zones[0] with
        {
            Comfort = new Comfort
            {
                SetpointC = 26,
                AboveK = 0,
                WarmCost = 1,
            },
        };
        var site = setup.Site with
        {
            Zones = [zone],
            ColdStore = new ColdStore { VolumeL = 4000 },
        };

        var steps = (
            setup with
            {
                Site = site,
                StoreC = 18,
                SlabC = 26,
                Import = hour => hour < 6 ? 0.1 : 0.5,
            }
        ).Steps();

        Assert.Equal(0, steps.During(7, 22).Kwh(step => step.HeatKw), 0.1);
        Assert.Equal(15 * -1.3, steps.During(7, 22).Kwh(step => step.Zones[0].HeatKw), 2.0);
        Assert.All(steps, step => Assert.InRange(step.ColdStoreC!.Value, 4.99, 26));
    }

    [Fact]
    public void The_pilot_stops_cooling_when_the_air_turns_humid_under_an_older_plan()
    {
        var setup = Summer() with { RoomC = 27, SlabC = 24, Site = Summer().Site with { HotWater = null } };
        var (plan, pilot) = (new Planning.Planner().Plan(setup.Request), new Pilot(setup.Site, Day.Start));
        ControlCycle Cycle(int minute, double humidityPct)
        {
            var room = new ZoneReadings(27, 24) { HumidityPct = humidityPct };
            pilot.Observe(new Readings(Day.At(minute / 60.0)) { OutdoorC = 32, Zones = [new("house", room)] }, plan);
            return pilot.Decide(plan, Wishes.None, []);
        }

        // At 27 °C, the tables give a dew point of 15.7 °C for 50 % and 23.2 °C for 80 %.
        var (dry, humid) = (Cycle(0, 50), Cycle(1, 80));

        Assert.True(dry.Command.HeatPump is { Cools: true, HeatKw: > 0, FlowC: >= 16.6 });
        Assert.True(humid is { Reason: Reason.DewPoint, Command.HeatPump: { Cools: true, HeatKw: 0, FlowC: null } });
    }
}
