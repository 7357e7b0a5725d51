using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Drivers.Sensors;
using Hems.Model.Control;
using Hems.Mqtt;

namespace Hems.Controller.Commands;

/// <summary>Reads every device and sensor once, and writes nothing.</summary>
internal static class DeviceCheck
{
    /// <returns>Whether all of them answered with plausible values.</returns>
    public static async Task<bool> RunAsync(SiteFile file, Terminal terminal, CancellationToken cancellation)
    {
        var sound = true;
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
                    sound &= Show(terminal, name, values.TryGetValue(name, out var value) ? value : null);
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

        foreach (var sensor in file.Live.Sensors.OfType<WiredSensor>())
        {
            terminal.Out.WriteLine(sensor.Source);
            try
            {
                sound &= Show(terminal, sensor.Reading, sensor.Convert(sensor.Open().ReadC()));
            }
            catch (DeviceException error)
            {
                terminal.Out.WriteLine($"  failed: {error.Message}");
                sound = false;
            }
        }

        sound &= await OutputCheck.RunAsync(file.Live, terminal, cancellation);
        return await ListenAsync(file, terminal, cancellation) && sound;
    }

    /// <summary>A sensor that says nothing meanwhile is no failure, since many report only on change.</summary>
    private static async Task<bool> ListenAsync(SiteFile file, Terminal terminal, CancellationToken cancellation)
    {
        var (sensors, sound) = (file.Live.Sensors.OfType<MqttSensor>().ToList(), true);
        try
        {
            foreach (var (sensor, value) in await SensorProbe.ListenAsync(file.Live.Mqtt, sensors, cancellation))
            {
                terminal.Out.WriteLine(sensor.Source);
                sound &= Show(terminal, sensor.Reading, value);
            }

            return sound;
        }
        catch (IOException error)
        {
            var embedded = file.Live.Mqtt.Host is null;
            terminal.Out.WriteLine(
                embedded
                    ? "MQTT sensors can be read only while the service runs its broker."
                    : $"MQTT failed: {error.Message}"
            );
            return embedded;
        }
    }

    /// <returns>Whether nothing is wrong with the value.</returns>
    private static bool Show(Terminal terminal, string name, double? value)
    {
        var absurd = value is { } known && !ReadingNames.IsPlausible(name, known);
        var unit =
            name.EndsWith("_c", StringComparison.Ordinal) ? " °C"
            : name.EndsWith("_kw", StringComparison.Ordinal) ? " kW"
            : name.EndsWith("_m_s", StringComparison.Ordinal) ? " m/s"
            : name.EndsWith("_pct", StringComparison.Ordinal) ? " %"
            : "";
        var shown = value is null ? "no value" : $"{value:0.###}{unit}";
        terminal.Out.WriteLine(
            $"  {name + " ",-20}{shown}{(absurd ? "  implausible: check profile, unit and word order" : "")}"
        );
        return !absurd;
    }
}
