using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Series;
using Hems.Model.Tariffs;
using Hems.Mpc.Safety;
using Hems.Simulation.Tests.Faults;
using NodaTime;

namespace Hems.Simulation.Tests;

/// <summary>The family house without PV and at a fixed price, beside the same house on its own heating curve.</summary>
public sealed class ColdHomeTests
{
    [Theory]
    [InlineData(0, 0.1, true, 16)]
    [InlineData(0, 0.1, false, 16)]
    [InlineData(30, 0.1, false, 8)]
    [InlineData(30, 0.5, false, 24)]
    public void A_stuck_sensor_is_doubted_within_hours(int fromHour, double stepK, bool hasFlowSensor, int hours)
    {
        var week = Steady(-5, days: 3) with
        {
            Lies = [Lie.StuckRoom(Day.At(fromHour), 21.4)],
            SensorStepK = stepK,
            HasFlowSensor = hasFlowSensor,
        };
        Reason? last = null;

        var result = Comparison.Of(week, minute => last = minute.Cycle.Reason);

        var (alarm, since) = result.Alarms.MinBy(each => each.Value);
        Assert.Equal((FindingKind.RoomSensor, "house.room_c", Reason.RoomDoubted), (alarm.Kind, alarm.Part, last));
        Assert.InRange((since - Day.At(fromHour)).TotalHours, 0, hours);
        Assert.InRange(result.ColderK, 0, Comparison.PromiseK);
    }

    [Fact]
    public void A_sensor_that_moves_again_is_trusted_again()
    {
        var lie = Lie.OfRoom("", "", Day.At(12), (roomC, hours) => hours < 18 ? 21.4 : roomC);
        var reasons = new List<Reason>();

        Comparison.Of(Steady(-5, days: 2) with { Lies = [lie] }, minute => reasons.Add(minute.Cycle.Reason));

        Assert.Equal(Reason.RoomDoubted, reasons[29 * 60]);
        Assert.DoesNotContain(Reason.RoomDoubted, reasons[(33 * 60)..]);
    }

    [Theory]
    [InlineData(-5, 0.5)]
    [InlineData(5, 0.5)]
    [InlineData(19, 0.5)]
    [InlineData(5, 0.1)]
    public void A_quiet_sensor_in_a_steady_room_is_no_fault(double outdoorC, double stepK) =>
        Assert.Empty(Comparison.Of(Steady(outdoorC, days: 5) with { SensorStepK = stepK }).Alarms);

    [Theory]
    [InlineData(2, 0, true, Comparison.PromiseK)]
    [InlineData(2, 0, false, Comparison.PromiseK)]
    [InlineData(0, 0.5, true, Comparison.PromiseK)]
    [InlineData(0, 2, true, Comparison.PromiseK)]
    [InlineData(0, 4, false, 1.5)] // The heat balance alone finds a drift later.
    public void A_sensor_that_jumps_or_drifts_is_doubted(double jumpK, double kPerDay, bool hasFlowSensor, double mostK)
    {
        var lie = jumpK > 0 ? Lie.JumpingRoom(Day.At(40), jumpK) : Lie.DriftingRoom(Day.At(40), kPerDay);

        var result = Comparison.Of(Steady(-2, days: 5) with { Lies = [lie], HasFlowSensor = hasFlowSensor });

        Assert.Contains(result.Alarms, alarm => alarm.Key.Kind == FindingKind.RoomSensor && alarm.Value > Day.At(40));
        Assert.InRange(result.ColderK, 0, mostK);
    }

    [Fact]
    public void A_drift_that_keeps_the_heating_off_for_days_is_doubted()
    {
        var week = Steady(2, days: 7) with { Lies = [Lie.DriftingRoom(Day.At(40), 3)], HasFlowSensor = false };
        var site = week.Scenario.Site;
        var heavy = site with { Zones = [site.Zones[0] with { LossWPerK = 0.6 * site.Zones[0].LossWPerK }] };

        var result = Comparison.Of(week with { Scenario = week.Scenario with { Site = heavy } });

        Assert.Contains(result.Alarms, alarm => alarm.Key.Kind == FindingKind.RoomSensor && alarm.Value > Day.At(40));
    }

