using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Tests;

public sealed class PilotTests
{
    private static readonly Site House = ExampleSites.FamilyHouse with { Battery = null };
    private static readonly GridSignal Block = new("b", SignalKind.Block, At(0), At(60));

    private Pilot pilot = new(House, lastDisinfection: Day.Start);

    [Fact]
    public void Keeps_running_through_a_passing_cloud()
    {
        Cycle(0, Heating(3), running: true);
        var early = Cycle(5, Heating(0), running: true);

        Assert.Equal(
            (Reason.CompressorTiming, 2.79, At(20)),
            (early.Reason, Math.Round(early.Command.HeatPump.HeatKw!.Value, 2), early.Until)
        );
        Assert.Equal(0, Cycle(20, Heating(0), running: true).Command.HeatPump.ElectricKw);
    }

    [Fact]
    public void Lets_the_compressor_rest_before_it_starts_again()
    {
        Cycle(0, Heating(3), running: true);
        Cycle(30, Heating(0));

        Assert.Equal(0, Cycle(39, Heating(3)).Command.HeatPump.HeatKw);
        Assert.Equal(3, Cycle(40, Heating(3)).Command.HeatPump.HeatKw);
    }

    [Fact]
    public void A_block_outranks_the_minimum_run_and_holds_without_a_plan()
    {
        var planned = Cycle(0, Heating(3), running: true, signals: [Block]);
        var alone = Cycle(1, null, signals: [Block]);

        Assert.Equal((SgReady.Blocked, 0), (planned.Command.HeatPump.SgReady, planned.Command.HeatPump.ElectricKw));
        Assert.Equal((ControlMode.Fallback, Reason.OperatorBlock), (alone.Mode, alone.Reason));
        Assert.Equal(Reason.GentleReturn, Cycle(60, null, signals: [Block]).Reason);
        Assert.Equal(Command.HandsOff, Cycle(80, null, signals: [Block]).Command);
    }

    [Theory]
    [InlineData(2, null)]
    [InlineData(-2, "sign: -1")]
    [InlineData(0.002, "Check its unit")]
    public void Doubts_a_battery_power_that_does_not_fit_the_charge(double readKw, string? doubt)
    {
        // 2 kW fill 8 kWh by a quarter each hour.
        pilot = new Pilot(ExampleSites.FamilyHouse);
        for (var minute = 0; minute < 60; minute++)
        {
            pilot.Observe(
                Readings(minute, 21) with
                {
                    BatteryKw = readKw,
                    Soc = Math.Round(0.2 + (minute / 240.0), 2),
                },
                null
            );
        }

        Assert.Matches(doubt ?? "^$", pilot.BatteryDoubt ?? "");
    }

    [Fact]
    public void Lets_go_of_a_plan_that_is_six_hours_old()
    {
        Assert.Equal(ControlMode.Mpc, Cycle(359, Heating(3)).Mode);
        Assert.Equal(Command.HandsOff, Cycle(361, Heating(3)).Command);
    }

    [Fact]
    public void Stands_by_a_start_that_the_compressor_has_not_shown_yet()
    {
        Cycle(0, Heating(3));

        Assert.True(Cycle(1, Heating(0)).Command.HeatPump.HeatKw > 0);
        Assert.Equal(At(22), Cycle(2, Heating(0), running: true).Until);
    }

    [Theory]
    [InlineData(21, false)]
    [InlineData(20, true)]
    public void A_disinfection_does_not_shut_a_cold_room_out(double roomC, bool floorOpen)
    {
        pilot = new Pilot(House, lastDisinfection: Day.Start - Duration.FromDays(7));
        var cycle = Cycle(0, Heating(3), roomC: roomC);

        Assert.Equal((Reason.Disinfection, floorOpen), (cycle.Reason, cycle.Command.HeatPump.FlowC is not null));
    }

