using Hems.Drivers.Sensors;
using Hems.Model.Sites;
using Hems.Model.Solar;
using NodaTime;

namespace Hems.Runtime.Devices;

/// <summary>The readings that combined sensors take from devices.</summary>
/// <param name="find">By the device's name and the name of the reading in its profile.</param>
internal sealed class DeviceParts(Site site, Func<string, string, double?> find)
{
    public static DeviceParts Of(Site site, IReadOnlyList<DeviceLoop> loops) =>
        new(site, (device, reading) =>
            loops.FirstOrDefault(loop => loop.Name == device) is { } loop && loop.NameOf(reading) is { } name
                ? loop.Reading(name)
                : null
        );

    public double? Read(DeviceSensor part) => part.Convert(find(part.Device, part.DeviceReading));

    /// <summary>An inverter may give no power at night, which is worth no notice.</summary>
    public bool MaySleep(DeviceSensor part, Instant now) =>
        part.DeviceReading == "pv_kw"
        && SunPosition.At(now, site.Location).ElevationDeg <= ExpectedReadings.AwakeAboveDeg;
}
