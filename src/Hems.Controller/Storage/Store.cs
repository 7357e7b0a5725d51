using System.Text.Json;
using System.Text.Json.Serialization;
using Hems.Model;
using Hems.Model.Control;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace Hems.Controller.Storage;

/// <summary>
/// What outlasts a restart. A disk that is full, read-only or gone is reported and never stops the caller. Any thread
/// may call it, except the fast loop's, which must not wait for a disk.
/// </summary>
internal sealed class Store : IDisposable
{
    private static readonly Duration UsageMemory = Duration.FromDays(90);

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    private readonly Lock gate = new();
    private readonly string? folder;
    private readonly Func<Instant> now;
    private readonly Action<string, string?> notice;
    private Database? database;

    /// <param name="folder">Null keeps nothing.</param>
    /// <param name="notice">Takes a part and its trouble, or null when that is over.</param>
    public Store(string? folder, Func<Instant> now, Action<string, string?> notice)
    {
        (this.folder, this.now, this.notice) = (folder, now, notice);
        Try(_ => { }, atStart: true);
    }

    public T? Find<T>(string name)
        where T : class
    {
        T? found = null;
        Try(db =>
            found = db.Run("SELECT json FROM kept WHERE name = $0", name) is [[string json]]
                ? JsonSerializer.Deserialize<T>(json, Json)
                : null
        );
        return found;
    }

    /// <returns>False if it should have been stored and was not.</returns>
    public bool Put<T>(string name, T value) =>
        Try(db => db.Run("INSERT OR REPLACE INTO kept VALUES ($0, $1)", name, JsonSerializer.Serialize(value, Json)));

    public void Add(UsageSample sample) =>
        Try(db =>
            db.Run(
                "INSERT OR REPLACE INTO usage VALUES ($0, $1, $2, $3)",
                sample.Start.ToUnixTimeSeconds(),
                (long)sample.Length.TotalMinutes,
                sample.HouseholdKw,
                sample.HotWaterDrawKw
            )
        );

    /// <summary>
    /// The recent steps, oldest first. Older ones are dropped, by count so that a wrong clock deletes nothing.
    /// </summary>
    public IReadOnlyList<UsageSample> Usage(Duration step)
    {
        List<object?[]> rows = [];
        Try(db => rows = db.Run("SELECT * FROM usage ORDER BY start DESC LIMIT $0", (long)(UsageMemory / step)));
        if (rows.Count > 0)
        {
            Try(db => db.Run("DELETE FROM usage WHERE start < $0", rows[^1][0]));
        }

        return
        [
            .. Enumerable
                .Reverse(rows)
                .Select(row => new UsageSample(
                    Instant.FromUnixTimeSeconds((long)row[0]!),
                    Duration.FromMinutes((long)row[1]!),
                    (double?)row[2],
                    (double?)row[3]
                )),
        ];
    }

    public void Dispose()
    {
        lock (gate)
        {
            database?.Dispose();
        }
    }

    private bool Try(Action<Database> work, bool atStart = false)
    {
        if (folder is null)
        {
            return true;
        }

        lock (gate)
        {
            try
            {
                if (database is null && (database = new Database(folder, now())).SetAside is { } path)
                {
                    notice("old store", $"it was corrupt, and is kept as {path}. Wishes and signals start afresh");
                }

                work(database);
                notice("store", null);
                return true;
            }
            catch (Exception error)
                when (error is SqliteException or IOException or UnauthorizedAccessException or JsonException
                    || (error is InputException && !atStart)
                )
            {
                notice("store", $"changes may not survive a restart. Is the disk full or read-only? {error.Message}");
                return false;
            }
        }
    }
}