    [Fact]
    public void Plans_higher_in_a_house_that_keeps_sagging_and_not_after_a_raised_setpoint()
    {
        double MarginAfterADay(double roomC)
        {
            pilot = new Pilot(House);
            for (var minute = 0; minute < 1440; minute += 15)
            {
                Cycle(minute, Heating(2.3, minute), roomC: roomC);
            }

            return pilot.State!.Zones[0].MarginK;
        }

        Assert.InRange(MarginAfterADay(20.8), 0.05, 0.15);
        Assert.Equal((0, 0), (MarginAfterADay(21.2), MarginAfterADay(19)));
    }

    [Fact]
    public void Frost_outranks_a_block()
    {
        var cycle = Cycle(0, Heating(0), roomC: 5, signals: [Block]);

        Assert.Equal((Reason.FrostProtection, HeatPumpCommand.HandsOff), (cycle.Reason, cycle.Command.HeatPump));
    }

    [Fact]
    public void Bridges_a_lost_room_sensor_for_six_hours_and_then_lets_go()
    {
        Cycle(0, Heating(3));
        var modes = Enumerable
            .Range(1, 7)
            .Select(hour => Cycle(60 * hour, Heating(3, 60 * hour), roomC: null))
            .ToList();

        Assert.All(modes[..6], cycle => Assert.Equal(ControlMode.Mpc, cycle.Mode));
        Assert.Equal((Reason.RoomSensorMissing, Command.HandsOff), (modes[6].Reason, modes[6].Command));
        Assert.Equal(ControlMode.Mpc, Cycle(421, Heating(3, 421)).Mode);
    }

    [Fact]
    public void Heats_the_tank_when_its_disinfection_is_due_and_gives_up_for_the_day_if_it_cannot()
    {
        pilot = new Pilot(House, lastDisinfection: At(60) - Duration.FromDays(7));

        Assert.Equal(
            (Reason.Disinfection, 60),
            (Cycle(0, Heating(3)).Reason, Cycle(1, Heating(3)).Command.HeatPump.TankC)
        );
        Cycle(120, Heating(3));
        Assert.Equal(Reason.Plan, Cycle(241, Heating(3)).Reason);
    }

    [Fact]
    public void Holds_an_SG_Ready_state_for_ten_minutes()
    {
        pilot = new Pilot(
            House with
            {
                HeatPump = House.HeatPump with { Control = HeatPumpControl.SgReady },
            },
            Day.Start
        );
        Assert.Equal(SgReady.Raised, Cycle(0, Heating(5), roomC: 19).Command.HeatPump.SgReady);

        Assert.Equal(SgReady.Raised, Cycle(9, Heating(0), roomC: 19).Command.HeatPump.SgReady);
        Assert.Equal(SgReady.Normal, Cycle(10, Heating(0), roomC: 19).Command.HeatPump.SgReady);
    }

    [Fact]
    public void Raises_the_flow_when_less_heat_arrives_than_it_asked_for()
    {
        pilot = new Pilot(
            House with
            {
                HeatPump = House.HeatPump with { Control = HeatPumpControl.FlowTemperature },
            },
            Day.Start
        );
        var heatKw = 0.0;
        for (var minute = 0; minute < 600; minute += 5)
        {
            // A floor whose pipes pass 800 W/K, where the site file says 1200.
            var flowC = Cycle(minute, Heating(4, minute), heatKw: heatKw).Command.HeatPump.FlowC!.Value;
            heatKw = 0.8 * (flowC - Zone.FlowApproachK - pilot.State!.Zones[0].Temperatures.SlabC);
        }

        Assert.Equal(4, heatKw, 0.05);
    }

    [Theory]
    [InlineData(1.0, 4, 1.2, 4.8)]
    [InlineData(1.0, 4, 0.5, 2.79)]
    [InlineData(1.0, 4, 0.1, 0)]
    [InlineData(0.0, 4, 0.1, 4)]
    public void Follows_the_real_surplus_where_the_plan_counts_on_it(
        double plannedPvKw,
        double plannedKw,
        double pvKw,
        double heatKw
    )
    {
        var plan = Heating(plannedKw);
        plan = plan with { Steps = [plan.Steps[0] with { PvKw = plannedPvKw, ImportPrice = 0.3 }] };
        pilot.Observe(Readings(0, 22), plan);
        pilot.Observe(Readings(1, 22) with { PvKw = pvKw, HouseholdKw = 0 }, plan);

        Assert.Equal(heatKw, pilot.Decide(plan, Wishes.None, []).Command.HeatPump.HeatKw!.Value, 1e-9);
    }

