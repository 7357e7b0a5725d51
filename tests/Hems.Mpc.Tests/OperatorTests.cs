using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using NodaTime;

namespace Hems.Mpc.Tests;

/// <summary>Each home plans 9 kW of heat from 3 kW, and to charge its battery with 4 kW.</summary>
public sealed class OperatorTests
{
    private static readonly Site House = ExampleSites.FamilyHouse;

    private static readonly Readings Busy = new(Day.Start)
    {
        OutdoorC = 3,
        TankC = 50,
        Soc = 0.5,
        HouseholdKw = 2,
        PvKw = 0,
        Zones = [new("house", new ZoneReadings(21))],
    };

    private static readonly Plan FullLoad = new()
    {
        Status = PlanStatus.Optimal,
        Steps =
        [
            new Step
            {
                Time = Day.Start,
                Minutes = 1440,
                OutdoorC = 3,
                Zones = [new(21, 23, 9, 0)],
                HeatKw = 9,
                HeatPumpKw = 3,
                HouseholdKw = 2,
                BatteryKw = 4,
                Soc = 0.9,
            },
        ],
        MarginalPrices = [0.3],
    };

    [Theory]
    [InlineData(1, 0, 4.2)]
    [InlineData(2, 0, 7.56)]
    [InlineData(3, 11, 10.5)]
    [InlineData(5, 14, 16.52)]
    [InlineData(12, 0, 24.99)]
    public void The_shared_minimum_follows_the_regulator(int devices, double connectionKw, double expectedKw) =>
        Assert.Equal(expectedKw, Section14a.MinimumKw(devices, connectionKw), 9);

    [Theory]
    [InlineData(LimitScope.Controllable, 0, 1.2)]
    [InlineData(LimitScope.Controllable, 3.5, 2.7)]
    [InlineData(LimitScope.Site, 2.5, 1.7)]
    public void The_battery_charges_with_what_the_heat_pump_leaves(LimitScope scope, double pvKw, double expectedKw)
    {
        var cycle = Decide(new Pilot(House), Busy with { PvKw = pvKw }, FullLoad, Limit(4.2, scope), Limit(9, scope));

        Assert.Equal(
            (Reason.OperatorLimit, 3, BatteryMode.Charge),
            (cycle.Reason, cycle.Command.HeatPump.ElectricKw, cycle.Command.Battery.Mode)
        );
        Assert.InRange(cycle.Command.Battery.PowerKw, expectedKw - 0.11, expectedKw);
    }

    [Fact]
    public void Under_a_site_limit_the_battery_carries_the_heat_pump_until_it_is_empty()
    {
        var carried = Decide(new Pilot(House), Busy, FullLoad, Limit(3.5, LimitScope.Site)).Command;
        var empty = Decide(new Pilot(House), Busy with { Soc = 0.05 }, FullLoad, Limit(3.5, LimitScope.Site)).Command;

        Assert.Equal((3, BatteryMode.Auto), (carried.HeatPump.ElectricKw, carried.Battery.Mode));
        Assert.InRange(empty.HeatPump.ElectricKw!.Value, 1.39, 1.5);
    }

    [Fact]
    public void A_car_takes_from_the_budget_and_not_from_the_battery()
    {
        var car = new OtherLoad("car", HoldsBattery: true);
        var site = House with { OtherLoads = [car] };
        var readings = ReadingNames.Assemble(site, Day.Start, name => name switch
            {
                "car.load_kw" => 5.5,
                "house.room_c" => 21,
                "grid_kw" => 7.5,
                "soc" => 0.5,
                "pv_kw" or "battery_kw" or "heat_pump_kw" => 0,
                _ => null,
            });

        var command = Decide(new Pilot(site), readings, FullLoad, Limit(7.56)).Command;

        Assert.Equal((2, 7.56), (readings.HouseholdLoadKw(site), Math.Round(Section14a.MinimumKw(site), 9)));
        Assert.InRange(command.HeatPump.ElectricKw!.Value, 1.9, 2.06);
        Assert.True(command.Battery is { Mode: BatteryMode.Hold } or { Mode: BatteryMode.Charge, PowerKw: < 0.1 });
    }

