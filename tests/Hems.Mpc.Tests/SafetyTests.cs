using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc.Tests;

/// <summary>The floor, the limits and the priorities, with readings that the test sets.</summary>
public sealed class SafetyTests
{
    /// <summary>Without learning, the compressor has its rated heat in any weather, and is asked for no more.</summary>
    private static readonly Site House = ExampleSites.FamilyHouse with { Battery = null, Pv = [], Control = new() };
    private static readonly GridSignal Block = new("b", SignalKind.Block, Day.Start, Day.At(2));

    private static readonly Site ByRelays = House with
    {
        HeatPump = House.HeatPump with { Control = HeatPumpControl.SgReady },
    };

    private static readonly Readings Usual = new(Day.Start) { OutdoorC = 0, TankC = 50 };

    [Theory]
    [InlineData(null, 21, 15.9, true)]
    [InlineData(null, 21, 16.1, false)]
    [InlineData(18.0, 21, 17.9, true)]
    [InlineData(null, 12, 11.5, false)]
    [InlineData(null, 12, 10.9, true)]
    [InlineData(16.0, 12, 15.9, true)]
    [InlineData(null, 5, 7.9, true)]
    public void The_floor_outranks_a_block_and_gives_way_to_a_setback_unless_it_is_set(
        double? protectC,
        double setpointC,
        double roomC,
        bool protects
    )
    {
        var pilot = new Pilot(House with { Control = House.Control with { ProtectC = protectC } });
        pilot.Observe(Room(roomC), null);

        var cycle = pilot.Decide(null, Wishes.None with { SetpointsC = [new("house", setpointC)] }, [Block]);

        Assert.Equal(protects ? SgReady.Normal : SgReady.Blocked, cycle.Command.HeatPump.SgReady);
        Assert.Equal(
            protects ? [FindingKind.ColdRoom, FindingKind.SignalOverruled] : [],
            pilot.Findings().Select(finding => finding.Kind)
        );
    }

    [Fact]
    public void Under_the_floor_the_heat_pump_gets_no_limit_but_the_battery_keeps_to_the_operators()
    {
        var pilot = new Pilot(ExampleSites.FamilyHouse);
        GridSignal[] signals = [Limit(4.2), new("f", SignalKind.Force, Day.Start, Day.At(1))];

        var cycle = Decide(pilot, Room(14) with { HeatPumpKw = 6, Soc = 0.5 }, Planned(9), signals);

        Assert.Equal((Reason.FrostProtection, HeatPumpCommand.HandsOff), (cycle.Reason, cycle.Command.HeatPump));
        Assert.NotEqual(BatteryMode.Charge, cycle.Command.Battery.Mode);
    }

    [Fact]
    public void Plans_stay_above_a_floor_that_is_set()
    {
        var site = House with { Control = House.Control with { ProtectC = 18 } };
        var request = (new Setup { Site = site, RoomC = 19, SlabC = 19, OutdoorC = -5 }).Request;

        var steps = Setup.Steps(request with { Wishes = Wishes.None with { AwayUntil = Day.At(100) } });

        Assert.InRange(steps.Min(step => step.Zones[0].RoomC), 18, 19);
    }

