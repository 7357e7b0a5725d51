using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Drivers;
using Hems.Drivers.Sensors;
using Hems.Mqtt;

namespace Hems.Controller.Commands;

/// <summary>Reads every sensor once.</summary>
internal static class SensorCheck
{
    /// <returns>Whether nothing is wrong with any of them.</returns>
    public static async Task<bool> RunAsync(SiteFile file, Terminal terminal, CancellationToken cancellation)
    {
        var sound = true;
        foreach (var sensor in file.Live.Sensors.OfType<WiredSensor>())
        {
            terminal.Out.WriteLine(sensor.Source);
            try
            {
                sound &= ReadingLine.Show(terminal, sensor.Reading, sensor.Convert(sensor.Open().ReadC()));
            }
            catch (DeviceException error)
            {
                terminal.Out.WriteLine($"  failed: {error.Message}");
                sound = false;
            }
        }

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
                sound &= ReadingLine.Show(terminal, sensor.Reading, value);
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
}
