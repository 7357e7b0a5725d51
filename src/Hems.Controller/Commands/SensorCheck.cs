using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Prompts;
using Hems.Drivers.Sensors;
using Hems.Mqtt;
using Hems.Runtime.Devices;

namespace Hems.Controller.Commands;

/// <summary>Reads every sensor once, and shows its value or the notice that the service would give.</summary>
internal static class SensorCheck
{
    /// <param name="fromDevice">What a device has just given, by its name and that of the reading.</param>
    /// <returns>
    /// Whether nothing is wrong with any of them. A topic that says nothing meanwhile is no failure, since many
    /// sensors report only on change.
    /// </returns>
    public static async Task<bool> RunAsync(
        SiteFile file,
        Func<string, string, double?> fromDevice,
        Terminal terminal,
        FailureLines failures,
        CancellationToken cancellation
    )
    {
        var live = file.Live;
        var (values, brokerTrouble) = await SensorSample.TakeAsync(file, fromDevice, listens: true, cancellation);

        var sound = true;
        var wiredFirst = live.Sensors.OrderByDescending(sensor => sensor is WiredSensor { Part: 0 });
        foreach (var sensor in wiredFirst.Where(sensor => sensor is not MqttSensor || brokerTrouble is null))
        {
            sound &= Show(terminal, failures, sensor, values);
        }

        if (brokerTrouble is null)
        {
            return sound;
        }

        var embedded = live.Mqtt.Host is null;
        terminal.Out.WriteLine(
            embedded
                ? "MQTT sensors can be read only while the service runs its broker."
                : $"MQTT failed: {brokerTrouble}"
        );
        return embedded && sound;
    }

    private static bool Show(Terminal terminal, FailureLines failures, Sensor sensor, SensorValues values)
    {
        var trouble = values.TroubleOf(sensor);
        terminal.Out.WriteLine(sensor.Source);
        terminal.Out.WriteLine(ReadingLine.Text(sensor.Name, sensor.Reading, values.SentBy(sensor)));
        if (trouble is not null)
        {
            failures.Show(trouble);
        }
        else if (sensor is MqttSensor && values.SentBy(sensor) is null)
        {
            terminal.Out.WriteLine(
                $"  No message came on this topic in {SensorProbe.Wait.TotalSeconds} s. The sensor may send only every "
                    + "few minutes. Check the topic's spelling, and that the sensor sends to this broker."
            );
        }

        return trouble is null;
    }
}
