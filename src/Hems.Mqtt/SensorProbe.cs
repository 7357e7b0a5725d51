using System.Buffers;
using Hems.Configuration;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using MQTTnet;

namespace Hems.Mqtt;

/// <summary>Listens for each MQTT sensor's next or retained value, for a few seconds at most.</summary>
internal static class SensorProbe
{
    public static readonly TimeSpan Wait = TimeSpan.FromSeconds(5);

    /// <param name="values">Takes the messages.</param>
    /// <exception cref="IOException">The broker cannot be reached.</exception>
    public static async Task ListenAsync(MqttSettings settings, SensorValues values, CancellationToken cancellation)
    {
        if (!values.Topics.Any())
        {
            return;
        }

        var all = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            if (message.Payload.Length <= RateLimit.MostDataBytes)
            {
                values.Take(message.Topic, message.Payload.ToArray(), retained: false);
            }

            if (values.HasHeardAllTopics)
            {
                all.TrySetResult();
            }

            return Task.CompletedTask;
        };
        var options = Connection.Options(settings);
        options = settings.ResidentPassword is { } password
            ? options.WithCredentials(BrokerAccess.Resident, password)
            : options;
        await Connection.OpenAsync(client, options.Build(), values.Topics, cancellation);
        await Task.WhenAny(all.Task, Task.Delay(Wait, cancellation));
    }
}
