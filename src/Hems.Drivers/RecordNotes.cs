using Hems.Drivers.Profiles;

namespace Hems.Drivers;

/// <summary>Notes in a <see cref="DeviceRecord"/>, which holds only the owner's values and the counted writes.</summary>
internal sealed class RecordNotes(DeviceRecord record, Action<DeviceRecord>? save) : IDeviceNotes
{
    private readonly Dictionary<string, Change> changes = record.Originals.ToDictionary(
        original => original.Key,
        original => new Change(original.Value)
    );

    private bool unsaved;

    public Change? ChangeOf(Setting setting) => changes.GetValueOrDefault(setting.Name);

    public long[] WritesOf(Setting setting) => record.Writes.GetValueOrDefault(setting.Name, []);

    public void Note(Setting setting, Change? change)
    {
        if (change is null)
        {
            changes.Remove(setting.Name);
            unsaved |= record.Originals.Remove(setting.Name);
            return;
        }

        changes[setting.Name] = change;
        if (setting.Restore && change.Back is { } back && back != record.Originals.GetValueOrDefault(setting.Name))
        {
            record.Originals[setting.Name] = back;
            unsaved = true;
        }
    }

    public void NoteWrites(Setting setting, long[] times)
    {
        record.Writes[setting.Name] = times;
        unsaved = true;
    }

    public string? Save()
    {
        if (unsaved)
        {
            save?.Invoke(record);
            unsaved = false;
        }

        return null;
    }
}
