using Hems.Model.Control;
using Hems.Simulation.Loads;
using Xunit.Abstractions;

namespace Hems.Controller.Tests.Diagnosis;

/// <summary>Each cause is planted in the closed loop, and the command must name it and no other.</summary>
public sealed class CauseTests(ITestOutputHelper output)
{
    private static readonly string[] ShortSighted = ["control.step_minutes=60", "control.horizon_hours=4"];

    [Theory]
    [InlineData("power")]
    [InlineData("sg-ready")]
    public void A_normal_day_with_a_setback_and_a_short_block_names_nothing(string control)
    {
        using var home = new RecordedHome([$"heat_pump.control={control}"]);
        home.Wish("zone/house/schedule", """[{"at": "06:00", "setpoint_c": 21}, {"at": "22:00", "setpoint_c": 19}]""");
        home.Controller.Signals = [new("noon", SignalKind.Block, RecordedHome.At(11), RecordedHome.At(13))];
        home.Pass(36);

        AssertNames(home);
    }

    [Fact]
    public void A_heat_pump_that_stands_still()
    {
        using var home = new RecordedHome();
        home.Pass(8);
        home.PumpIsLocked = true;
        home.Pass(18);

        AssertNames(home, "no-heat");
        var text = home.Diagnose("--from", "2025-01-02").Out;
        Assert.Matches(@"Likely cause \(no-heat\): .*\n  - It was asked or free to heat .* gave 0\.0 kWh", text);
        Assert.Matches(@"\n2025-01-02 \d\d:\d\d  fallback cold-room: ", text);
    }

    [Fact]
    public void A_heat_pump_that_comes_back_is_not_judged_by_its_recovery()
    {
        using var home = new RecordedHome();
        home.Pass(8);
        home.PumpIsLocked = true;
        home.Pass(10);
        home.PumpIsLocked = false;
        home.Pass(6);

        AssertNames(home, "no-heat");
        Assert.Matches(@"gave 0\.\d kWh in that time", home.Diagnose().Out);
    }

    [Fact]
    public void A_gap_before_a_heat_pump_that_stands_still()
    {
        using var home = new RecordedHome();
        home.Pass(10);
        home.Pass(2.5, hasPower: false);
        home.PumpIsLocked = true;
        home.Pass(14);

        AssertNames(home, "no-heat", "not-running");
    }

    [Fact]
    public void A_stuck_sensor_that_hides_a_heat_pump_that_stands_still()
    {
        using var home = new RecordedHome();
        home.Pass(6);
        home.PumpIsLocked = true;
        home.Sensors = readings => readings with { Zones = readings.Zones.SetItem("house", new ZoneReadings(21.5)) };
        home.Pass(20);
        home.PumpIsLocked = false;
        home.Sensors = readings => readings;
        home.Pass(4);

        AssertNames(home, "room-sensor", "no-heat");
    }

