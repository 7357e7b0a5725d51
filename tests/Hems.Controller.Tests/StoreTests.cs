using Hems.Model;
using Hems.Model.Control;
using Hems.Storage;
using Hems.Storage.History;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class StoreTests : IDisposable
{
    private static readonly Wishes Warm = new() { SetpointsC = [new("house", 23)] };

    private readonly TempFolder folder = new();
    private readonly Dictionary<string, string?> notices = [];

    private string DatabasePath => folder.Path(Database.FileName);

    public void Dispose() => folder.Dispose();

    /// <summary>This is version 1 as users have it on disk. It must open whole in every later release.</summary>
    [Fact]
    public void Opens_a_store_of_version_one()
    {
        Sql(
            """
            CREATE TABLE kept (name TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;
            CREATE TABLE usage (start INTEGER PRIMARY KEY, minutes INTEGER NOT NULL, household_kw REAL, hot_water_draw_kw REAL) STRICT;
            INSERT INTO usage VALUES (1709510400, 15, 0.4, NULL);
            INSERT INTO kept VALUES
                ('wishes', '{"setpoints_c": {"house": 22.5}}'),
                ('signals', '[{"id": "a", "kind": "block", "start": "2024-03-04T01:00:00Z", "end": "2024-03-04T02:00:00Z"}]'),
                ('disinfection', '{"time": "2024-03-04T00:00:00+00:00"}'),
                ('prices', '{"start": "2024-03-04T00:00:00+00:00", "step_minutes": 60, "values": [80, -5]}'),
                ('weather', '{"temperature": {"start": "2024-03-04T00:00:00+00:00", "step_minutes": 60, "values": [3]},
                              "ghi": null, "dhi": null, "wind": null, "cloud": null}');
            PRAGMA user_version = 1;
            """
        );
        using var store = Open();

        Assert.Equal(22.5, store.Wishes().SetpointsC["house"]);
        Assert.Equal([new GridSignal("a", SignalKind.Block, Day.At(1), Day.At(2))], store.Signals());
        Assert.Equal(
            [new UsageSample(Day.Start, Duration.FromMinutes(15), 0.4, null)],
            store.Read(database => database.Usage())
        );
        Assert.Equal(
            (Day.Start, Day.At(2), Day.At(1)),
            (store.Disinfection(), store.Prices()!.PerMwh.End, store.Weather()!.TempC.End)
        );
    }

    [Fact]
    public void An_id_stays_text()
    {
        GridSignal[] signals = [new("'); DROP TABLE kept; --\"", SignalKind.Release, Day.At(1), Day.At(2))];
        using (var store = Open())
        {
            store.Keep(signals);
        }

        using var again = Open();
        Assert.Equal(signals, again.Signals());
    }

    [Fact]
    public void A_store_of_a_later_release_is_refused_and_left_untouched()
    {
        Sql("CREATE TABLE future (x); PRAGMA user_version = 99;");
        var before = File.ReadAllBytes(DatabasePath);

        Assert.Contains("later release", Assert.Throws<InputException>(Open).Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(DatabasePath));
    }

    [Fact]
    public void A_corrupt_store_is_set_aside()
    {
        var rubbish = new string('x', 5000);
        folder.Write(Database.FileName, rubbish);
        using var store = Open();

        Assert.True(store.Keep(Warm));
        Assert.Contains("corrupt", notices["old store"], StringComparison.Ordinal);
        Assert.Equal(rubbish, File.ReadAllText(Directory.GetFiles(folder.Path(""), "*.corrupt-*").Single()));
    }

    [Fact]
    public void A_folder_that_cannot_be_written_gives_a_notice_until_it_can()
    {
        var obstacle = folder.Write("state", "a file where the folder should be");
        using var store = new Store(obstacle, () => Day.Start, (part, trouble) => notices[part] = trouble);
        Assert.False(store.Keep(Warm));
        Assert.Contains("full or read-only", notices["store"], StringComparison.Ordinal);

        File.Delete(obstacle);

        Assert.True(store.Keep(Warm));
        Assert.Null(notices["store"]);
    }

    [Fact]
    public void A_store_that_was_read_only_at_the_start_is_written_when_it_can_be()
    {
        Open().Dispose();
        SetReadOnly(true);
        using var store = Open();
        Assert.False(store.Keep(Warm));

        SetReadOnly(false);
        store.CatchUp();

        Assert.Null(notices["store"]);
        Assert.Contains("23", Stored("wishes"), StringComparison.Ordinal);
        Assert.Throws<InputException>(Open);
    }

    [Fact]
    public void The_first_write_after_a_read_only_start_succeeds_if_the_disk_is_writable_by_then()
    {
        Open().Dispose();
        SetReadOnly(true);
        using var store = Open();
        SetReadOnly(false);

        Assert.True(store.Keep(Warm));
    }

    [Fact]
    public void A_read_only_store_of_an_earlier_version_is_still_read()
    {
        Sql(
            """
            CREATE TABLE kept (name TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;
            INSERT INTO kept VALUES ('wishes', '{"setpoints_c": {"house": 22.5}}');
            PRAGMA user_version = 1;
            """
        );
        SetReadOnly(true);
        using var store = Open();

        Assert.Equal(22.5, store.Wishes().SetpointsC["house"]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_file_that_is_lost_while_it_is_open_is_made_anew_with_the_values_in_use(bool deleted)
    {
        using var store = Open();
        store.Keep(Warm);
        if (deleted)
        {
            File.Delete(DatabasePath);
        }
        else
        {
            folder.Write(Database.FileName, new string('x', 5000));
        }

        store.KeepDisinfection(Day.Start);
        store.CatchUp();

        Assert.Contains("23", Stored("wishes"), StringComparison.Ordinal);
        Assert.NotNull(Stored("disinfection"));
        Assert.Contains(deleted ? "gone" : "corrupt", notices[Store.LostPart], StringComparison.Ordinal);
    }

    [Fact]
    public void An_empty_file_gives_a_notice_for_a_week_whichever_command_finds_it()
    {
        Open().Dispose();
        Assert.Empty(notices);
        folder.Write(Database.FileName, "");
        Open().Dispose();
        notices.Clear();

        var now = Day.Start + Duration.FromDays(6);
        using var store = new Store(folder.Path(""), () => now, (part, trouble) => notices[part] = trouble);
        Assert.Contains("it was empty", notices[Store.LostPart], StringComparison.Ordinal);

        now += Duration.FromDays(2);
        store.CatchUp();
        Assert.Null(notices[Store.LostPart]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void What_is_not_on_disk_outlasts_a_reload(bool hasFolder)
    {
        Open().Dispose();
        SetReadOnly(true);
        var handover = new Handover();
        Store Start() => new(hasFolder ? folder.Path("") : null, () => Day.Start, (_, _) => { }, handover);
        using (var before = Start())
        {
            before.Keep(Warm);
        }

        using var after = Start();

        Assert.Equal(23, after.Wishes().SetpointsC["house"]);
    }

    [Fact]
    public void A_tracked_value_is_written_at_first_and_then_only_with_other_writes()
    {
        using var store = Open();
        double[] value = [1];
        store.Track("often", () => value);
        store.CatchUp();
        value = [2];
        store.CatchUp();
        Assert.Equal("[1]", Stored("often"));

        store.Keep(Warm);
        Assert.Equal("[2]", Stored("often"));
    }

    [Fact]
    public void Old_history_is_thinned_to_hours_with_its_sums_and_peaks()
    {
        using var database = new Database(folder.Path(""), Day.Start);
        var recent = Day.Start + Duration.FromDays(399);
        foreach (var (i, kwh) in new[] { 0.5, 1.5, 0.25, 0.25 }.Index())
        {
            foreach (var start in new[] { Day.Start, recent })
            {
                database.Add(new HistoryRow(start + Duration.FromMinutes(15 * i)).Add(15, figure => figure switch
                        {
                            Figure.ImportKwh => kwh,
                            Figure.RoomC => 20 + i,
                            _ => null,
                        }));
            }
        }

        database.Thin(Day.Start + Duration.FromDays(401));

        var rows = database.History(Day.Start, recent + Duration.FromDays(1));
        Assert.Equal([60, 15, 15, 15, 15], rows.Select(row => row.Minutes));
        Assert.Equal(
            [2.5, 21.5, 6, null],
            new[] { Figure.ImportKwh, Figure.RoomC, Figure.PeakImportKw, Figure.PvKwh }.Select(figure =>
                rows[0][figure]
            )
        );
    }

    private Store Open() => new(folder.Path(""), () => Day.Start, (part, trouble) => notices[part] = trouble);

    private string? Stored(string name)
    {
        using var database = Database.ForReading(folder.Path(""));
        return database.Value(name);
    }

    /// <summary>SQLite opens a file read-only, also for root, if its header's write version is above 2.</summary>
    private void SetReadOnly(bool isReadOnly)
    {
        const int WriteVersionOffset = 18;
        using var file = File.OpenHandle(DatabasePath, access: FileAccess.Write, share: FileShare.ReadWrite);
        RandomAccess.Write(file, [isReadOnly ? (byte)3 : (byte)1], WriteVersionOffset);
    }

    private void Sql(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={DatabasePath};Pooling=false");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }
}
