using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Model.Control;
using Hems.Runtime.Diagnosis;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Storage.Records;
using NodaTime;
using Xunit.Abstractions;

namespace Hems.Controller.Tests.Diagnosis;

/// <summary>A pause stands for observe mode here: plans are made, and the plant keeps its own control.</summary>
public sealed class ReadinessTests(ITestOutputHelper output)
{
    private const string Hourly = "control.step_minutes=60";
    private const double Hours = 4 * 24;

    [Fact]
    public void A_sound_home_is_ready_and_its_saving_is_near_what_steering_really_saves()
    {
        using var observed = new RecordedHome([Hourly]);
        using var steered = new RecordedHome([Hourly]);
        var readiness = Observe(observed, Hours);
        steered.Pass(Hours);
        steered.Stop();

        var saved = Bill(observed) - Bill(steered);
        var estimate = Later(observed).Chunk(96).Sum(day => ForgoneSaving.Of(observed.Site, day)!.Value);
        output.WriteLine($"Estimated {estimate:0.00}, saved {saved:0.00} of {Bill(observed):0.00}.");
        Assert.Equal((true, true, 4), (readiness.Observing, readiness.Ready, readiness.SavingDays));
        Assert.InRange(readiness.WouldHaveSaved!.Value, estimate, 2 * estimate);
        Assert.InRange(estimate, 0.7 * saved, 1.3 * saved);
        Assert.Null(Judge(steered).WouldHaveSaved);
    }

    [Fact]
    public void At_one_price_and_without_pv_or_battery_moving_heat_saves_nothing()
    {
        using var home = new RecordedHome([Hourly, "pv=[]", "battery.capacity_kwh=0"], spot: _ => 100);

        var readiness = Observe(home, 24);

        Assert.Equal(0, readiness.WouldHaveSaved!.Value, 0.001);
        Assert.Equal(["duration", "prediction"], Open(readiness));
    }

    [Fact]
    public void A_house_that_loses_far_more_than_its_site_file_says_is_not_predicted_well()
    {
        using var home = new RecordedHome([Hourly, "zones.0.loss_w_k=50"], ["zones.0.loss_w_k=170"]);

        var readiness = Observe(home, Hours, judgesSiteFile: true);

        Assert.Equal(["prediction"], Open(readiness));
    }

    [Fact]
    public void A_missing_sensor_and_a_reversed_meter_are_named()
    {
        using var home = new RecordedHome([Hourly]);
        home.Sensors = readings => readings with { TankC = null, GridKw = -readings.GridKw };

        var checks = Observe(home, 24).Checks.Where(check => !check.Ok).ToDictionary(check => check.Name);

        Assert.EndsWith(": tank_c.", checks["sensors-complete"].Detail, StringComparison.Ordinal);
        Assert.Contains("negative household load", checks["sensors-plausible"].Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void The_last_day_is_the_one_before_now_and_a_failing_sensor_is_not_complete()
    {
        using var home = new RecordedHome([Hourly, "control.learning=false"]);
        var fresh = Observe(home, 24);
        string[] open = ["duration", "sensors-complete", "sensors-plausible", "prediction", "plans"];

        Assert.Equal(["duration", "prediction"], Open(fresh));
        Assert.Contains("With learning off", Detail(fresh, "prediction"), StringComparison.Ordinal);
        Assert.Equal(open, Open(Judge(home, lateHours: 6 * 24)));
        Assert.Equal(open, Open(Judge(home, lateHours: 20)));
        Assert.Equal("Of the last 24 hours, 4 are on record.", Detail(Judge(home, lateHours: 20), "sensors-complete"));
        var failing = Judge(home, alarm: new(AlarmKind.Sensor, "house.room_c", "no answer", RecordedHome.At(24)));
        Assert.Equal("These are failing now: house.room_c.", Detail(failing, "sensors-complete"));
        Assert.EndsWith("the same.", (fresh with { WouldHaveSaved = -0.001 }).Saving.English, StringComparison.Ordinal);
    }

    [Fact]
    public void Meters_that_show_nothing_while_heat_is_measured_are_named()
    {
        using var home = new RecordedHome([Hourly]);
        home.Sensors = readings => readings with { GridKw = 0, HeatPumpKw = 0, HouseholdKw = 0 };

        var detail = Detail(Observe(home, 24), "sensors-plausible");

        Assert.Contains("cannot be: grid_kw, heat_pump_kw, household_kw.", detail, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_records_or_devices_nothing_is_claimed()
    {
        var file = SiteFile.Load(Cli.FamilyHouse);

        var readiness = Readiness.Of(file, Mpc.Learning.LearntModel.Unlearnt(file.Site), [], [], [], RecordedHome.Start);

        Assert.Equal(6, Open(readiness).Count);
        Assert.Equal((false, null), (readiness.Ready, readiness.WouldHaveSaved));
    }

    private static string Detail(Readiness readiness, string name) =>
        readiness.Checks.Single(check => check.Name == name).Detail;

    private static List<string> Open(Readiness readiness) =>
        [.. readiness.Checks.Where(check => !check.Ok).Select(check => check.Name)];

    private static (List<QuarterRecord> Records, List<HouseSample> House) Stored(RecordedHome home)
    {
        using var database = Database.ForReading(home.State);
        return (database.BriefRecords(new Interval(RecordedHome.Start, RecordedHome.At(Hours))), database.House());
    }

    /// <summary>On its first day, a steered home also pays for filling its stores.</summary>
    private static List<QuarterRecord> Later(RecordedHome home) =>
        Stored(home).Records.Within(RecordedHome.At(24), RecordedHome.At(Hours));

    private static double Bill(RecordedHome home) => Later(home).Total(Recorded.CostPerHour);

    private Readiness Observe(RecordedHome home, double hours, bool judgesSiteFile = false)
    {
        home.Wish("pause", "2025-01-20T12:00Z");
        home.Pass(hours);
        home.Stop();
        return Judge(home, judgesSiteFile);
    }

    private Readiness Judge(RecordedHome home, bool judgesSiteFile = false, double lateHours = 0, Alarm? alarm = null)
    {
        var live = DemoSite.Load(DemoSite.Wiring(new Uri("http://127.0.0.1:1"), 1, 2, 3)).Live;
        var site = home.Site with { Control = home.Site.Control with { ObserveOnly = true } };
        var model = judgesSiteFile ? Mpc.Learning.LearntModel.Unlearnt(site) : home.Controller.Model;
        var (records, house) = Stored(home);
        var (file, now) = (home.File with { Site = site, Live = live }, records[^1].End + Duration.FromHours(lateHours));
        var readiness = Readiness.Of(file, model, records, house, alarm is null ? [] : [alarm], now);
        output.WriteLine(string.Join('\n', readiness.Checks.Select(check => $"{check.Ok} {check.Detail}")));
        return readiness;
    }
}
