using System.IO.Compression;
using System.Text;
using Hems.Model.Control;
using Hems.Storage.Records;

namespace Hems.Controller.Tests.Diagnosis;

public sealed class ReplayTests
{
    public static TheoryData<string> Sites =>
        [
            "apartment-block",
            "combined-tank",
            "cooling-house",
            "island-cooling",
            "net-zeb",
            "radiator-house",
            "solar-home",
        ];

    [Fact]
    public void A_days_archive_gives_the_recorded_plans_and_a_changed_input_gives_others()
    {
        using var home = new RecordedHome([Demo.DemoSite.Car]);
        home.Wish("car/car/target", """{"soc": 0.8, "by": "07:00"}""");
        home.Pass(5);
        home.Wish("zone/house/schedule", """[{"at": "16:00", "setpoint_c": 22}, {"at": "22:00", "setpoint_c": 19}]""");
        home.Controller.Signals = [new("noon", SignalKind.Block, RecordedHome.At(11), RecordedHome.At(13))];
        home.Pass(19);
        var path = Archive(home);

        var replay = Cli.Run("replay", path, "--json").Json;

        var plans = replay.GetProperty("plans").EnumerateArray().ToList();
        Assert.InRange(plans.Count, 96, 3 * 96);
        Assert.All(plans, plan => Assert.Equal(0, plan.GetProperty("difference").GetDouble()));
        Assert.InRange(plans.Select(plan => $"{plan.GetProperty("replayed")}").Distinct().Count(), 10, 300);

        KeepFirstHour(path, text => text.Replace("\"LossWPerK\":150", "\"LossWPerK\":200", StringComparison.Ordinal));
        var changed = Cli.Run("replay", path);
        Assert.Equal(1, changed.ExitCode);
        Assert.Contains("  differs  ", changed.Out, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Sites))]
    public void Each_kind_of_site_replays_exactly(string name)
    {
        using var home = new RecordedHome(siteFile: Repository.File($"config/{name}.yaml"));
        home.Pass(0.5);

        var plans = Cli.Run("replay", Archive(home), "--json").Json.GetProperty("plans").EnumerateArray().ToList();

        Assert.NotEmpty(plans);
        Assert.All(plans, plan => Assert.Equal(0, plan.GetProperty("difference").GetDouble()));
    }

    [Fact]
    public void An_archive_that_has_lost_plans_does_not_pass()
    {
        using var home = new RecordedHome();
        home.Pass(1.5);
        var path = Archive(home);

        KeepFirstHour(path, text => text);
        var partial = Cli.Run("replay", path);
        using (var zip = ZipFile.Open(path, ZipArchiveMode.Update))
        {
            zip.Entries.Single(entry => entry.Name.EndsWith(".br", StringComparison.Ordinal)).Delete();
        }

        Assert.Equal(1, partial.ExitCode);
        Assert.Contains("missing from the archive: 1.", partial.Out, StringComparison.Ordinal);
        Cli.Run("replay", path).AssertRefused("holds no plan");
        home.Diagnose("--from", "2024-06-01", "--out", home.PathOf("empty.zip")).AssertRefused("has no record");
        Assert.False(File.Exists(home.PathOf("empty.zip")));
    }

    [Fact]
    public void Bad_input_gets_one_message()
    {
        using var home = new RecordedHome();
        home.Pass(0.25);
        var path = Archive(home);
        KeepFirstHour(path, text => text[..(text.Length / 3)]);

        Cli.Run("replay", path).AssertRefused("day.zip: this is damaged");
        Cli.Run("replay", Cli.FamilyHouse).AssertRefused("no file of hems diagnose");
        Cli.Run("replay", home.PathOf("none.zip")).AssertRefused("no such file");
        home.Diagnose("--out", path).AssertRefused("this file exists");
        home.Diagnose("--from", "Tuesday").AssertRefused("--from: .*a date such as");
        home.Diagnose("--from", "2025-01-03", "--to", "2025-01-02").AssertRefused("--to: it is not after --from");
        Assert.Contains("Nothing was recorded", home.Diagnose("--from", "2024-06-01").Out, StringComparison.Ordinal);
    }

    /// <summary>An entry's text, also if it is packed once more.</summary>
    internal static string TextOf(ZipArchiveEntry entry)
    {
        var isPacked = entry.Name.EndsWith(".br", StringComparison.Ordinal);
        using var reader = new StreamReader(
            isPacked ? new BrotliStream(entry.Open(), CompressionMode.Decompress) : entry.Open()
        );
        return reader.ReadToEnd();
    }

    private static string Archive(RecordedHome home)
    {
        home.Stop();
        var outcome = home.Diagnose("--from", $"{RecordedHome.Start}", "--out", home.PathOf("day.zip"));
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return home.PathOf("day.zip");
    }

    private static void KeepFirstHour(string path, Func<string, string> change)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Update);
        var hours = zip.Entries.Where(entry => entry.FullName.StartsWith("plans/", StringComparison.Ordinal)).ToList();
        var (name, text) = (hours[0].FullName, TextOf(hours[0]));
        hours.ForEach(entry => entry.Delete());
        using var content = zip.CreateEntry(name).Open();
        content.Write(RecordTables.Pack(Encoding.UTF8.GetBytes(change(text))));
    }
}
