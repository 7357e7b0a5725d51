using Hems.Controller.Sites;
using Hems.Drivers;
using Hems.Model.Control;

namespace Hems.Controller.Commands;

/// <summary>Reads every device once, and writes nothing.</summary>
internal static class DeviceCheck
{
    /// <returns>Whether all of them answered with plausible values.</returns>
    public static async Task<bool> RunAsync(SiteFile file, Terminal terminal, CancellationToken cancellation)
    {
        var sound = true;

        // Opening a pin would switch its relay off under a running service.
        foreach (var settings in file.Live.Devices.Where(device => !device.Profile.OnGpio))
        {
            using var device = settings.Open(file.Site.HeatPump.Control);
            terminal.Out.WriteLine($"{settings.Name} at {settings.Link!.Address}");
            try
            {
                await device.ProbeSettingsAsync(cancellation);
                var values = await device.ReadAsync(cancellation);
                foreach (var name in settings.Profile.Readings.Keys.Intersect(ReadingNames.Plain))
                {
                    var known = values.TryGetValue(name, out var value);
                    var absurd = known && !ReadingNames.IsPlausible(name, value);
                    var unit =
                        name.EndsWith("_c", StringComparison.Ordinal) ? " °C"
                        : name.EndsWith("_kw", StringComparison.Ordinal) ? " kW"
                        : "";
                    var shown = known ? $"{value:0.###}{unit}" : "no value";
                    terminal.Out.WriteLine(
                        $"  {name,-20}{shown}{(absurd ? "  implausible: check profile, unit and word order" : "")}"
                    );
                    sound &= !absurd;
                }
            }
            catch (DeviceException error)
            {
                terminal.Out.WriteLine(
                    $"  failed: {error.Message}. Check the address and unit, and that Modbus is switched on."
                );
                sound = false;
            }
        }

        return sound;
    }
}