    [Fact]
    public void Air_that_leads_the_mass_in_strong_sun_is_no_fault()
    {
        // Windows that take in more than the house loses, and a room that shows 4 K of it at once.
        var week = Steady(0, days: 3);
        var (site, zone) = (week.Scenario.Site, week.Scenario.Site.Zones[0]);
        var glazed = zone with { Windows = [zone.Windows[0] with { AreaM2 = 50, AzimuthDeg = 180 }] };
        var weather = week.Scenario.Recording.Weather with { GhiWM2 = Day.Series(hour => 450 * Day.Light(hour), 20) };
        var scenario = week.Scenario with { Site = site with { Zones = [glazed] }, Recording = new Recording(weather) };
        var lead = Lie.OfRoom(
            "",
            "",
            Day.Start,
            (roomC, hours) => roomC + (4 * Math.Max(0, Math.Sin((hours - 6) * Math.PI / 12)))
        );

        var result = Comparison.Of(week with { Scenario = scenario, Lies = [lead], HasFlowSensor = false });

        Assert.Empty(result.Alarms);
    }

    [Fact]
    public void A_heat_meter_that_runs_backwards_is_left_out_until_it_is_mended()
    {
        Readings Reversed(Readings readings) =>
            readings.Time >= Day.At(24) && readings.Time < Day.At(48)
                ? readings with
                {
                    HeatKw = -readings.HeatKw,
                    HotWaterKw = -readings.HotWaterKw,
                }
                : readings;
        var minutes = new List<bool>();

        var result = Comparison.Of(
            Steady(-2, days: 3) with
            {
                Lies = [new Lie("", "", Reversed)],
            },
            minute => minutes.Add(minute.Findings.Any(finding => finding.Part == "heat meter"))
        );

        Assert.InRange(minutes.IndexOf(true) / 60.0, 24, 28);
        Assert.InRange(minutes.LastIndexOf(true) / 60.0, 48, 52);
        Assert.Single(result.Alarms);
        Assert.InRange(result.ColderK, 0, Comparison.PromiseK);
    }

    [Theory]
    [InlineData(HeatPumpControl.Power)]
    [InlineData(HeatPumpControl.FlowTemperature)]
    [InlineData(HeatPumpControl.SgReady)]
    public void In_hard_frost_the_backup_heater_may_run(HeatPumpControl control)
    {
        var week = Steady(-18, days: 4);
        var site = week.Scenario.Site with { HeatPump = week.Scenario.Site.HeatPump with { Control = control } };

        var result = Comparison.Of(week with { Scenario = week.Scenario with { Site = site, PowerBinds = true } });

        Assert.InRange(result.ColderK, 0, Comparison.PromiseK);
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(1.2, 18.0)]
    public void No_limit_takes_the_room_under_the_floor(double limitKw, double? protectC)
    {
        var scenario = Steady(-5, days: 7).Scenario;
        var limit = new GridSignal("l", SignalKind.ImportLimit, Day.At(1), Day.At(240)) { LimitKw = limitKw };
        scenario = scenario with
        {
            Site = scenario.Site with { Control = scenario.Site.Control with { ProtectC = protectC } },
            Signals = [new SentSignal(limit.Start, limit.Id, limit)],
        };
        var roomsC = new List<double>();

        var result = Comparison.Of(new FaultWeek(scenario), minute => roomsC.Add(minute.WithHems.RoomC));

        // Hourly means, since no heat makes up for an open window within minutes.
        Assert.InRange(roomsC.Chunk(60).Min(hour => hour.Average()), (protectC ?? 16) - 0.3, 21);
        Assert.Contains(result.Alarms.Keys, alarm => alarm.Kind == FindingKind.SignalOverruled);
    }

    [Fact]
    public void Behind_a_stuck_sensor_the_model_keeps_the_floor()
    {
        var week = Steady(-8, days: 7) with { Lies = [Lie.StuckRoom(Day.At(24), 21.4)] };
        var limit = new GridSignal("l", SignalKind.ImportLimit, Day.At(24), Day.At(240)) { LimitKw = 1.2 };
        var scenario = week.Scenario with { Signals = [new SentSignal(limit.Start, limit.Id, limit)] };
        var roomsC = new List<double>();

        Comparison.Of(week with { Scenario = scenario }, minute => roomsC.Add(minute.WithHems.RoomC));

        // The model may be a fifth off, and is given the benefit of the doubt.
        Assert.InRange(roomsC.Chunk(60).Min(hour => hour.Average()), 13, 21);
    }

