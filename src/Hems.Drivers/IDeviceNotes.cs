using Hems.Drivers.Profiles;

namespace Hems.Drivers;

/// <summary>A setting that may hold a value of ours.</summary>
/// <param name="Back">What undoes the change. Null if the owner's value is lost.</param>
/// <param name="Left">What it was seen to hold after our last write, if known. Any other value is not ours.</param>
internal sealed record Change(ushort[]? Back, ushort[]? Left = null);

/// <summary>
/// Where one device's changes and counted writes are kept. A relay's setting comes with its true address.
/// </summary>
internal interface IDeviceNotes
{
    Change? ChangeOf(Setting setting);

    /// <summary>The times, in Unix seconds, of its latest counted writes.</summary>
    long[] WritesOf(Setting setting);

    /// <param name="change">Null when the change is undone.</param>
    void Note(Setting setting, Change? change);

    void NoteWrites(Setting setting, long[] times);

    /// <summary>Makes the notes outlast a power cut. It costs little if they do already.</summary>
    /// <returns>Why that failed, or null.</returns>
    string? Save();
}