    [Fact]
    public void A_room_that_stays_cold_takes_the_limit_off_and_raises_an_alarm()
    {
        var pilot = new Pilot(House);
        ControlCycle At(int minute) => Decide(pilot, Room(20 - (minute / 300.0), minute), Planned(9, minute));

        var cycles = Enumerable.Range(0, 120).Select(At).ToList();

        Assert.InRange(cycles[0].Command.HeatPump.ElectricKw!.Value, 2, 3);
        Assert.All(cycles[40..], cycle => Assert.Equal((Reason.ColdRoom, Command.HandsOff), (cycle.Reason, cycle.Command)));
        Assert.Equal(FindingKind.ColdRoom, Assert.Single(pilot.Findings()).Kind);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_unit_that_does_not_heat_by_itself_gets_orders_again_if_it_follows_them(bool follows)
    {
        var (pilot, heatKw, cycles) = (new Pilot(House), 0.0, new List<ControlCycle>());
        for (var minute = 0; minute < 300; minute++)
        {
            cycles.Add(Decide(pilot, Room(15 - (minute / 300.0), minute) with { HeatKw = heatKw }, Planned(9, minute)));
            heatKw = follows ? cycles[^1].Command.HeatPump.HeatKw ?? 0 : 0;
        }

        Assert.Equal((null, 9.3), (cycles[20].Command.HeatPump.HeatKw, cycles[25].Command.HeatPump.HeatKw));
        Assert.Equal(follows, cycles[80].Mode == ControlMode.Mpc);
        Assert.Equal(follows, pilot.Findings().Any(finding => finding.Kind == FindingKind.OwnControl));
    }

    [Fact]
    public void A_room_on_its_way_up_to_a_raised_setpoint_is_no_fault()
    {
        var (pilot, warmer) = (new Pilot(House), Wishes.None with { SetpointsC = [new("house", 24)] });
        for (var minute = 0; minute < 300; minute++)
        {
            var plan = Planned(9, minute);
            pilot.Observe(Room(21 + (minute / 200.0), minute) with { HeatKw = 9 }, plan);

            Assert.Equal(ControlMode.Mpc, pilot.Decide(plan, warmer, []).Mode);
        }

        Assert.Empty(pilot.Findings());
    }

    [Fact]
    public void A_cold_room_comes_before_hot_water_that_can_wait()
    {
        var request = (new Setup { Site = House, RoomC = 21, SlabC = 24, TankC = 52, OutdoorC = -3 }).Request;
        request = request with
        {
            State = request.State with { LastDisinfection = Day.Start - Duration.FromDays(5.1) },
            Wishes = Wishes.None with { SetpointsC = [new("house", 24)] },
        };

        var firstHour = Setup.Steps(request).During(0, 1).ToList();

        Assert.All(firstHour, step => Assert.Equal((9.3, 0), (Math.Round(step.HeatKw, 1), step.HotWaterKw)));
    }

    [Theory]
    [InlineData(19, 50, 2, 6)]
    [InlineData(21.5, 35, 2, 6)]
    [InlineData(21.5, 50, 24, 24)]
    public void A_limit_that_stops_the_heat_pump_gets_the_time_of_blocks_while_heat_is_needed(
        double roomC,
        double tankC,
        double longestHours,
        double dayHours
    )
    {
        var pilot = new Pilot(ByRelays with { HeatPump = ByRelays.HeatPump with { ConnectionKw = 9 } });
        var stopped = Enumerable
            .Range(0, 24 * 12)
            .Select(i => Decide(pilot, Room(roomC, 5 * i) with { TankC = tankC }, null, Limit(4.2)))
            .Select(cycle => cycle.Command.HeatPump.SgReady == SgReady.Blocked ? 'x' : ' ');

        var spells = string.Concat(stopped).Split(' ', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal((longestHours, dayHours), (spells.Max(each => each.Length) / 12.0, spells.Sum(each => each.Length) / 12.0));
        Assert.Equal(dayHours < 24, pilot.Findings().Any(finding => finding.Kind == FindingKind.SignalOverruled));
    }

    [Theory]
    [InlineData(1.5, SgReady.Blocked)]
    [InlineData(6, SgReady.Normal)]
    public void A_unit_without_meter_or_rating_is_judged_by_its_output(double limitKw, SgReady state) =>
        Assert.Equal(state, Decide(new Pilot(ByRelays), Room(21), null, Limit(limitKw)).Command.HeatPump.SgReady);

    [Theory]
    [InlineData(0.4, 0.1, BatteryMode.Charge, 5.6, 3)]
    [InlineData(4.4, 0.1, BatteryMode.Charge, 1.6, 3)]
    [InlineData(7.4, 0.5, BatteryMode.Auto, 0, 3)]
    [InlineData(7.4, 0.05, BatteryMode.Auto, 0, 1.6)]
    public void The_connections_limit_holds_between_plans(
        double householdKw,
        double soc,
        BatteryMode mode,
        double chargeKw,
        double pumpKw
    )
    {
        var battery = new Battery { CapacityKwh = 15, MaxChargeKw = 7.5, MaxDischargeKw = 7.5, GridCharging = true };
        var site = House with { Battery = battery, Grid = new GridConnection { MaxImportKw = 9 } };
        var plan = Planned(9);
        plan = plan with { Steps = [plan.Steps[0] with { HouseholdKw = 0.4, BatteryKw = 5.61, Soc = 0.9 }] };
        var readings = Room(21) with { HeatPumpKw = 3, BatteryKw = 5.6, GridKw = householdKw + 8.6, Soc = soc };

        var command = Decide(new Pilot(site), readings, plan).Command;

        Assert.Equal(mode, command.Battery.Mode);
        Assert.InRange(command.Battery.PowerKw, chargeKw - 0.11, chargeKw + 1e-9);
        Assert.InRange(command.HeatPump.ElectricKw!.Value, pumpKw - 0.11, pumpKw + 1e-9);
    }

    [Fact]
    public void An_overload_that_no_fuse_would_bear_is_put_down_to_the_meter()
    {
        var pilot = new Pilot(House);
        ControlCycle At(int minute) =>
            Decide(pilot, Room(21 + (minute % 2 / 10.0), minute) with { HouseholdKw = 400 }, Planned(4, minute));

        var cycles = Enumerable.Range(0, 70).Select(At).ToList();

        Assert.Equal((Reason.ConnectionLimit, 0), (cycles[30].Reason, cycles[30].Command.HeatPump.HeatKw));
        Assert.True(cycles[^1].Command.HeatPump is { HeatKw: >= 4, LimitKw: null });
        Assert.Equal("grid power", Assert.Single(pilot.Findings()).Part);
    }

    [Theory]
    [InlineData(11, true)]
    [InlineData(4, false)]
    public void A_load_that_breaks_a_limit_by_itself_is_named(double carKw, bool named)
    {
        var pilot = new Pilot(ByRelays with { OtherLoads = [new("car")] });
        for (var minute = 0; minute < 3; minute++)
        {
            Decide(pilot, Room(21, minute) with { OtherLoadsKw = [new("car", carKw)] }, null, Limit(7.56));
        }

        Assert.Equal(named ? ["car"] : [], pilot.Findings().Select(finding => finding.Part));
    }

    [Theory]
    [InlineData(4, null, 4.2)]
    [InlineData(4.2, null, 4.2)]
    [InlineData(5, null, 7.56)]
    [InlineData(5, 3.5, 4.2)]
    public void Only_devices_of_over_4_2_kW_add_to_the_minimum(double chargeKw, double? connectionKw, double minimumKw)
    {
        var site = House with
        {
            Battery = ExampleSites.FamilyHouse.Battery! with { MaxChargeKw = chargeKw },
            HeatPump = House.HeatPump with { ConnectionKw = connectionKw },
        };

        Assert.Equal(minimumKw, Section14a.MinimumKw(site), 9);
    }

    [Fact]
    public void A_battery_that_takes_no_commands_is_planned_as_it_behaves_alone()
    {
        var battery = ExampleSites.FamilyHouse.Battery! with { GridCharging = false };
        var setup = new Setup { Soc = 0.5, Import = hour => hour < 17 ? 0.1 : 0.6 };
        double SocAtEight(Battery planned) =>
            (setup with { Site = House with { Battery = planned } }).Steps().During(7, 8).Last().Soc!.Value;

        // It is worth holding until the evening. Alone, it serves 0.4 kW or more at once, and has 3.6 kWh to give.
        Assert.InRange(SocAtEight(battery), 0.45, 0.5);
        Assert.InRange(SocAtEight(battery with { Lacks = [BatteryMode.Hold] }), 0.05, 0.1);
    }

    [Theory]
    [InlineData(2, 9, false)]
    [InlineData(2, 11, true)]
    [InlineData(0.1, 30, false)]
    public void A_unit_that_runs_on_through_a_block_is_named(double heatPumpKw, int minutes, bool isNamed)
    {
        var pilot = new Pilot(House);
        for (var minute = 0; minute <= minutes; minute++)
        {
            Decide(pilot, Room(21, minute) with { HeatPumpKw = heatPumpKw }, null, Block);
        }

        Assert.Equal(isNamed, pilot.Findings().Any(finding => finding.Kind == FindingKind.BlockNotKept));
    }

    private static GridSignal Limit(double kw) => new("l", SignalKind.ImportLimit, Day.Start, Day.At(48)) { LimitKw = kw };

    private static Readings Room(double roomC, int minute = 0) =>
        Usual with
        {
            Time = Day.Start + Duration.FromMinutes(minute),
            Zones = [new("house", new ZoneReadings(roomC))],
        };

    private static Plan Planned(double heatKw, int minute = 0) =>
        new()
        {
            Status = PlanStatus.Optimal,
            Steps =
            [
                new Step
                {
                    Time = Day.Start + Duration.FromMinutes(minute - 5),
                    Minutes = 60,
                    OutdoorC = 0,
                    Zones = [new(21, 23, heatKw, 0)],
                    HeatKw = heatKw,
                    HeatPumpKw = heatKw / 3,
                },
            ],
            MarginalPrices = [0.3],
        };

    private static ControlCycle Decide(Pilot pilot, Readings readings, Plan? plan, params GridSignal[] signals)
    {
        pilot.Observe(readings, plan);
        return pilot.Decide(plan, Wishes.None, signals);
    }
}
