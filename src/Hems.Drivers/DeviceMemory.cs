using NodaTime;

namespace Hems.Drivers;

/// <summary>The stored form, by the names of the settings. It is a file format.</summary>
/// <param name="Originals">What each held before our first write, until that is back.</param>
/// <param name="Writes">The times, in Unix seconds, of the latest writes that wear the device.</param>
public sealed record DeviceRecord(Dictionary<string, ushort[]> Originals, Dictionary<string, long[]> Writes);

/// <summary>
/// What must be remembered of a device across restarts. Each change is saved before the write that it is about.
/// </summary>
public sealed class DeviceMemory(DeviceRecord? stored = null, Action<DeviceRecord>? save = null)
{
    private readonly DeviceRecord record = stored ?? new([], []);

    internal ushort[]? Original(string setting) => record.Originals.GetValueOrDefault(setting);

    internal void Remember(string setting, ushort[] original) => SaveIf(record.Originals.TryAdd(setting, original));

    internal void Forget(string setting) => SaveIf(record.Originals.Remove(setting));

    internal int WritesInLastDay(string setting, Instant now) => Recent(setting, now).Count();

    internal void CountWrite(string setting, Instant now)
    {
        record.Writes[setting] =
        [
            .. record.Writes.GetValueOrDefault(setting, []).TakeLast(2 * Device.OwnWritesPerDay),
            now.ToUnixTimeSeconds(),
        ];
        SaveIf(true);
    }

    private IEnumerable<long> Recent(string setting, Instant now) =>
        record
            .Writes.GetValueOrDefault(setting, [])
            .Where(time => Math.Abs(now.ToUnixTimeSeconds() - time) < NodaConstants.SecondsPerDay);

    private void SaveIf(bool changed)
    {
        if (changed)
        {
            save?.Invoke(record);
        }
    }
}
