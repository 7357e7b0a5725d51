using Hems.Drivers.Profiles;

namespace Hems.Drivers;

/// <summary>A profile's points in one device, whatever carries them.</summary>
internal interface IPoints : IDisposable
{
    /// <summary>What the installer should know of this device, although it works.</summary>
    ISet<string> Remarks { get; }

    /// <summary>Drops what may be out of date.</summary>
    void BeginCycle();

    /// <summary>A reading that has no value is left out.</summary>
    Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation);

    /// <returns>Null if this device does not have it.</returns>
    Task<SettingPlace?> FindAsync(Setting setting, CancellationToken cancellation);

    async Task<SettingPlace> RequireAsync(Setting setting, CancellationToken cancellation) =>
        await FindAsync(setting, cancellation)
        ?? throw new DeviceException($"it has no setting {setting.Name}") { Refused = true };
}
