using Hems.Drivers;
using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;

namespace Hems.Storage;

/// <summary>The notes in a state directory, matched with the devices that the site has now.</summary>
internal sealed class DeviceFiles
{
    private readonly Dictionary<string, DeviceFile> files = [];
    private readonly List<DeviceSettings> devices;
    private readonly string? folder;
    private readonly bool saves;

    /// <param name="folder">Null keeps the notes in memory.</param>
    /// <param name="saves">False while another process has the state directory.</param>
    /// <param name="knowsSite">False without a site file, which alone gives meaning to the database's records.</param>
    public DeviceFiles(string? folder, IEnumerable<DeviceSettings> devices, bool saves = true, bool knowsSite = true)
    {
        this.folder = folder;
        this.saves = saves;
        this.devices =
        [
            .. devices.Where(device => DevicePlace.Of(device) is not null && device.Profile.Settings.Count > 0),
        ];
        if (!Directory.Exists(folder))
        {
            return;
        }

        if (List(folder) is not { } paths)
        {
            Unusable.Add(folder);
            return;
        }

        var damaged = paths.Where(path => !TryLoad(path)).ToList();
        damaged.ForEach(DoubtEverySetting);
        FollowNewAddresses();
        if (knowsSite)
        {
            Unusable.AddRange([.. DatabaseOriginals.TakeOver(folder, this.devices, MemoryOf, saves).Except(Unusable)]);
        }
    }

    /// <summary>Files that may tell of changes, but not how to reach the device. Or the folder itself.</summary>
    public List<string> Unusable { get; } = [];

    /// <summary>Pins get no notes: one that has left the site file may be wired to something else by now.</summary>
    public DeviceMemory MemoryOf(DeviceSettings device) =>
        FileOf(device) is { } file ? new DeviceMemory(file.NotesOf(device)) : new DeviceMemory();

    public bool HasChanged(DeviceSettings device) =>
        FileOf(device) is { } file && RegistersOf(device).Any(register => file.Find(register)?.Change is not null);

    public string? PathOf(DeviceSettings device) => FileOf(device)?.Path;

    /// <summary>Changes to points that the site no longer names, as devices that can only be released.</summary>
    /// <param name="present">The site's devices. Many take only one connection, and the notes hold no password.</param>
    public List<DeviceSettings> Former(IEnumerable<DeviceSettings> present)
    {
        var known = present.ToList();
        var former = new List<DeviceSettings>();
        foreach (var file in files.Values.ToList())
        {
            var (modbus, unit, remote) = file.Place;
            foreach (var left in Unclaimed(file).GroupBy(setting => setting.Writer))
            {
                var link = known
                    .Concat(former)
                    .Select(each => each.Link)
                    .FirstOrDefault(each => IsSamePlace(each?.Address, modbus));
                former.Add(
                    AsDevice(left.Key, left, remote?.Transport) with
                    {
                        Link = modbus is null ? null : link ?? new ModbusLink(modbus),
                        Unit = unit,
                        Remote = remote,
                        Access = known.Find(each => each.Remote == remote)?.Access ?? new(),
                    }
                );
            }
        }

        return former;
    }

    private static string[]? List(string folder)
    {
        try
        {
            return Directory.GetFiles(folder, DeviceFile.Pattern);
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            return null;
        }
    }

    private static bool IsSamePlace(ModbusAddress? one, ModbusAddress? other) =>
        (one?.Place, one?.Port) == (other?.Place, other?.Port);

    private static IEnumerable<Setting> SettingsOf(DeviceSettings device) =>
        device.Profile.Settings.Select(setting => setting.Among(device.SgReady));

    private static IEnumerable<StoredRegister> RegistersOf(DeviceSettings device) =>
        SettingsOf(device).Select(StoredRegister.Of);

