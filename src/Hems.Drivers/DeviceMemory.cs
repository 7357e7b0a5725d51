using Hems.Drivers.Profiles;
using NodaTime;

namespace Hems.Drivers;

/// <summary>The stored form, by the names of the settings. It is a file format.</summary>
/// <param name="Originals">What each held before our first write, until that is back.</param>
/// <param name="Writes">The times, in Unix seconds, of the latest writes that wear the device.</param>
public sealed record DeviceRecord(Dictionary<string, ushort[]> Originals, Dictionary<string, long[]> Writes);

/// <summary>
/// What must be remembered of a device across restarts. Each change is saved before the write that it is about.
/// </summary>
public sealed class DeviceMemory
{
    private readonly IDeviceNotes notes;
    private bool unsaved;

    public DeviceMemory(DeviceRecord? stored = null, Action<DeviceRecord>? save = null)
        : this(new RecordNotes(stored ?? new([], []), save)) { }

    internal DeviceMemory(IDeviceNotes notes) => this.notes = notes;

    internal Change? ChangeOf(Setting setting) => notes.ChangeOf(setting);

    /// <summary>It is kept by the next save.</summary>
    internal void Note(Setting setting, Change? change)
    {
        static bool Equal(ushort[]? words, ushort[]? others) => words == others || SettingPlace.Same(words, others);
        var noted = ChangeOf(setting);
        if (noted is null != change is null || !Equal(noted?.Back, change?.Back) || !Equal(noted?.Left, change?.Left))
        {
            notes.Note(setting, change);
            unsaved = true;
        }
    }

    /// <summary>Also mends notes that were deleted or damaged meanwhile.</summary>
    /// <returns>Why they are not on disk, or null.</returns>
    internal string? Save()
    {
        var trouble = notes.Save();
        unsaved = trouble is not null;
        return trouble;
    }

    /// <summary>What cannot be saved now is saved by a later call.</summary>
    internal void SaveChanges()
    {
        if (unsaved)
        {
            Save();
        }
    }

    internal int WritesInLastDay(Setting setting, Instant now) =>
        setting.Wears ? Recent(setting, now, Duration.FromDays(1)) : 0;

    /// <summary>
    /// A write that wears is counted before it is made, since it may arrive even if its reply does not.
    /// </summary>
    internal async Task CountingAsync(Setting setting, Instant now, Func<Task> write)
    {
        var before = notes.WritesOf(setting);
        if (setting.Wears)
        {
            NoteWrites(setting, [.. before.TakeLast(2 * Device.OwnWritesPerDay), now.ToUnixTimeSeconds()]);
        }

        try
        {
            await write();
        }
        catch (DeviceException error) when (error.Refused && setting.Wears)
        {
            NoteWrites(setting, before);
            throw;
        }
    }

    /// <summary>Takes counts from an older store, unless it has its own. They are kept by the next save.</summary>
    internal void AdoptWrites(Setting setting, long[] times)
    {
        if (times.Length > 0 && notes.WritesOf(setting).Length == 0)
        {
            notes.NoteWrites(setting, times);
        }
    }

    internal void BeginSilence(Setting setting, Instant now) => NoteWrites(setting, [now.ToUnixTimeSeconds()]);

    internal bool IsSilent(Setting setting, Instant now) =>
        setting.Silence is { } silence && Recent(setting, now, silence) > 0;

    private int Recent(Setting setting, Instant now, Duration within) =>
        notes.WritesOf(setting).Count(time => Math.Abs(now.ToUnixTimeSeconds() - time) < within.TotalSeconds);

    private void NoteWrites(Setting setting, long[] times)
    {
        notes.NoteWrites(setting, times);
        Save();
    }
}
