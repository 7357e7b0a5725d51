using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Loads;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>
/// Ties one device to its battery and its car: it gets their part of each command, and its readings are theirs.
/// </summary>
/// <param name="Battery">Null for a device that no battery has.</param>
/// <param name="Car">Null for a device that no car has.</param>
internal sealed record DeviceBinding(Battery? Battery, Car? Car)
{
    /// <summary>The first battery needs no <c>device</c>: it then has those that no other one names. Outputs are its own.</summary>
    public static DeviceBinding Of(Site site, string device) =>
        new(
            site.Batteries.FirstOrDefault(battery => battery.Device == device)
                ?? (site.Battery?.Device is null || PointOutput.IsDeviceName(device) ? site.Battery : null),
            site.Cars.FirstOrDefault(car => car.Device == device)
        );

    /// <summary>A charger finds its own power in it by its car's name.</summary>
    public Command CommandFor(Command command) =>
        command with
        {
            Battery = Battery is null ? BatteryCommand.Auto : command.Of(Battery),
        };

    /// <returns>The site's name for one of the device's readings. Null if it is not to be used.</returns>
    public string? NameOf(string reading, Site site) =>
        (reading, (IAsset?)Battery) switch
        {
            _ when ChargerProfiles.Readings.Contains(reading) => Car?.NameOf(reading),
            (not ("soc" or "battery_kw"), _) => reading,
            (_, null) => site.Battery is null ? reading : null,
            _ when Battery.Place == BatteryPlace.Only => reading,
            ("soc", { } own) => Battery.Place == BatteryPlace.First ? reading : own.SocName,
            (_, { } own) => own.PowerName,
        };
}
