using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Planning;

namespace Hems.Mpc.Tests;

/// <summary>Several batteries, hybrid inverters, and homes without a heat pump. The household takes 0.4 kW.</summary>
public sealed class BatteryPlanTests
{
    private static readonly Site Unheated = ExampleSites.FamilyHouse with
    {
        Zones = [],
        HeatPump = HeatPump.None,
        HotWater = null,
        Battery = null,
    };

    [Fact]
    public void Without_a_heat_pump_the_battery_carries_the_household_through_the_dear_hours()
    {
        var steps = Plan(
            new Setup
            {
                Site = Unheated with { Battery = Sized(10) with { GridCharging = true } },
                Import = hour => hour < 6 ? 0.1 : 0.4,
            }
        );

        Assert.Equal(0, steps.During(6, 24).Kwh(step => Math.Abs(step.GridKw)), 0.01);
        Assert.All(steps, step => Assert.Equal((0, 0), (step.HeatPumpKw, step.Zones.Count)));
    }

    [Fact]
    public void A_site_with_nothing_to_steer_has_a_plan() =>
        Assert.All(Plan(new Setup { Site = Unheated }), step => Assert.Equal(0.4, step.GridKw, 1e-9));

    [Fact]
    public void Two_halves_of_a_battery_cost_what_the_whole_does()
    {
        var whole = Sized(10) with { GridCharging = true };
        var half = Sized(5) with { GridCharging = true, StandbyW = whole.StandbyW / 2 };
        var setup = new Setup
        {
            PvKw = hour => 3 * Day.Light(hour),
            Import = hour => hour is > 16 and < 22 ? 0.5 : 0.2,
        };
        double Bill(params Battery[] batteries) =>
            Plan(setup with { Site = Unheated with { Batteries = batteries } })
                .Kwh(step => step.GridKw * (step.GridKw > 0 ? step.ImportPrice : step.ExportPrice));

        Assert.Equal(Bill(whole), Bill(half, half with { Name = "garage" }), 0.005);
    }

    [Fact]
    public void A_battery_that_can_give_nothing_takes_no_part_of_the_load_from_the_other()
    {
        var main = Sized(10) with { GridCharging = true, HybridInverterKw = 5 };
        var dead = Sized(0.001) with { Name = "garage", StandbyW = 0 };
        for (var seed = 0; seed < 20; seed++)
        {
            // Prices that jump make the planner close flows round after round.
            var random = new Random(seed);
            var prices = Enumerable.Range(0, 24).Select(_ => random.NextDouble() - 0.3).ToArray();
            var setup = new Setup
            {
                Soc = 1,
                PvKw = hour => 8 * Day.Light(hour),
                Import = hour => prices[hour] + 0.1,
                Export = hour => prices[hour],
            };
            double Bill(params Battery[] batteries) =>
                Plan(setup with { Site = Unheated with { Batteries = batteries } })
                    .Kwh(step => step.GridKw * (step.GridKw > 0 ? step.ImportPrice : step.ExportPrice));

            Assert.Equal(Bill(main), Bill(main, dead), 0.05);
        }
    }

    [Theory]
    [InlineData(20, 0)]
    [InlineData(4, 8)]
    public void A_hybrid_inverter_stores_what_would_be_clipped(double capacityKwh, double clippedKwh)
    {
        // 8 kW on an inverter of 5 kW for four hours leave 12 kWh, and the battery is empty by then.
        var battery = Sized(capacityKwh) with
        {
            MaxChargeKw = 5,
            MinSoc = 0,
            ChargeEfficiency = 1,
            HybridInverterKw = 5,
            GridExport = true,
        };
        var setup = new Setup
        {
            Site = Unheated with { Battery = battery },
            PvKw = hour => hour is >= 10 and < 14 ? 8 : 0,
            Soc = 0,
        };

        Assert.Equal(clippedKwh, Plan(setup).During(0, 24).Kwh(step => step.CurtailedKw), 0.02);
    }

    [Fact]
    public void A_hybrid_battery_sells_only_what_the_pv_leaves_of_the_inverter()
    {
        var battery = Sized(10) with { HybridInverterKw = 5, GridExport = true };
        var setup = new Setup
        {
            Site = Unheated with { Battery = battery },
            PvKw = hour => 4,
            Export = hour => hour == 14 ? 0.29 : 0.05,
            Soc = 1,
        };

        Assert.Equal(5 - 0.4 - 0.01, -Plan(setup).During(14, 15).Single().GridKw, 0.005);
    }