    [Fact]
    public void A_limit_holds_without_a_plan_and_stops_a_unit_that_stays_above_it()
    {
        var pilot = new Pilot(House with { Battery = null });
        HeatPumpCommand At(int minute) =>
            Decide(
                pilot,
                Busy with
                {
                    Time = Day.At(minute / 60.0),
                    HeatPumpKw = 6,
                },
                null,
                Limit(4.25)
            ).Command.HeatPump;

        Assert.Equal(new HeatPumpCommand(SgReady.Normal) { LimitKw = 4.2 }, At(0));
        Assert.Equal([SgReady.Normal, SgReady.Blocked], new[] { At(1).SgReady, At(2).SgReady });
    }

    [Fact]
    public void Force_fills_the_tank_and_the_battery_but_no_store_that_is_full()
    {
        var force = new GridSignal("f", SignalKind.Force, Day.Start, Day.At(1));
        var idle = FullLoad with { Steps = [FullLoad.Steps[0] with { HeatKw = 0, HeatPumpKw = 0, BatteryKw = 0 }] };
        var room = Decide(new Pilot(House), Busy, idle, force).Command;
        var full = Decide(
            new Pilot(House),
            Busy with
            {
                TankC = 60,
                Soc = 1,
                Zones = [new("house", new ZoneReadings(23.5))],
            },
            idle,
            force
        ).Command;

        Assert.Equal(
            (SgReady.Forced, 9.3, new BatteryCommand(BatteryMode.Charge, 4)),
            (room.HeatPump.SgReady, room.HeatPump.HotWaterKw, room.Battery)
        );
        Assert.Equal((0, BatteryMode.Hold), (full.HeatPump.ElectricKw, full.Battery.Mode));
    }

    [Fact]
    public void A_street_returns_from_a_block_without_a_step()
    {
        var block = new GridSignal("b", SignalKind.Block, Day.Start, Day.At(1));
        var homes = Enumerable
            .Range(1, 20)
            .Select(seed => new Pilot(House with { Battery = null }) { Seed = seed * 7919 })
            .ToList();

        var sumKw = Enumerable
            .Range(59, 23)
            .Select(minute =>
                homes.Sum(home =>
                    Decide(
                        home,
                        Busy with
                        {
                            Time = Day.At(minute / 60.0),
                        },
                        FullLoad,
                        block
                    ).Command.HeatPump.ElectricKw!.Value
                )
            )
            .ToList();

        Assert.Equal((0, 0, 60), (sumKw[0], sumKw[1], Math.Round(sumKw[^1], 6)));
        Assert.InRange(sumKw.Zip(sumKw.Skip(1), (before, after) => after - before).Max(), 0, 0.2 * 60);
    }

    [Fact]
    public void A_burst_of_the_household_is_made_up_within_its_quarter_hour()
    {
        var site = House with { Tariff = House.Tariff with { ImportPeak = new PeakCharge(8, FreeKw: 4) } };
        var plan = FullLoad with { Steps = [FullLoad.Steps[0] with { HouseholdKw = 0.4, BatteryKw = 0.5 }] };
        var (pilot, readings, kwh) = (
            new Pilot(site),
            Busy with
            {
                HouseholdKw = 0.4,
                HeatPumpKw = 0,
                BatteryKw = 0,
                GridKw = 0.4,
            },
            0.0
        );
        for (var minute = 0; minute < 15; minute++)
        {
            var command = Decide(pilot, readings, plan).Command;
            var (householdKw, pumpKw) = (minute is >= 2 and < 8 ? 7 : 0.4, command.HeatPump.ElectricKw!.Value);
            var batteryKw = command.Battery.Mode switch
            {
                BatteryMode.Charge => command.Battery.PowerKw,
                BatteryMode.Discharge => -command.Battery.PowerKw,
                BatteryMode.Hold => 0,
                _ => -Math.Min(4, householdKw + pumpKw),
            };
            readings = readings with
            {
                Time = readings.Time + Duration.FromMinutes(1),
                HouseholdKw = householdKw,
                HeatPumpKw = pumpKw,
                BatteryKw = batteryKw,
                GridKw = householdKw + pumpKw + batteryKw,
            };
            kwh += readings.GridKw!.Value / 60;
        }

        // Following the plan would give 6.5 kW.
        Assert.InRange(kwh * 4, 3, 4);
    }

    private static GridSignal Limit(double kw, LimitScope scope = LimitScope.Controllable) =>
        new($"{kw}", SignalKind.ImportLimit, Day.Start, Day.At(1)) { LimitKw = kw, Scope = scope };

    private static ControlCycle Decide(Pilot pilot, Readings readings, Plan? plan, params GridSignal[] signals)
    {
        pilot.Observe(readings, plan);
        return pilot.Decide(plan, Wishes.None, signals);
    }
}