    [Fact]
    public void What_the_records_cannot_tell_is_said()
    {
        using var home = new RecordedHome();
        home.Pass(1);
        home.Pass(3, hasPower: false);
        home.Pass(1);
        home.Stop();

        output.WriteLine(home.Diagnose().Out);
        Assert.Matches("no cold spell.\nThe cost cannot be judged", home.Diagnose("--to", "2025-01-02T01:00").Out);
        Assert.Matches("Cold cannot be judged: .* living", home.Diagnose("--set", "zones.0.name=living").Out);
        Assert.Matches("2025-01-24 00:00 to", home.Diagnose("--from", "24.01.2025").Out);
        Assert.Matches("By hours", home.Diagnose("--from", "2025-01-02T00:20", "--to", "2025-01-02T00:25").Out);
        var outage = home.Diagnose("--from", "2025-01-02T02:00", "--to", "2025-01-02T03:00");
        Assert.Matches("The last record before it ends at 2025-01-02 0[01]:", outage.Out);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Heat_is_called_an_estimate_unless_a_meter_gave_it(bool hasMeter)
    {
        using var home = new RecordedHome();
        home.Sensors = readings =>
            hasMeter
                ? readings
                : readings with
                {
                    HeatKw = null,
                    Zones = readings.Zones.SetItem("house", new ZoneReadings(readings.Zones["house"].RoomC)),
                };
        home.Pass(1);
        home.Stop();

        Assert.Equal(!hasMeter, home.Diagnose().Out.Contains("heat_kw is an estimate", StringComparison.Ordinal));
    }

    [Fact]
    public void A_heat_pump_that_is_too_small()
    {
        using var home = new RecordedHome(["heat_pump.max_heat_kw=2.5"]);
        home.Pass(30);

        AssertNames(home, "at-capacity");
    }

    [Fact]
    public void A_heat_pump_that_gives_far_less_than_its_site_file_says()
    {
        using var home = new RecordedHome(truth: ["heat_pump.max_heat_kw=2.5"]);
        home.Pass(30);

        AssertNames(home, "weak-heat");
    }

    [Fact]
    public void An_operators_limit_all_day()
    {
        using var home = new RecordedHome(["battery.max_discharge_kw=0.1"]);
        home.Pass(4);
        home.Controller.Signals =
        [
            new("limit", SignalKind.ImportLimit, RecordedHome.At(4), RecordedHome.At(28)) { LimitKw = 0.3 },
        ];
        home.Pass(24);

        AssertNames(home, "operator-limit");
    }

    [Fact]
    public void A_forgotten_holiday()
    {
        using var home = new RecordedHome();
        home.Pass(2);
        home.Wish("away", "2025-01-20T12:00Z");
        home.Pass(24);

        AssertNames(home, "low-wish");
    }

    [Fact]
    public void A_pause_that_leaves_the_house_to_a_curve_that_is_too_low()
    {
        using var home = new RecordedHome(curveK: -4);
        home.Wish("pause", "2025-01-20T12:00Z");
        home.Pass(36);

        AssertNames(home, "own-curve");
    }

    [Fact]
    public void A_room_sensor_that_is_stuck_too_warm()
    {
        using var home = new RecordedHome();
        home.Pass(6);
        home.Sensors = readings => readings with { Zones = readings.Zones.SetItem("house", new ZoneReadings(23.5)) };
        home.Pass(30);

        AssertNames(home, "room-sensor");
    }

    [Fact]
    public void A_setpoint_that_is_raised_by_two_kelvin_at_once()
    {
        using var home = new RecordedHome();
        home.Pass(8);
        home.Wish("zone/house/setpoint", "23");
        home.Pass(12);

        AssertNames(home, "raised-wish");
    }

    [Fact]
    public void A_connection_that_is_too_weak()
    {
        using var home = new RecordedHome(["grid.max_import_kw=1"]);
        home.Pass(24);

        AssertNames(home, "power-limit");
    }

    [Fact]
    public void A_power_cut()
    {
        using var home = new RecordedHome();
        home.Pass(4);
        home.Pass(14, hasPower: false);
        home.Pass(6);

        AssertNames(home, "not-running");
    }

    [Fact]
    public void A_heat_pump_whose_fuse_has_blown_and_that_no_longer_answers()
    {
        using var home = new RecordedHome();
        home.Pass(8);
        home.PumpIsLocked = true;
        home.Sensors = readings =>
            readings with
            {
                CompressorRunning = null,
                HeatPumpKw = null,
                HeatKw = null,
                HotWaterKw = null,
                FlowC = null,
                TankC = null,
            };
        home.Pass(24);

        AssertNames(home, "heat-pump-silent");
    }

    [Fact]
    public void A_draught_at_the_sensor()
    {
        using var home = new RecordedHome();
        home.Pass(10);
        home.Sensors = readings =>
            readings with
            {
                Zones = readings.Zones.SetItem("house", new ZoneReadings(readings.Zones["house"].RoomC - 2.5)),
            };
        home.Pass(2);
        home.Sensors = readings => readings;
        home.Pass(1);

        AssertNames(home, "sudden-loss");
    }

    [Fact]
    public void A_circulation_that_drains_the_tank_all_day()
    {
        using var home = new RecordedHome(truth: ["hot_water.loss_w_k=100", "hot_water.daily_kwh=40"]);
        home.Pass(24);

        AssertNames(home, "hot-water");
    }

    [Fact]
    public void Quiet_hours_that_last_nearly_all_day()
    {
        // On a usual curve, the safety rule keeps the room warm all the same.
        using var home = new RecordedHome(["heat_pump.min_load=0.1", "heat_pump.quiet_load=0.1"], curveK: -3);
        home.Wish("quiet-hours", "14:00-12:00");
        home.Pass(12);

        AssertNames(home, "quiet-hours");
    }

    [Fact]
    public void A_forecast_that_keeps_promising_a_warm_day()
    {
        var radiators = Repository.File("config/radiator-house.yaml");
        using var home = new RecordedHome(siteFile: radiators, colderK: _ => -3, forecastErrorK: 20);
        home.Pass(12);

        AssertNames(home, "warm-forecast");
    }

    [Fact]
    public void Without_an_outdoor_sensor_the_forecast_is_not_given_as_the_weather()
    {
        using var home = new RecordedHome(colderK: _ => 4, forecastErrorK: 15);
        home.Sensors = readings => readings with { OutdoorC = null };
        home.Pass(6);

        AssertNames(home, "unknown");
        Assert.Matches(@"The forecast had 5\.0 °C outside, and no sensor", home.Diagnose().Out);
    }

    [Fact]
    public void A_plan_for_which_cold_is_cheaper_than_heat()
    {
        using var home = new RecordedHome(["zones.0.comfort.cold_cost=0.001"]);
        home.Pass(24);

        AssertNames(home, "planned-dip");
    }

    [Fact]
    public void A_day_of_hard_frost()
    {
        using var home = new RecordedHome(ShortSighted, spot: _ => 110, colderK: hour => hour < 72 ? -6 : 5);
        home.Pass(4 * 24);

        AssertNames(home, "cold-weather");
    }

    [Fact]
    public void A_day_with_a_higher_setpoint_and_the_same_weather()
    {
        using var home = new RecordedHome(ShortSighted, spot: _ => 110, colderK: _ => -6);
        home.Pass(3 * 24);
        home.Wish("zone/house/setpoint", "23");
        home.Pass(24);

        AssertNames(home, "raised-wish", "more-heating");
    }

    [Fact]
    public void A_day_on_which_direct_heat_stands_in_for_the_heat_pump()
    {
        using var home = new RecordedHome([.. ShortSighted, "direct_heat.power_kw=9"], spot: _ => 110);
        home.Pass(3 * 24);
        home.PumpIsLocked = true;
        home.Pass(24);

        AssertNames(home, "second-heat", "no-heat");
    }

    [Fact]
    public void A_day_on_which_a_car_comes_home_empty()
    {
        Stay stay = new("car", RecordedHome.At(82), RecordedHome.At(95), 45);
        using var home = new RecordedHome([.. ShortSighted, "cars=[{name: car}]"], spot: _ => 110, stays: [stay]);
        home.Pass(4 * 24);

        AssertNames(home, "loads");
    }

    [Fact]
    public void A_dull_day_after_three_sunny_ones()
    {
        using var home = new RecordedHome(ShortSighted, spot: _ => 110, noonWM2: day => day < 3 ? 250 : 20);
        home.Pass(4 * 24);

        AssertNames(home, "little-sun");
    }

    [Fact]
    public void Of_five_days_only_the_one_with_a_fan_heater_and_the_one_with_high_prices_are_dear()
    {
        // With its usual horizon, Hems stores so much the day before that the fifth is not dear at all.
        using var home = new RecordedHome(ShortSighted, spot: hour => hour / 24 == 4 ? 650 : 110);
        home.Pass(3 * 24);
        home.Sensors = readings =>
            readings with
            {
                GridKw = readings.GridKw + 1,
                HouseholdKw = readings.HouseholdKw + 1,
            };
        home.Pass(24);
        home.Sensors = readings => readings;
        home.Pass(24);

        AssertNames(home, "household", "high-prices");
    }

    private void AssertNames(RecordedHome home, params string[] causes)
    {
        home.Stop();
        output.WriteLine(home.Diagnose("--from", "2025-01-02", "--to", "2025-01-08").Out);
        var findings = home.Findings();
        var named = findings.SelectMany(finding => finding.GetProperty("further").EnumerateArray().Prepend(finding));
        Assert.Equal(causes, named.Select(each => $"{each.GetProperty("cause")}").Distinct());
        Assert.All(findings, finding => Assert.NotEmpty(finding.GetProperty("evidence").EnumerateArray()));
    }
}
