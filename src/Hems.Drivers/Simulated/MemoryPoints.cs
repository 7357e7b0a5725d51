using Hems.Drivers.Profiles;
using NodaTime;

namespace Hems.Drivers.Simulated;

/// <summary>A profile's points in memory, for any transport. It has every setting, and refuses nothing.</summary>
internal sealed class MemoryPoints : IPoints
{
    private readonly Dictionary<string, MemoryPlace> byName;
    private Instant now;
    private Instant lastWrite;

    private MemoryPoints(IEnumerable<Setting> settings, OwnersValues owners)
    {
        Values = owners.States;
        Places = [.. settings.Select(setting => new MemoryPlace(setting, owners.Of(setting), Note))];
        byName = Places.ToDictionary(place => place.Setting.Name);
    }

    public ISet<string> Remarks { get; } = new HashSet<string>();

    public MemoryPlace[] Places { get; }

    /// <summary>The readings and states, by their names in the profile.</summary>
    public Dictionary<string, double> Values { get; }

    /// <summary>The settings that were written since the time was last set, once for each write.</summary>
    public List<Setting> Written { get; } = [];

    public MemoryPlace this[Setting setting] => byName[setting.Name];

    public static MemoryPoints Of(DeviceSettings device, OwnersValues owners) =>
        new(device.Profile.Settings.Select(setting => setting.Among(device.SgReady)), owners);

    /// <returns>Whether a value has lapsed.</returns>
    public bool SetTime(Instant time)
    {
        now = time;
        Written.Clear();
        var hasLapsed = false;
        foreach (var place in Places)
        {
            hasLapsed |= place.Lapse(now, now - lastWrite);
        }

        return hasLapsed;
    }

    public void BeginCycle() { }

    public Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation) => Task.FromResult(Values);

    public Task<SettingPlace?> FindAsync(Setting setting, CancellationToken cancellation) =>
        Task.FromResult<SettingPlace?>(this[setting]);

    public void Dispose() { }

    private void Note(MemoryPlace place)
    {
        place.WrittenAt = now;
        lastWrite = now;
        Written.Add(place.Setting);
    }
}
