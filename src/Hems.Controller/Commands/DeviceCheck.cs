using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Model.Control;

namespace Hems.Controller.Commands;

/// <summary>Reads every device and sensor once, and writes nothing.</summary>
internal static class DeviceCheck
{
    /// <returns>Whether all of them answered with plausible values.</returns>
    public static async Task<bool> RunAsync(SiteFile file, Terminal terminal, CancellationToken cancellation)
    {
        var sound = true;
        var given = new Dictionary<(string Device, string Reading), double?>();
        var unused = SiteDevices.UnusedReadings(file.Site);

        // Opening a pin would switch its relay off under a running service.
        foreach (var settings in file.Live.Devices.Where(device => !device.Profile.OnGpio))
        {
            using var device = settings.Open(file.Site.HeatPump.Control);
            terminal.Out.WriteLine($"{settings.Name} at {settings.Link!.Address}");
            try
            {
                await device.ProbeSettingsAsync(cancellation);
                var values = await device.ReadAsync(cancellation);
                foreach (var name in settings.Profile.Readings.Keys.Intersect(ReadingNames.Plain).Except(unused))
                {
                    given[(settings.Name, name)] = values.TryGetValue(name, out var value) ? value : null;
                    sound &= ReadingLine.Show(terminal, name, given[(settings.Name, name)]);
                }

                if (values.Count == 0 && settings.Profile.Readings.Count > 0)
                {
                    terminal.Out.WriteLine("  failed: it gives none of its readings. Check the profile and the unit.");
                    sound = false;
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

        sound &= await OutputCheck.RunAsync(file.Live, terminal, cancellation);
        double? FromDevice(string device, string reading) => given.GetValueOrDefault((device, reading));
        return await SensorCheck.RunAsync(file, FromDevice, terminal, cancellation) && sound;
    }
}