    [Fact]
    public void Drawn_sites_get_a_plan_in_which_no_battery_feeds_another_and_no_inverter_is_overloaded()
    {
        var bothWays = 0;
        for (var seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            bool Toss() => random.Next(2) == 0;
            var batteries = Enumerable
                .Range(0, random.Next(1, 5))
                .Select(i =>
                    Sized(random.Next(2, 15)) with
                    {
                        Name = $"b{i}",
                        GridCharging = Toss(),
                        GridExport = Toss(),
                        WearPerKwh = Toss() ? 0 : 0.05,
                        HybridInverterKw = i == 0 && Toss() ? random.Next(2, 8) : null,
                    }
                );
            var site = (Toss() ? Unheated : ExampleSites.FamilyHouse) with { Batteries = [.. batteries] };
            var (prices, peakKw) = (
                Enumerable.Range(0, 24).Select(_ => random.NextDouble() - 0.3).ToArray(),
                random.Next(12)
            );
            var setup = new Setup
            {
                Site = site,
                Soc = random.NextDouble(),
                PvKw = hour => peakKw * Day.Light(hour),
                Import = hour => prices[hour] + 0.1,
                Export = hour => prices[hour],
            };

            var steps = Plan(setup);

            foreach (var step in steps)
            {
                var flowsKw = site
                    .Batteries.Select(battery => step.KwOf(battery) - (battery.StandbyW / 1000))
                    .ToArray();
                var inverterKw = site.Battery!.HybridInverterKw ?? 1000;
                Assert.True(Math.Abs(step.PvKw - flowsKw[0]) <= inverterKw + 0.01, $"seed {seed}");
                flowsKw[0] -= Math.Max(0, step.PvKw - inverterKw);
                Assert.False(flowsKw.Max() > 0.01 && flowsKw.Min() < -0.01, $"seed {seed}");
            }

            bothWays += steps.Any(step => step.BatteryKw > 1) && steps.Any(step => step.BatteryKw < -0.3) ? 1 : 0;
        }

        Assert.InRange(bothWays, 80, 120);
    }

    [Fact]
    public void Batteries_that_are_seen_to_feed_one_another_get_modes_of_one_direction()
    {
        var site = Unheated with { Batteries = [Sized(10), Sized(5) with { Name = "garage" }] };
        var plan = new Planner().Plan(
            Request(
                new Setup
                {
                    Site = site,
                    Soc = 0.8,
                    Import = hour => hour < 6 ? 0.5 : 0.2,
                }
            )
        );
        var pilot = new Pilot(site);
        (BatteryMode, BatteryMode) Decide(int minute, double firstKw, double secondKw, double gridKw)
        {
            var values = new Dictionary<string, double?>
            {
                ["soc"] = 0.8,
                ["garage.soc"] = 0.8,
                ["battery.power_kw"] = firstKw,
                ["garage.power_kw"] = secondKw,
                ["grid_kw"] = gridKw,
            };
            pilot.Observe(ReadingNames.Assemble(site, Day.At(minute / 60.0), values.GetValueOrDefault), plan);
            var command = pilot.Decide(plan, Wishes.None, []).Command;
            return (command.Battery.Mode, command.Of(site.Batteries[1]).Mode);
        }

        Assert.Equal((BatteryMode.Auto, BatteryMode.Auto), Decide(0, -0.3, -0.1, 0));
        Assert.Equal((BatteryMode.Hold, BatteryMode.Hold), Decide(1, -1.4, 1, 0));
        Assert.Equal((BatteryMode.LimitCharge, BatteryMode.LimitCharge), Decide(2, 0, 0, 0.4));
        Assert.Equal((BatteryMode.Hold, BatteryMode.Hold), Decide(3, 0, 0, -2));
        Assert.Equal((BatteryMode.Auto, BatteryMode.Auto), Decide(40, 1, 1, 0));
    }

    private static Battery Sized(double kwh) =>
        new()
        {
            CapacityKwh = kwh,
            MaxChargeKw = kwh / 2,
            MaxDischargeKw = kwh / 2,
        };

    private static PlanRequest Request(Setup setup) =>
        setup.Request with
        {
            State = setup.Request.State with
            {
                Socs = new([.. setup.Site.Batteries.Select(battery => (battery.Key, setup.Soc))]),
            },
        };

    private static IReadOnlyList<Step> Plan(Setup setup) => Setup.Steps(Request(setup));
}
