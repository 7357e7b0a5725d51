using System.Buffers.Binary;
using System.Text.Json;
using Hems.Model;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace Hems.Storage;

/// <summary>
/// The SQLite file in a state directory, for one process at a time. Every statement is on disk when it returns.
/// </summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "hems.db";

    /// <summary>A store under this name replaces the one in use as soon as no process has that open.</summary>
    public const string RestoredName = $"{FileName}.restored";

    /// <summary>The name of the value that says why a store has started afresh.</summary>
    public const string LossName = "loss";

    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    /// <summary>Entry n takes a store from version n to n + 1. A released entry never changes.</summary>
    private static readonly string[] Migrations =
    [
        """
            CREATE TABLE kept (name TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;
            CREATE TABLE usage (
                start INTEGER PRIMARY KEY, minutes INTEGER NOT NULL, household_kw REAL, hot_water_draw_kw REAL) STRICT;
            """,
        """
            CREATE TABLE history (
                start INTEGER PRIMARY KEY, minutes REAL NOT NULL, outdoor_c REAL, room_c REAL, setpoint_c REAL, tank_c REAL,
                soc REAL, import_price REAL, export_price REAL, steered REAL, heat_kwh REAL, hot_water_kwh REAL,
                heat_pump_kwh REAL, household_kwh REAL, pv_kwh REAL, charge_kwh REAL, discharge_kwh REAL, import_kwh REAL,
                export_kwh REAL, bill REAL, peak_import_kw REAL, peak_export_kw REAL) STRICT;
            CREATE TABLE reductions (
                start INTEGER NOT NULL, end INTEGER NOT NULL, id TEXT NOT NULL, kind TEXT NOT NULL, scope TEXT,
                limit_kw REAL, grid_kw REAL, controllable_kw REAL, heat_pump_kw REAL, battery_kw REAL) STRICT;
            CREATE INDEX reductions_by_start ON reductions (start);
            CREATE TABLE house (
                start INTEGER PRIMARY KEY, minutes INTEGER NOT NULL, outdoor_c REAL NOT NULL, solar_kw REAL NOT NULL,
                heat_kw REAL NOT NULL, room_c REAL, slab_c REAL, output_kw REAL, output_c REAL, electric_kw REAL) STRICT;
            """,
        """
            ALTER TABLE history ADD COLUMN cooling REAL;
            ALTER TABLE history ADD COLUMN cold_kwh REAL;
            ALTER TABLE history ADD COLUMN rooms_cost REAL;
            CREATE TABLE zone_history (
                start INTEGER NOT NULL, zone TEXT NOT NULL, minutes REAL NOT NULL, room_c REAL, setpoint_c REAL,
                heat_kwh REAL, cold_kwh REAL, PRIMARY KEY (start, zone)) STRICT, WITHOUT ROWID;
            """,
        "ALTER TABLE reductions ADD COLUMN overruled TEXT;",
        """
            ALTER TABLE house ADD COLUMN running_share REAL;
            ALTER TABLE house ADD COLUMN full_order_kw REAL;
            CREATE TABLE house_zones (
                start INTEGER NOT NULL, zone INTEGER NOT NULL, solar_kw REAL NOT NULL, heat_kw REAL NOT NULL, room_c REAL,
                slab_c REAL, PRIMARY KEY (start, zone)) STRICT, WITHOUT ROWID;
            """,
        """
            CREATE TABLE asset_history (
                start INTEGER NOT NULL, asset TEXT NOT NULL, minutes REAL NOT NULL, soc REAL, heat_kwh REAL,
                charge_kwh REAL, discharge_kwh REAL, PRIMARY KEY (start, asset)) STRICT, WITHOUT ROWID;
            """,
        """
            ALTER TABLE history ADD COLUMN loads_kwh REAL;
            ALTER TABLE reductions ADD COLUMN cars_kw REAL;
            CREATE TABLE sessions (
                load TEXT NOT NULL, start INTEGER NOT NULL, end INTEGER, kwh REAL NOT NULL, counts_for INTEGER,
                counted_kwh REAL NOT NULL, most_kw REAL, priced_kwh REAL NOT NULL, paid REAL NOT NULL,
                assumed_kwh REAL NOT NULL, PRIMARY KEY (load, start)) STRICT, WITHOUT ROWID;
            """,
        """
            CREATE TABLE quarter_records (start INTEGER PRIMARY KEY, packed BLOB NOT NULL) STRICT;
            CREATE TABLE plan_records (start INTEGER PRIMARY KEY, packed BLOB NOT NULL) STRICT;
            """,
        """
            CREATE TABLE signal_times (
                start INTEGER NOT NULL, end INTEGER NOT NULL, kind TEXT NOT NULL, id TEXT NOT NULL, frozen INTEGER,
                measured_seconds REAL NOT NULL, measured_kwh REAL NOT NULL, compared_seconds REAL NOT NULL,
                compared_kwh REAL NOT NULL, planned_kwh REAL NOT NULL) STRICT;
            CREATE INDEX signal_times_by_start ON signal_times (start);
            """,
    ];

    private readonly FileStream? claim;
    private readonly SqliteConnection connection;

    /// <exception cref="InputException">Another process has the directory, or a later release wrote it.</exception>
    public Database(string folder, Instant now)
    {
        var path = Path.Combine(folder, FileName);
        Directory.CreateDirectory(folder);
        RefuseLaterVersion(path);
        claim = Claim(folder);
        connection = new SqliteConnection(Settings(path).ToString());
        try
        {
            RestoreTrouble = TakeOverRestored(folder, now);
            Open(now, checks: true);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private Database(SqliteConnectionStringBuilder settings)
    {
        connection = new SqliteConnection(settings.ToString());
        connection.Open();
    }

    /// <summary>Set if this file has taken the place of a damaged one, whichever process found that.</summary>
    public StoredLoss? Loss { get; private set; }

    /// <summary>Why a restored store still waits.</summary>
    public string? RestoreTrouble { get; }

    public static bool IsDamage(Exception error) => error is SqliteException { SqliteErrorCode: Corrupt or NotADatabase };

    /// <summary>For a service without a state directory.</summary>
    public static Database InMemory()
    {
        var database = new Database(Settings(":memory:"));
        database.Migrate();
        return database;
    }

    /// <summary>Also while the service runs.</summary>
    /// <exception cref="InputException">There is no store that this release can read.</exception>
    public static Database ForReading(string folder)
    {
        var path = Path.Combine(folder, FileName);
        RefuseLaterVersion(path);
        return File.Exists(path)
            ? new Database(Settings(path, SqliteOpenMode.ReadOnly))
            : throw new InputException(folder, $"there is no {FileName} here. Name the service's --state-dir.");
    }

    /// <summary>The directory stays locked meanwhile, and a restored store goes on waiting.</summary>
    /// <returns>Whether a new file had to take the place of the old one.</returns>
    public bool Reopen(Instant now, Exception after)
    {
        connection.Close();
        return Open(now, checks: IsDamage(after), mustExist: true);
    }

    public string? Value(string name) =>
        Run("SELECT json FROM kept WHERE name = $0", name) is [[string json]] ? json : null;

    /// <summary>Writes nothing if the value is the same.</summary>
    public void SetValue(string name, string json) =>
        Run("INSERT INTO kept VALUES ($0, $1) ON CONFLICT DO UPDATE SET json = $1 WHERE json <> $1", name, json);

    /// <summary>Does the work wholly or not at all, with one write to the disk.</summary>
    public void Atomically(Action<Database> work)
    {
        using var transaction = connection.BeginTransaction();
        work(this);
        transaction.Commit();
    }

    /// <param name="values">For the parameters $0, $1, ….</param>
    public List<object?[]> Run(string sql, params object?[] values)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"${i}", value ?? DBNull.Value)));
        using var reader = command.ExecuteReader();
        var rows = new List<object?[]>();
        do
        {
            while (reader.Read())
            {
                rows.Add([
                    .. Enumerable.Range(0, reader.FieldCount).Select(i => reader.IsDBNull(i) ? null : reader[i]),
                ]);
            }
        } while (reader.NextResult());
        return rows;
    }

    public void Dispose()
    {
        connection.Dispose();
        claim?.Dispose();
    }

    /// <summary>From the file's header, since opening it with SQLite could already change it.</summary>
    private static void RefuseLaterVersion(string path)
    {
        var header = new byte[64];
        using (var file = File.Exists(path) ? File.OpenRead(path) : Stream.Null)
        {
            file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        }

        var version = BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(60));
        if (header.AsSpan().StartsWith("SQLite format 3\0"u8) && version > Migrations.Length)
        {
            throw new InputException(
                path,
                $"a later release wrote this store (version {version}). Run that release, or name another --state-dir."
            );
        }
    }

    private static SqliteConnectionStringBuilder Settings(string path, SqliteOpenMode mode = default) =>
        new()
        {
            DataSource = path,
            Mode = mode,
            Pooling = false,
        };

    /// <returns>Why it has to wait, or null.</returns>
    private static string? TakeOverRestored(string folder, Instant now)
    {
        var path = Path.Combine(folder, FileName);
        var restored = Path.Combine(folder, RestoredName);
        if (!File.Exists(restored))
        {
            return null;
        }

        try
        {
            if (File.Exists(path))
            {
                using var database = new Database(Settings(restored));
                database.Migrate();
                database.CarryOver(path);
            }

            MoveAside(path, $"{path}.before-restore-{now.ToUnixTimeMilliseconds()}");
            File.Move(restored, path);
            return null;
        }
        catch (Exception error)
            when (error is SqliteException or IOException or UnauthorizedAccessException && File.Exists(path))
        {
            return $"{restored} cannot be taken over, so the old store stays in use. Is the disk full or read-only? "
                + $"Mend that and reload. {error.Message}";
        }
    }

    /// <summary>A journal goes with its file, or SQLite would apply it to the next one.</summary>
    private static void MoveAside(string path, string aside)
    {
        foreach (var ending in ((string[])["-journal", ""]).Where(ending => File.Exists(path + ending)))
        {
            File.Move(path + ending, aside + ending, overwrite: true);
        }
    }

    /// <summary>The new file appears whole, so an empty one is always a sign of damage.</summary>
    /// <param name="damage">What is wrong with the old file. Null at the first start.</param>
    private static void StartAfresh(string path, string? damage, Instant now)
    {
        var draft = $"{path}.new";
        var aside = $"{path}.corrupt-{now.ToUnixTimeSeconds()}-{Environment.ProcessId}";
        File.Delete(draft);
        using (var database = new Database(Settings(draft)))
        {
            database.Migrate();
            if (damage is not null)
            {
                var kept = File.Exists(path) ? $", and is kept as {aside}" : "";
                var loss = new StoredLoss(now.ToDateTimeOffset(), $"it was {damage}{kept}. What it held is lost");
                database.SetValue(LossName, JsonSerializer.Serialize(loss, StoredJson.Of<StoredLoss>()));
            }
        }

        MoveAside(path, aside);
        File.Move(draft, path);
    }

    /// <summary>The lock ends with the process, however that ends.</summary>
    private static FileStream Claim(string folder)
    {
        const int WouldBlock = 11;
        try
        {
            return new FileStream(
                Path.Combine(folder, StateClaim.FileName),
                FileMode.OpenOrCreate,
                FileAccess.Read,
                FileShare.None
            );
        }
        catch (IOException error) when (error.HResult == WouldBlock)
        {
            throw new InputException(
                folder,
                "another hems process uses this state directory. Stop it, or name another."
            );
        }
    }

    /// <param name="checks">Reads the whole file in search of damage.</param>
    /// <returns>Whether it has started afresh.</returns>
    private bool Open(Instant now, bool checks, bool mustExist = false)
    {
        var path = connection.DataSource;
        var exists = File.Exists(path);
        var absence = mustExist ? "gone" : null;
        var damage = exists ? OpenAndFindDamage(checks) : absence;
        var startsAfresh = !exists || damage is not null;
        if (startsAfresh)
        {
            connection.Close();
            StartAfresh(path, damage, now);
            connection.Open();
        }

        Migrate();
        Loss = Value(LossName) is { } json ? JsonSerializer.Deserialize(json, StoredJson.Of<StoredLoss>()) : null;
        return startsAfresh;
    }

    private string? OpenAndFindDamage(bool checks)
    {
        try
        {
            connection.Open();
            if (checks && Run("PRAGMA quick_check") is not [["ok"]])
            {
                return "corrupt";
            }

            return Run("PRAGMA user_version") is [[0L]] ? "empty" : null;
        }
        catch (SqliteException error) when (IsDamage(error))
        {
            return "corrupt";
        }
    }

    private void Migrate()
    {
        Run("PRAGMA synchronous = EXTRA");
        for (var version = (long)Run("PRAGMA user_version")[0][0]!; version < Migrations.Length; version++)
        {
            Run($"BEGIN; {Migrations[version]} PRAGMA user_version = {version + 1}; COMMIT;");
        }
    }
}

/// <summary>A file format: when and why a store has started afresh.</summary>
internal sealed record StoredLoss(DateTimeOffset Time, string Detail);
