using Hems.Drivers;
using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;

namespace Hems.Storage;

/// <summary>
/// The notes on one device, in a file of their own in the state directory. They go by address and point, so
/// they outlast a new name, another profile, a restore and a damaged database. Several devices may share it.
/// </summary>
/// <param name="saves">False while another process is in charge of the file.</param>
internal sealed class DeviceFile(string path, DevicePlace place, bool saves)
{
    public const string Pattern = "device-*.json";

    private readonly Lock gate = new();
    private readonly Dictionary<StoredRegister, StoredSetting> settings = [];
    private bool hasFailed;

    public string Path => path;

    public DevicePlace Place => place;

    public List<StoredSetting> Settings
    {
        get
        {
            lock (gate)
            {
                return
                [
                    .. settings.Values.OrderBy(each => each.Order).ThenBy(each => each.Name, StringComparer.Ordinal),
                ];
            }
        }
    }

    public static string NameOf(string place) => Pattern.Replace("*", Uri.EscapeDataString(place));

    public static string NameOf(ModbusAddress address, int unit) =>
        NameOf(address.Port is { } port ? $"{address.Place}-{port}-unit-{unit}" : $"{address.Place}-unit-{unit}");

    public IDeviceNotes NotesOf(DeviceSettings device) => new Notes(this, device);

    public StoredSetting? Find(StoredRegister register)
    {
        lock (gate)
        {
            return settings.GetValueOrDefault(register);
        }
    }

    public void Put(StoredSetting setting)
    {
        lock (gate)
        {
            settings[setting.Register] = setting;
            if (setting is { Change: null, Writes: [] })
            {
                settings.Remove(setting.Register);
            }
        }
    }

    /// <inheritdoc cref="IDeviceNotes.Save"/>
    public string? Save()
    {
        if (!saves)
        {
            return null;
        }

        lock (gate)
        {
            try
            {
                Write();
                hasFailed = false;
                return null;
            }
            catch (Exception error) when (DurableFile.IsDiskTrouble(error))
            {
                hasFailed = true;
                return $"cannot be saved in {path}. Is the disk full or read-only?";
            }
        }
    }

    private void Write()
    {
        if (settings.Count == 0)
        {
            DurableFile.Delete(path);
            return;
        }

        // After a failure, the right content may be in the cache and not on the disk.
        var content = new StoredDevice(place.Modbus, place.Unit, [.. Settings], place.Remote).ToBytes();
        if (hasFailed || !File.Exists(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
        {
            DurableFile.Write(path, content);
        }
    }

    private sealed class Notes(DeviceFile file, DeviceSettings device) : IDeviceNotes
    {
        public Change? ChangeOf(Setting setting) => file.Find(StoredRegister.Of(setting))?.Change;

        public long[] WritesOf(Setting setting) => file.Find(StoredRegister.Of(setting))?.Writes ?? [];

        public void Note(Setting setting, Change? change) => Put(setting, change, WritesOf(setting));

        public void NoteWrites(Setting setting, long[] times) => Put(setting, ChangeOf(setting), times);

        public string? Save() => file.Save();

        private void Put(Setting setting, Change? change, long[] writes) =>
            file.Put(
                new StoredSetting(
                    setting.Name,
                    StoredRegister.Of(setting),
                    setting.Point.ScaleFactor is null ? setting.Point.Scale : 1,
                    setting.Wears,
                    setting.Reverts,
                    StoredWriter.Of(device),
                    device.Profile.Settings.TakeWhile(other => other.Name != setting.Name).Count(),
                    change,
                    writes
                )
                {
                    Remote = setting.Point.Remote,
                    IsWriteOnly = setting.IsWriteOnly,
                    IsContact = setting.IsContact,
                    Block = setting.Point.Before.Length + setting.Point.After.Length,
                }
            );
    }
}
