using System.IO.Compression;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Storage;

namespace Hems.Controller.Tests;

public sealed class BackupTests : IDisposable
{
    private readonly TempFolder old = new();
    private readonly TempFolder fresh = new();

    public void Dispose()
    {
        old.Dispose();
        fresh.Dispose();
    }

    [Fact]
    public void A_backup_of_a_running_home_makes_another_the_same()
    {
        using var running = Open(old);
        Backup(running);

        Assert.Equal("Restored.\n", Restore(fresh).Out);

        using var restored = Open(fresh);
        Assert.Equal(Objective.Wind, restored.Wishes().Objective);
        Assert.Equal(
            ("hush", false),
            (File.ReadAllText(fresh.Path("token.secret")), File.Exists(fresh.Path("unrelated.txt")))
        );
        Assert.Equal(0, Cli.Run("check", "--site", fresh.Path("site.yaml")).ExitCode);
    }

    [Fact]
    public void A_restore_leaves_a_running_store_alone_until_it_is_opened_again_and_loses_nothing()
    {
        using (var running = Open(old))
        {
            Backup(running);
            running.Keep(Wishes.None with { Objective = Objective.Comfort });
            Restore(old).AssertRefused("hems.db: this file exists. Add --force");

            Assert.Contains("systemctl reload", Restore(old, "--force").Out, StringComparison.Ordinal);
            Assert.Equal(Objective.Comfort, running.Wishes().Objective);
        }

        using var reopened = Open(old);
        Assert.Equal(Objective.Wind, reopened.Wishes().Objective);
        Assert.Single(Directory.GetFiles(old.Path("state"), "hems.db.before-restore-*"));
    }

    [Fact]
    public void A_store_of_a_later_release_is_named_and_nothing_is_replaced_until_it_is_moved_aside()
    {
        using (var running = Open(old))
        {
            Backup(running);
        }

        var (store, site) = (old.Path("state/hems.db"), old.Path("site.yaml"));
        using (var database = new Database(old.Path("state"), Day.Start))
        {
            database.Run("PRAGMA user_version = 1000");
        }

        File.AppendAllText(site, "# of the later release\n");

        Restore(old, "--force").AssertRefused("hems.db: a later release wrote this store, so nothing was restored");
        Assert.EndsWith("# of the later release\n", File.ReadAllText(site), StringComparison.Ordinal);
        Assert.False(File.Exists(old.Path($"state/{Database.RestoredName}")));
        File.Move(store, $"{store}.later");
        Assert.Equal("Restored.\n", Restore(old, "--force").Out);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Signals_reductions_and_devices_records_outlast_a_restore(bool isRunning)
    {
        GridSignal cancelled = new("cancelled", SignalKind.Block, Day.At(8), Day.At(9));
        GridSignal block = new("running", SignalKind.Block, Day.At(0), Day.At(2));
        GridSignal later = new("scheduled", SignalKind.Release, Day.At(5), Day.At(6));
        using (var running = Open(old))
        {
            running.Keep([cancelled]);
            running.Queue(database => database.Add(new Reduction(block, Day.At(0), Day.At(1))));
            running.Queue(database => database.SetValue("device/removed/any", "{}"));
            Backup(running);
            running.Queue(database => database.Run("DELETE FROM kept WHERE name = 'device/removed/any'"));
            running.Keep(Wishes.None with { Objective = Objective.Comfort });
            if (isRunning)
            {
                Assert.Equal(0, Restore(old, "--force").ExitCode);
            }

            running.Queue(database => database.Add(new Reduction(block, Day.At(1), Day.At(2))));
            running.Queue(database => database.SetValue("device/pump/any", "{}"));
            running.Keep([block, later]);
        }

        if (!isRunning)
        {
            Assert.Equal(0, Restore(old, "--force").ExitCode);
        }

        using var reopened = Open(old);
        Assert.Equal(Objective.Wind, reopened.Wishes().Objective);
        Assert.Equal([block, later], reopened.Signals());
        Assert.Equal(2, reopened.Read(database => database.Run("SELECT * FROM reductions"))!.Count);
        Assert.Equal(
            [["device/pump/any"]],
            reopened.Read(database => database.Run("SELECT name FROM kept WHERE name LIKE 'device/%'"))
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5000)]
    public void A_damaged_store_does_not_hold_up_a_restore(int length)
    {
        GridSignal block = new("a", SignalKind.Block, Day.At(0), Day.At(2));
        using (var running = Open(old))
        {
            running.Keep([block]);
            Backup(running);
        }

        old.Write("state/hems.db", new string('x', length));

        Assert.Equal("Restored.\n", Restore(old, "--force").Out);
        using var reopened = Open(old);
        Assert.Equal([block], reopened.Signals());
    }

    [Theory]
    [InlineData("site/../escaped.txt")]
    [InlineData("state/hems.db")]
    public void A_wrong_archive_changes_nothing(string entry)
    {
        using (var zip = ZipFile.Open(old.Path("backup.zip"), ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(Cli.FamilyHouse, "site/site.yaml");
            zip.CreateEntryFromFile(Cli.FamilyHouse, entry);
        }

        Restore(fresh).AssertRefused("backup.zip: this is damaged");
        Assert.Empty(Directory.GetFileSystemEntries(fresh.Path("")));
    }

    private static Store Open(TempFolder folder) =>
        new(folder.Path("state"), () => Day.Start, (_, trouble) => Assert.Null(trouble));

    private void Backup(Store running)
    {
        old.Write("token.secret", "hush");
        old.Write("unrelated.txt", "");
        running.Keep(Wishes.None with { Objective = Objective.Wind });
        var site = old.Write(
            "site.yaml",
            $"{File.ReadAllText(Cli.FamilyHouse)}web: {{resident_token_file: token.secret}}\n"
        );
        Assert.Equal(
            0,
            Cli.Run(
                "backup",
                "--site",
                site,
                "--state-dir",
                old.Path("state"),
                "--out",
                old.Path("backup.zip")
            ).ExitCode
        );
    }

    private Outcome Restore(TempFolder into, params string[] options) =>
        Cli.Run([
            "restore",
            old.Path("backup.zip"),
            "--site",
            into.Path("site.yaml"),
            "--state-dir",
            into.Path("state"),
            .. options,
        ]);
}