    private static DeviceSettings AsDevice(StoredWriter writer, IEnumerable<StoredSetting> left, Transport? transport)
    {
        static Setting AsSetting(StoredSetting stored)
        {
            var (table, model, address, type) = stored.Register;
            var point = new Point(table, address, type, stored.Scale)
            {
                Model = model,
                Bits = stored.Register.Bits,
                Unit = stored.Register.Unit,
                Remote = stored.Remote,
                After = new ushort[stored.Block],
            };
            return new Setting(stored.Name, point, double.MinValue, double.MaxValue)
            {
                Restore = true,
                Wears = stored.Wears,
                Reverts = stored.Reverts,
                IsWriteOnly = stored.IsWriteOnly,
                IsContact = stored.IsContact,
            };
        }

        var profile = new Profile(writer.Profile, writer.Profile)
        {
            Pacing = writer.Pacing,
            Transport = transport,
            LowWordFirst = writer.LowWordFirst,
            AlwaysWritesMultiple = writer.WritesMultiple,
            Settings = [.. left.Select(AsSetting)],
        };
        return new DeviceSettings(writer.Name, profile);
    }

    private DeviceFile? FileOf(DeviceSettings device) =>
        folder is not null && DevicePlace.Of(device) is { } place ? FileOf(place) : null;

    private DeviceFile FileOf(DevicePlace place)
    {
        var path = Path.Combine(folder!, place.FileName);
        files.TryAdd(path, new DeviceFile(path, place, saves));
        return files[path];
    }

    private List<StoredSetting> Unclaimed(DeviceFile file)
    {
        var claimed = devices.Where(device => FileOf(device) == file).SelectMany(RegistersOf).ToHashSet();
        return file.Settings.FindAll(setting => setting.Change is not null && !claimed.Contains(setting.Register));
    }

    private bool TryLoad(string path)
    {
        try
        {
            var stored = StoredDevice.Parse(File.ReadAllBytes(path));
            if (stored is null or { Modbus: null, Remote: null })
            {
                return false;
            }

            var place = new DevicePlace(stored.Modbus, stored.Unit, stored.Remote);
            if (place.FileName != Path.GetFileName(path))
            {
                return false;
            }

            // The site's address comes first, since its baud rate may have changed.
            var file = devices.Select(FileOf).FirstOrDefault(each => each!.Path == path);
            file ??= FileOf(place);
            Array.ForEach(stored.Settings, file.Put);
            return true;
        }
        catch (FileNotFoundException)
        {
            // A running service has just undone its last change.
            return true;
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            return false;
        }
    }

    /// <summary>Any setting of that unit may hold a value of ours, and what the owner had is lost.</summary>
    private void DoubtEverySetting(string path)
    {
        var users = devices.FindAll(device => PathOf(device) == path);
        if (users.Count == 0)
        {
            Unusable.Add(path);
            return;
        }

        foreach (var device in users)
        {
            var memory = MemoryOf(device);
            foreach (var setting in SettingsOf(device).Where(setting => setting.Restore || setting.Release is not null))
            {
                memory.Note(setting, new Change(Back: null));
            }
        }

        files[path].Save();
    }

    /// <summary>A device that keeps its name and profile at another address is taken to be the same one.</summary>
    private void FollowNewAddresses()
    {
        foreach (var old in files.Values.ToList().Except(devices.Select(FileOf)).ToList())
        {
            foreach (var device in devices)
            {
                var file = FileOf(device)!;
                var moved = old!.Settings.FindAll(setting =>
                    (setting.Writer.Name, setting.Writer.Profile) == (device.Name, device.Profile.Name)
                    && old.Place.Remote?.Transport == device.Remote?.Transport
                    && file.Find(setting.Register)?.Change is null
                );
                moved.ForEach(file.Put);
                moved.ForEach(setting => old.Put(setting with { Change = null, Writes = [] }));
                if (moved.Count > 0 && file.Save() is null)
                {
                    old.Save();
                }
            }
        }
    }
}
