using System.Buffers;
using System.Collections.Concurrent;
using Hems.Configuration;
using Hems.Drivers.Sensors;
using Hems.Runtime.State;
using MQTTnet;

namespace Hems.Mqtt;

/// <summary>Listens for each MQTT sensor's next or retained value, for a few seconds at most.</summary>
internal static class SensorProbe
{
    private static readonly TimeSpan Wait = TimeSpan.FromSeconds(5);

    /// <exception cref="IOException">The broker cannot be reached.</exception>
    public static async Task<List<(MqttSensor Sensor, double? Value)>> ListenAsync(
        MqttSettings settings,
        List<MqttSensor> sensors,
        CancellationToken cancellation
    )
    {
        if (sensors.Count == 0)
        {
            return [];
        }

        var (values, all) = (new ConcurrentDictionary<MqttSensor, double?>(), new TaskCompletionSource());
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            foreach (
                var sensor in sensors.Where(sensor =>
                    sensor.Topic == message.Topic && message.Payload.Length <= RateLimit.MostDataBytes
                )
            )
            {
                if (sensor.TryRead(message.Payload.ToArray(), out var value))
                {
                    values[sensor] = value;
                }
            }

            _ = values.Count == sensors.Count && all.TrySetResult();
            return Task.CompletedTask;
        };
        var options = Connection.Options(settings);
        options = settings.ResidentPassword is { } password
            ? options.WithCredentials(BrokerAccess.Resident, password)
            : options;
        await Connection.OpenAsync(client, options.Build(), sensors.Select(sensor => sensor.Topic), cancellation);
        await Task.WhenAny(all.Task, Task.Delay(Wait, cancellation));
        return sensors.ConvertAll(sensor => (sensor, values.GetValueOrDefault(sensor)));
    }
}
