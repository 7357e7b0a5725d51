using System.Text.Json;
using Hems.Model;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace Hems.Controller.Storage;

/// <summary>
/// What outlasts a restart. A disk that is full, read-only or gone is reported and never stops the caller, and what it
/// missed is written when it is back. Any thread may call it, except the fast loop's, which must not wait for a disk.
/// </summary>
internal sealed class Store : IDisposable
{
    /// <summary>The part that a notice names when what was stored is lost.</summary>
    public const string LostPart = "old store";

    /// <summary>About three weeks.</summary>
    private const int MostWaiting = 4000;

    private readonly Lock gate = new();
    private readonly Dictionary<string, string> unsavedValues = [];
    private readonly Queue<Action<Database>> unsavedChanges = [];
    private readonly Func<Instant> now;
    private readonly Action<string, string?> notice;
    private Database? database;

    /// <param name="folder">Null keeps everything in memory.</param>
    /// <param name="notice">Takes a part and its trouble, or null when that is over.</param>
    public Store(string? folder, Func<Instant> now, Action<string, string?> notice)
    {
        Folder = folder;
        this.now = now;
        this.notice = notice;
        Try(_ => { }, atStart: true);
    }

    /// <summary>The state directory, or null if everything is kept in memory.</summary>
    public string? Folder { get; }

    public T? Find<T>(string name)
        where T : class =>
        Read(db =>
            db.Run("SELECT json FROM kept WHERE name = $0", name) is [[string json]]
                ? JsonSerializer.Deserialize(json, StoredJson.Of<T>())
                : null
        );

    /// <returns>Null if the store cannot be read.</returns>
    public T? Read<T>(Func<Database, T?> query)
        where T : class
    {
        T? found = null;
        Try(db => found = query(db));
        return found;
    }

    /// <returns>Whether it is on disk.</returns>
    public bool Put<T>(string name, T value)
    {
        lock (gate)
        {
            unsavedValues[name] = JsonSerializer.Serialize(value, StoredJson.Of<T>());
            return Flush();
        }
    }

    /// <summary>The change is made by the next <see cref="Flush"/> that succeeds.</summary>
    public void Queue(Action<Database> change)
    {
        lock (gate)
        {
            unsavedChanges.Enqueue(change);
            if (unsavedChanges.Count > MostWaiting)
            {
                unsavedChanges.Dequeue();
            }
        }
    }

    /// <returns>Whether everything is on disk.</returns>
    public bool Flush() =>
        Try(db =>
        {
            db.Atomically(Save);
            unsavedValues.Clear();
            unsavedChanges.Clear();
            notice("store", null);
        });

    public void Dispose()
    {
        lock (gate)
        {
            database?.Dispose();
        }
    }

    private void Save(Database db)
    {
        foreach (var (name, json) in unsavedValues)
        {
            db.Run("INSERT INTO kept VALUES ($0, $1) ON CONFLICT DO UPDATE SET json = $1 WHERE json <> $1", name, json);
        }

        foreach (var change in unsavedChanges)
        {
            change(db);
        }
    }

    private bool Try(Action<Database> work, bool atStart = false)
    {
        lock (gate)
        {
            try
            {
                if (
                    database is null
                    && (database = Folder is null ? Database.InMemory() : new Database(Folder, now())).SetAside
                        is { } path
                )
                {
                    notice(LostPart, $"it was corrupt, and is kept as {path}. Wishes and signals start afresh");
                }

                work(database);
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