    [Theory]
    [InlineData(false, 44, 0.6 * 9.3)]
    [InlineData(true, 44, 0.3 * 9.3)]
    [InlineData(false, 54, 0.3 * 9.3)]
    public void A_plans_power_is_only_advice_while_the_tank_is_under_the_units_own_setpoint(
        bool binds,
        double tankC,
        double expectedKw
    )
    {
        var scenario = Steady(10, days: 1).Scenario;
        var unit = new Plants.UnitController(scenario.Site, Day.Start) { PowerIsAdvice = !binds };
        var gentle = new HeatPumpCommand(SgReady.Normal)
        {
            HeatKw = 0,
            HotWaterKw = 1,
            ElectricKw = 0.3,
            TankC = 60,
        };
        var own = new Plants.Settings(Circuit.Of(scenario.Site, cools: false), [true], null);

        var demand = unit.Decide(gentle, own, new Plants.UnitSensors(Day.Start, 25, 1, tankC, 0), 1.0 / 60);
        var limited = unit.Decide(
            gentle with
            {
                LimitKw = 4.2,
            },
            own,
            new Plants.UnitSensors(Day.Start, 25, 1, tankC, 0),
            1.0 / 60
        );

        Assert.Equal(expectedKw, Math.Max(demand.InsistsOnKw, scenario.Site.HeatPump.MinHeatKw), 9);
        Assert.Equal(0, limited.InsistsOnKw);
    }

    [Theory]
    [InlineData(HeatPumpControl.SgReady, false)]
    [InlineData(HeatPumpControl.SgReady, true)]
    [InlineData(HeatPumpControl.Offset, false)]
    public void A_cold_room_ends_plans_that_can_hold_back_a_unit_with_its_own_curve(
        HeatPumpControl control,
        bool blocks
    )
    {
        var week = Own(control, blocks) with
        {
            Lies = [Lie.OfRoom("", "", Day.At(30), (_, hours) => 20 - (hours / 12))],
        };
        var reasons = new HashSet<Reason>();

        Comparison.Of(week, minute => reasons.Add(minute.Cycle.Reason));

        Assert.Equal(blocks || control == HeatPumpControl.Offset, reasons.Contains(Reason.ColdRoom));
    }

    [Theory]
    [InlineData(HeatPumpControl.SgReady, true)]
    [InlineData(HeatPumpControl.Offset, false)]
    public void A_sensor_that_reads_too_warm_does_not_let_blocks_or_offsets_cool_the_home(
        HeatPumpControl control,
        bool blocks
    )
    {
        Lie[] lies = [Lie.StuckRoom(Day.At(30), 22.5), Lie.JumpingRoom(Day.At(30), 2), Lie.DriftingRoom(Day.At(12), 2)];

        var results = lies.Select(lie => Comparison.Of(Own(control, blocks) with { Lies = [lie] })).ToList();

        Assert.All(results, result => Assert.InRange(result.ColderK, 0, Comparison.PromiseK));
    }

    private static FaultWeek Own(HeatPumpControl control, bool blocks)
    {
        var week = Steady(-2, days: 3);
        var pump = week.Scenario.Site.HeatPump with { Control = control, PlannedBlocks = blocks };
        return week with { Scenario = week.Scenario with { Site = week.Scenario.Site with { HeatPump = pump } } };
    }

    private static FaultWeek Steady(double outdoorC, int days)
    {
        var site = ExampleSites.FamilyHouse with { Pv = [], Battery = null, Tariff = new Tariff() };
        var weather = new Weather(Day.Series(_ => outdoorC, 20))
        {
            GhiWM2 = Day.Series(hour => 80 * Day.Light(hour), 20),
        };
        return new FaultWeek(new Scenario(site, new Recording(weather), new Interval(Day.Start, Day.At(24 * days))));
    }
}
