using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.Outputs;
using Hems.Model.Control;
using Hems.Storage;
using MQTTnet;
using MQTTnet.Protocol;
using NodaTime;

namespace Hems.Mqtt;

/// <summary>
/// The outputs on topics, as a device with a connection of its own, so that it is released like any other.
/// </summary>
/// <param name="former">Steered by an earlier run, and now only to be released.</param>
internal sealed class MqttOutputs(
    MqttSettings settings,
    List<MqttOutput> current,
    List<MqttOutput> former,
    TopicNotes notes
) : IDevice
{
    public const string Name = "outputs on MQTT";

    /// <summary>The embedded broker may stop next, and drops what it has not passed on.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(300);

    private readonly Dictionary<string, (string Payload, Instant Time)> sent = [];
    private IMqttClient? client;

    public string? Contested => null;

    public List<MqttOutput> Outputs => [.. current, .. former];

    /// <returns>Null if there is nothing to steer or release.</returns>
    public static MqttOutputs? Of(LiveSettings live, bool observes, TopicNotes notes)
    {
        List<MqttOutput> current = observes ? [] : [.. live.Outputs.OfType<MqttOutput>()];
        var former = notes.Steered.FindAll(old => !current.Exists(output => output.Target == old.Target));
        return current.Count + former.Count > 0 ? new(live.Mqtt, current, former, notes) : null;
    }

    public Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation) =>
        Task.FromResult<Dictionary<string, double>>([]);

    public async Task ApplyAsync(Command command, Instant now, CancellationToken cancellation)
    {
        try
        {
            var (connected, released) = (await ConnectAsync(cancellation), false);
            var values = Outputs.ConvertAll(output => (Output: output, Value: output.Signal.Value(command, now)));
            values.FindAll(each => each.Value is not null).ForEach(each => notes.Note(each.Output, isSteered: true));
            notes.Save();

            // A switch is released before the setpoint that it uses.
            var releases = values.Where(each => each.Value is null).Reverse();
            foreach (var (output, value) in releases.Concat(values.Where(each => each.Value is not null)))
            {
                if (output.Payload(value) is not { } payload)
                {
                    sent.Remove(output.Target);
                }
                else if (IsDue(output, payload, isRelease: value is null, now))
                {
                    await PublishAsync(connected, output, payload, cancellation);
                    (sent[output.Target], released) = ((payload, now), released || value is null);
                }
            }

            values.FindAll(each => each.Value is null).ForEach(each => notes.Note(each.Output, isSteered: false));
            notes.Save();
            former.Clear();
            await Task.Delay(released && settings.Host is null ? Linger : TimeSpan.Zero, cancellation);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new DeviceException($"the broker cannot be reached: {error.GetBaseException().Message}", error);
        }
    }

    public void Dispose()
    {
        client?.Dispose();
        client = null;
    }

    private static Task<MqttClientPublishResult> PublishAsync(
        IMqttClient connected,
        MqttOutput output,
        string payload,
        CancellationToken cancellation
    ) =>
        Connection.WithinPatienceAsync(
            token =>
                connected.PublishStringAsync(
                    output.Topic,
                    payload,
                    MqttQualityOfServiceLevel.AtLeastOnce,
                    output.Retain,
                    token
                ),
            cancellation
        );

    /// <summary>
    /// What is released belongs to the residents again. Only a valve that missed it would leave them cold.
    /// </summary>
    private bool IsDue(MqttOutput output, string payload, bool isRelease, Instant now) =>
        !sent.TryGetValue(output.Target, out var last)
        || last.Payload != payload
        || (
            (!isRelease || output.Signal.Kind == OutputKind.Permit)
            && (now - last.Time >= output.Repeat || now < last.Time)
        );

    /// <summary>A broker that comes back may have forgotten everything.</summary>
    private async Task<IMqttClient> ConnectAsync(CancellationToken cancellation)
    {
        if (client is not { IsConnected: true })
        {
            Dispose();
            sent.Clear();
            client = new MqttClientFactory().CreateMqttClient();
            await Connection.OpenAsync(client, Connection.Options(settings).Build(), [], cancellation);
        }

        return client;
    }
}
