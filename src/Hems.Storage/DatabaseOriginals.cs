using System.Text;
using System.Text.Json;
using Hems.Drivers;
using Microsoft.Data.Sqlite;

namespace Hems.Storage;

/// <summary>
/// Earlier releases kept the owner's values in the database, under <c>device/NAME/PROFILE</c>. They are taken over once.
/// </summary>
internal static class DatabaseOriginals
{
    /// <summary>While this file is there, the database's values are out of date.</summary>
    public const string MarkName = "originals-taken-over";

    /// <returns>The files to which records were written that fit none of the devices.</returns>
    public static List<string> TakeOver(
        string folder,
        List<DeviceSettings> devices,
        Func<DeviceSettings, DeviceMemory> memoryOf,
        bool saves
    )
    {
        if (Pending(folder) is not { } rows)
        {
            return [];
        }

        var saved = saves;
        var strays = new List<string>();
        foreach (var (key, json) in rows)
        {
            var record = Parse(json);
            var device = Match(key, [.. rows.Keys], devices);
            if (device is not null)
            {
                saved &= Adopt(record, device, memoryOf(device));
            }

            if (record.Originals.Keys.Except(device?.Profile.Settings.Select(setting => setting.Name) ?? []).Any())
            {
                strays.Add(Path.Combine(folder, DeviceFile.NameOf(key["device/".Length..])));
                saved &= saves && TryWrite(strays[^1], json);
            }
        }

        if (saved)
        {
            TryWrite(Path.Combine(folder, MarkName), "");
        }

        return strays;
    }

    /// <summary>A backup's values tell of the devices as they were then, and must not be written to them now.</summary>
    public static void DropFrom(string restoredPath)
    {
        using var restored = Connect(restoredPath);
        if (Query(restored, "SELECT name, type FROM sqlite_master WHERE name = 'kept'").Count == 0)
        {
            return;
        }

        Query(
            restored,
            "UPDATE kept SET json = json_set(json, '$.originals', json('{}')) "
                + "WHERE name LIKE 'device/%' AND json_valid(json)"
        );
    }

    /// <returns>Null if they have been taken over, or cannot be read now.</returns>
    private static Dictionary<string, string>? Pending(string folder)
    {
        var path = Path.Combine(folder, Database.FileName);
        if (File.Exists(Path.Combine(folder, MarkName)) || !File.Exists(path))
        {
            return null;
        }

        try
        {
            using var database = Connect(path);
            return Query(database, "SELECT name, json FROM kept WHERE name LIKE 'device/%'");
        }
        catch (Exception error) when (error is SqliteException or InvalidOperationException)
        {
            return null;
        }
    }

    private static string KeyOf(DeviceSettings device) => $"device/{device.Name}/{device.Profile.Name}";

    /// <summary>
    /// A renamed device is known by its profile, if no other device and no other record could be meant.
    /// </summary>
    private static DeviceSettings? Match(string key, List<string> keys, List<DeviceSettings> devices)
    {
        if (devices.Find(device => KeyOf(device) == key) is { } named)
        {
            return named;
        }

        var profile = key[(key.LastIndexOf('/') + 1)..];
        var spare = keys.Except(devices.Select(KeyOf))
            .Count(other => other.EndsWith($"/{profile}", StringComparison.Ordinal));
        var candidates = devices.FindAll(device => device.Profile.Name == profile && !keys.Contains(KeyOf(device)));
        return spare == 1 && candidates is [var renamed] ? renamed : null;
    }

    /// <returns>Whether it is on disk.</returns>
    private static bool Adopt(DeviceRecord record, DeviceSettings device, DeviceMemory memory)
    {
        foreach (var setting in device.Profile.Settings.Select(setting => setting.Among(device.SgReady)))
        {
            var original = record.Originals.GetValueOrDefault(setting.Name);
            if (original?.Length == setting.Point.Words && memory.ChangeOf(setting)?.Back is null)
            {
                memory.Note(setting, new Change(original));
            }

            memory.AdoptWrites(setting, record.Writes.GetValueOrDefault(setting.Name, []));
        }

        return memory.Save() is null;
    }

    private static DeviceRecord Parse(string json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, StoredJson.Of<DeviceRecord>()) ?? new([], []);
        }
        catch (JsonException)
        {
            return new([], []);
        }
    }

    private static bool TryWrite(string path, string text)
    {
        try
        {
            DurableFile.Write(path, Encoding.UTF8.GetBytes(text));
            return true;
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            return false;
        }
    }

    /// <summary>For writing too, since SQLite must roll back what a killed process left half done.</summary>
    private static SqliteConnection Connect(string path) =>
        new(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = SqliteOpenMode.ReadWrite,
                Pooling = false,
                DefaultTimeout = 2,
            }.ToString()
        );

    private static Dictionary<string, string> Query(SqliteConnection connection, string sql)
    {
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        var rows = new Dictionary<string, string>();
        while (reader.Read())
        {
            rows[reader.GetString(0)] = reader.GetString(1);
        }

        return rows;
    }
}
