using Hems.Storage;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Controller.Tests.Diagnosis;

public sealed class RecordStoreTests
{
    private static readonly Interval Always = new(NodaConstants.UnixEpoch, Instant.MaxValue);

    [Fact]
    public void A_released_store_has_no_records_and_takes_them_after_its_migration()
    {
        using var folder = new TempFolder();
        var state = Directory.CreateDirectory(folder.Path("state")).FullName;
        File.Copy(Repository.File("tests/Hems.Controller.Tests/Released/0eef119/hems.db"), $"{state}/hems.db");
        int rows;
        using (var old = Database.ForReading(state))
        {
            rows = old.History(Always.Start, Always.End).Count;
        }

        var before = Cli.Run("diagnose", "--site", Cli.FamilyHouse, "--state-dir", state);
        using var database = new Database(state, Day.Start);
        database.Add(Quarter(Day.Start));

        Assert.Contains("Nothing was recorded", before.Out, StringComparison.Ordinal);
        Assert.Equal(35, Assert.Single(database.Records(Always)).Mean("flow_c"));
        Assert.InRange(rows, 1, int.MaxValue);
        Assert.Equal(rows, database.History(Always.Start, Always.End).Count);
    }

    [Fact]
    public void A_backup_and_its_restore_carry_the_records_and_the_plans()
    {
        using var home = new RecordedHome();
        home.Pass(2);
        home.Stop();
        var (zip, site, state) = (home.PathOf("backup.zip"), home.PathOf("new/site.yaml"), home.PathOf("new/state"));
        Directory.CreateDirectory(state);

        Cli.Run("backup", "--site", Cli.FamilyHouse, "--state-dir", home.State, "--out", zip);
        Cli.Run("restore", zip, "--site", site, "--state-dir", state);
        var after = Cli.Run(
            "diagnose",
            "--site",
            site,
            "--state-dir",
            state,
            "--json",
            "--out",
            home.PathOf("day.zip")
        );

        Assert.Equal(8, after.Json.GetProperty("steps").GetArrayLength());
        Assert.Equal(home.Diagnose("--json").Out, after.Out);
        Assert.EndsWith(
            "8 plans were made again, and 0 differ.\n",
            Cli.Run("replay", home.PathOf("day.zip")).Out,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Sixty_days_are_kept_also_after_a_record_on_a_wrong_clock_and_a_damaged_row_is_a_gap()
    {
        using var database = Database.InMemory();
        foreach (var time in Enumerable.Range(0, 70).Append(9000).Select(day => Day.At(24 * day)))
        {
            database.Add(Quarter(time));
            database.AddPlans(time, [1]);
        }

        database.ForgetOldRecords();
        database.Run(
            "UPDATE quarter_records SET packed = x'0102' WHERE start = $0",
            Day.At(24 * 30).ToUnixTimeSeconds()
        );

        Assert.Equal(Day.At(24 * 9), database.PackedPlans(Always)[0].Time);
        Assert.Equal((Day.At(24 * 9), 61), (database.Records(Always)[0].Time, database.Records(Always).Count));
    }

    private static QuarterRecord Quarter(Instant time) => new(time, 15, new() { ["flow_c"] = 35 }, [], [], [], null);
}