    [Fact]
    public void Notices_when_two_hours_of_asking_bring_no_heat()
    {
        bool MissingAt(int minute, double heatKw)
        {
            Cycle(minute, Heating(3), heatKw: heatKw);
            return pilot.HeatIsMissing;
        }

        Assert.Equal(
            [false, false, true, false],
            [MissingAt(0, 0), MissingAt(60, 0), MissingAt(120, 0), MissingAt(125, 3)]
        );
    }

    [Fact]
    public void Finds_the_slab_and_a_loss_that_the_model_lacks()
    {
        // Steady at 21 °C on 3.3 kW with 3 °C outside: the model explains 2.3 kW, and the slab is 3.3 / 0.91 K warmer.
        for (var minute = 0; minute < 10 * 24 * 60; minute += 15)
        {
            Cycle(minute, null, heatKw: 3.3);
        }

        Assert.Equal(-1, pilot.State!.Zones[0].UnexplainedGainKw, 0.01);
        Assert.Equal(21 + (3.3 / 0.91), pilot.State.Zones[0].Temperatures.SlabC, 0.02);
    }

    [Fact]
    public void A_mixed_tank_is_never_taken_for_a_layered_one()
    {
        var (tank, tankC) = (House.HotWater!, 50.0);
        for (var minute = 0; minute < 5 * 1440; minute++)
        {
            var (heatKw, drawKw) = (minute % 720 is >= 60 and < 120 ? 4.8 : 0, minute % 720 < 15 ? 16 : 0);
            tankC = tank.Advance(tankC, heatKw - drawKw, 1.0 / 60);
            pilot.Observe(
                Readings(minute, 21) with
                {
                    TankC = Math.Round(tankC, 1),
                    HeatKw = 0,
                    HotWaterKw = heatKw,
                },
                null
            );

            Assert.Equal((Math.Round(tankC, 1), 0), (pilot.State!.TankC, pilot.State.TankSlackK));
        }
    }

    [Fact]
    public void Infers_a_draw_from_the_tanks_heat_balance()
    {
        pilot.Observe(Readings(0, 21) with { TankC = 50, HeatKw = 0 }, null);
        var sample = pilot.Observe(
            Readings(15, 21) with
            {
                TankC = 48,
                HeatKw = 0,
                GridKw = 1.5,
                PvKw = 0.5,
                HeatPumpKw = 1.2,
            },
            null
        );

        // 2 K of 400 l in a quarter of an hour, less the standing loss of 2.5 W/K × 29 K.
        Assert.Equal((2 * 0.4652 * 4) - 0.0725, sample!.HotWaterDrawKw!.Value, 0.001);
        Assert.Equal(0.8, sample.HouseholdKw!.Value, 1e-9);
    }

    private static Instant At(int minute) => Day.Start + Duration.FromMinutes(minute);

    private static Readings Readings(int minute, double? roomC) =>
        new(At(minute))
        {
            OutdoorC = 3,
            TankC = 50,
            Zones = [new("house", new ZoneReadings(roomC))],
        };

    private static Plan Heating(double kw, int madeAt = 0) =>
        new()
        {
            Status = PlanStatus.Optimal,
            Steps =
            [
                new Step
                {
                    Time = At(madeAt),
                    Minutes = 1440,
                    OutdoorC = 3,
                    Zones = [new(21, 23, kw, 0)],
                    HeatKw = kw,
                    HeatPumpKw = kw / 4,
                },
            ],
            MarginalPrices = [0.3],
        };

    private ControlCycle Cycle(
        int minute,
        Plan? plan,
        bool running = false,
        double? roomC = 21,
        double? heatKw = null,
        GridSignal[]? signals = null
    )
    {
        pilot.Observe(Readings(minute, roomC) with { CompressorRunning = running, HeatKw = heatKw }, plan);
        return pilot.Decide(plan, Wishes.None, signals ?? []);
    }
}
