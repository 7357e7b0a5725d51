using Hems.Mpc.Safety;
using Hems.Simulation.Tests.Faults;
using NodaTime;

namespace Hems.Simulation.Tests;

/// <summary>The first hours of drawn weeks, each of which needs one part of the safety rule.</summary>
public sealed class DrawnFaultTests
{
    [Fact]
    public void In_hard_frost_no_cool_flat_has_its_valve_shut() => KeepsPromise(5548, hours: 36);

    [Fact]
    public void A_flat_below_its_band_gets_heat_whatever_the_plan_says() => KeepsPromise(5377, hours: 22);

    [Fact]
    public void A_flat_whose_sensor_is_dead_keeps_its_valve_open()
    {
        var minutes = new List<ComparedMinute>();

        Run(4696, hours: 66, minutes.Add);

        var blind = minutes.Where(minute => minute.Seen.Zones["house"].RoomC is null).ToList();
        Assert.NotEmpty(blind);
        Assert.All(blind, minute => Assert.True(minute.Cycle.Command.Valves is null or [true, ..]));
    }

    [Fact]
    public void The_heat_that_was_needed_tells_of_hard_frost_when_the_site_file_hides_it() =>
        KeepsPromise(5668, hours: 60);

    [Fact]
    public void A_model_that_overtakes_a_leap_does_not_clear_it() => KeepsPromise(5614, hours: 84);

    [Fact]
    public void The_floor_allows_for_all_of_a_large_leap() => KeepsPromise(5302, hours: 128);

    [Fact]
    public void The_model_behind_a_stuck_sensor_keeps_the_floor_when_the_house_is_learnt() =>
        KeepsPromise(5178, hours: 132);

    [Fact]
    public void Short_swings_of_the_water_do_not_hide_a_drift() => KeepsPromise(3474, hours: 168);

    [Fact]
    public void A_doubt_lasts_while_the_curve_heats_a_room_that_reads_above_its_band() =>
        KeepsPromise(5442, hours: 140);

    [Fact]
    public void A_heat_meter_that_reads_five_times_too_high_is_left_out() =>
        Assert.Contains(KeepsPromise(5381, hours: 34).Alarms.Keys, alarm => alarm.Part == "heat meter");

    [Fact]
    public void Without_a_heat_meter_the_water_still_finds_a_drift() =>
        Assert.Contains(Run(5136, hours: 90).Alarms.Keys, alarm => alarm.Kind == FindingKind.RoomSensor);

    [Fact]
    public void Without_a_heat_meter_a_run_for_the_tank_casts_no_doubt_on_the_room() =>
        Assert.DoesNotContain(Run(5189, hours: 44).Alarms.Keys, alarm => alarm.Kind == FindingKind.RoomSensor);

    [Fact]
    public void A_backup_heater_that_adds_a_little_casts_no_doubt_on_the_room() =>
        Assert.DoesNotContain(Run(5061, hours: 30).Alarms.Keys, alarm => alarm.Kind == FindingKind.RoomSensor);

    [Fact]
    public void A_unit_that_has_heated_by_itself_may_pause_beside_a_reading_that_is_too_low() =>
        Assert.DoesNotContain(Run(7079, hours: 114).Alarms.Keys, alarm => alarm.Kind == FindingKind.OwnControl);

    [Fact]
    public void A_cold_room_behind_an_empty_buffer_does_not_send_the_unit_to_the_tank() => KeepsPromise(436, hours: 60);

    private static Comparison KeepsPromise(int seed, int hours)
    {
        var result = Run(seed, hours);
        Assert.InRange(result.ColderK, 0, Comparison.PromiseK);
        return result;
    }

    private static Comparison Run(int seed, int hours, Action<ComparedMinute>? watch = null)
    {
        var week = FaultWeek.Draw(seed);
        var start = week.Scenario.Period.Start;
        var period = new Interval(start, start + Duration.FromHours(hours));
        return Comparison.Of(week with { Scenario = week.Scenario with { Period = period } }, watch);
    }
}
