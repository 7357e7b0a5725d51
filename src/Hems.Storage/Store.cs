using System.Text.Json;
using Hems.Model;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace Hems.Storage;

/// <summary>
/// What outlasts a restart. A disk that is full, read-only or gone is reported and never stops the caller, and what it
/// missed is written when it is back. Any thread may call it, except the fast loop's, which must not wait for a disk.
/// </summary>
internal sealed class Store : IDisposable
{
    /// <summary>The part that a notice names when what was stored is lost.</summary>
    public const string LostPart = "old store";

    private const string Part = "store";

    /// <summary>SQLite's error code.</summary>
    private const int ReadOnly = 8;

    /// <summary>About three weeks.</summary>
    private const int MostWaiting = 4000;

    private static readonly TimeSpan LossIsToldFor = TimeSpan.FromDays(7);

    private readonly Lock gate = new();
    private readonly Handover unsaved;
    private readonly Dictionary<string, Func<string?>> tracked = [];

    /// <summary>What has been read or written. It fills a file that takes the place of a damaged one.</summary>
    private readonly Dictionary<string, string> saved = [];

    /// <summary>Names that were asked for while nothing could be read.</summary>
    private readonly HashSet<string> missed = [];

    private readonly Dictionary<string, string> foundLate = [];
    private readonly Func<Instant> now;
    private readonly Action<string, string?> notice;
    private Database? database;
    private Exception? lastError;
    private bool isBehind;

    /// <param name="folder">Null keeps everything in memory.</param>
    /// <param name="notice">Takes a part and its trouble, or null when that is over.</param>
    public Store(string? folder, Func<Instant> now, Action<string, string?> notice, Handover? handover = null)
    {
        Folder = folder;
        this.now = now;
        this.notice = notice;
        unsaved = handover ?? new Handover();
        isBehind = !Try(_ => { }, atStart: true) || unsaved.Values.Count > 0 || unsaved.Changes.Count > 0;
        if (database?.RestoreTrouble is { } trouble)
        {
            notice("restore", trouble);
        }
    }

    /// <summary>The state directory, or null if everything is kept in memory.</summary>
    public string? Folder { get; }

    public T? Find<T>(string name)
        where T : class
    {
        lock (gate)
        {
            return Parse<T>(unsaved.Values.GetValueOrDefault(name) ?? ReadValue(name));
        }
    }

    /// <summary>Gives, once, what <see cref="Find"/> would have found if the store had been readable then.</summary>
    public T? FindLate<T>(string name)
        where T : class
    {
        lock (gate)
        {
            return foundLate.Remove(name, out var json) ? Parse<T>(json) : null;
        }
    }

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
            unsaved.Values[name] = JsonSerializer.Serialize(value, StoredJson.Of<T>());
            return Flush();
        }
    }

    /// <summary>
    /// For a value that changes too often to be written each time. It goes along with every other write, and only its
    /// first value causes one.
    /// </summary>
    /// <param name="current">Null while there is no value. It must not wait for anything.</param>
    public void Track<T>(string name, Func<T?> current)
        where T : class
    {
        lock (gate)
        {
            tracked[name] = () => current() is { } value ? JsonSerializer.Serialize(value, StoredJson.Of<T>()) : null;
        }
    }

    /// <summary>The change is made by the next <see cref="Flush"/> that succeeds.</summary>
    public void Queue(Action<Database> change)
    {
        lock (gate)
        {
            unsaved.Changes.Enqueue(change);
            if (unsaved.Changes.Count > MostWaiting)
            {
                unsaved.Changes.Dequeue();
            }
        }
    }

    /// <returns>Whether everything is on disk.</returns>
    public bool Flush()
    {
        lock (gate)
        {
            foreach (var (name, current) in tracked)
            {
                if (current() is { } json && json != saved.GetValueOrDefault(name))
                {
                    unsaved.Values[name] = json;
                }
            }

            isBehind = !Try(Save);
            if (isBehind && lastError is SqliteException { SqliteErrorCode: ReadOnly })
            {
                // The disk may have become writable since the file was opened. The second try opens it anew.
                isBehind = !Try(Save);
            }

            return !isBehind;
        }
    }

    /// <summary>Writes what the disk has missed, if anything. The service calls this every few seconds.</summary>
    public void CatchUp()
    {
        lock (gate)
        {
            if (isBehind || tracked.Any(each => !saved.ContainsKey(each.Key) && each.Value() is not null))
            {
                Flush();
            }

            TellLoss();
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            database?.Dispose();
        }
    }

    private static bool IsDiskTrouble(Exception error) =>
        error is SqliteException or IOException or UnauthorizedAccessException or JsonException;

    private T? Parse<T>(string? json)
        where T : class
    {
        try
        {
            return json is null ? null : JsonSerializer.Deserialize(json, StoredJson.Of<T>());
        }
        catch (JsonException error)
        {
            notice(Part, $"a stored value cannot be read, and is ignored. {error.Message}");
            return null;
        }
    }

    private string? ReadValue(string name)
    {
        string? json = null;
        if (!Try(db => json = db.Value(name)) && !TryWithoutWriting(db => json = db.Value(name)))
        {
            missed.Add(name);
            isBehind = true;
        }

        return json is null ? null : saved[name] = json;
    }

    private void Save(Database db)
    {
        foreach (var name in missed)
        {
            if (db.Value(name) is { } json)
            {
                foundLate[name] = json;
            }
        }

        missed.Clear();
        db.Atomically(_ =>
        {
            foreach (var (name, json) in unsaved.Values)
            {
                db.SetValue(name, json);
            }

            foreach (var change in unsaved.Changes)
            {
                change(db);
            }
        });
        foreach (var (name, json) in unsaved.Values)
        {
            saved[name] = json;
        }

        // Without a state directory, only the handover takes the values through a reload.
        if (Folder is not null)
        {
            unsaved.Values.Clear();
        }

        unsaved.Changes.Clear();
        notice(Part, null);
    }

    private bool Try(Action<Database> work, bool atStart = false)
    {
        lock (gate)
        {
            try
            {
                work(Open());
                return true;
            }
            catch (Exception error) when (IsDiskTrouble(error) || (error is InputException && !atStart))
            {
                lastError = error;
                notice(Part, $"changes may not survive a restart. Is the disk full or read-only? {error.Message}");
                return false;
            }
        }
    }

    /// <summary>A store that cannot be locked or migrated on a read-only disk can still be read.</summary>
    private bool TryWithoutWriting(Action<Database> work)
    {
        if (Folder is null)
        {
            return false;
        }

        try
        {
            using var reading = Database.ForReading(Folder);
            work(reading);
            return true;
        }
        catch (Exception error) when (IsDiskTrouble(error) || error is InputException)
        {
            return false;
        }
    }

    /// <summary>After an error it is opened anew, since a file that SQLite has once found read-only stays so.</summary>
    private Database Open()
    {
        if (Folder is null)
        {
            return database ??= Database.InMemory();
        }

        if (database is null)
        {
            database = new Database(Folder, now());
            TellLoss();
        }
        else if (lastError is not null && database.Reopen(now(), lastError))
        {
            foreach (var (name, json) in saved)
            {
                unsaved.Values.TryAdd(name, json);
            }

            isBehind = true;
            TellLoss();
        }

        lastError = null;
        return database;
    }

    private void TellLoss()
    {
        if (database?.Loss is { } loss)
        {
            // A loss that was found on a wrong clock may lie in the future.
            var apart = (now().ToDateTimeOffset() - loss.Time).Duration();
            notice(LostPart, apart < LossIsToldFor ? loss.Detail : null);
        }
    }
}
