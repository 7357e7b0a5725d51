using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Drivers.Remote;
using Hems.Runtime.State;
using MQTTnet;
using MQTTnet.Protocol;
using NodaTime;

namespace Hems.Mqtt;

/// <summary>A device's topics, on a connection of its own.</summary>
internal sealed class MqttChannel(MqttSettings broker, DeviceSettings device, ServiceClock clock) : IChannel
{
    private static readonly Duration AskEvery = Duration.FromSeconds(30);

    /// <summary>After connecting, a device that has been quiet for this long has said what it has to say.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, Message> latest = [];
    private readonly Dictionary<Request, Duration> asked = [];
    private readonly DeviceTopics topics = new(device);
    private IMqttClient? client;

    /// <summary>Ends the wait for the first messages. It runs on the real clock, as every network time-out does.</summary>
    private CancellationTokenSource? opening;

    private TaskCompletionSource news = new();

    /// <summary>The point that was written last is asked for at each look, for as long as it may lag.</summary>
    private (RemotePoint Point, Duration Time)? written;

    public async Task<string?> ReadAsync(RemotePoint point, CancellationToken cancellation)
    {
        var topic = topics.Of(point.Source!);
        await GuardedAsync(() => ListenAsync(point, topic, cancellation), cancellation);
        CheckPresence();
        if (!latest.TryGetValue(topic, out var message) || IsOld(message))
        {
            return null;
        }

        try
        {
            return RemoteText.Field(
                message.Payload
                    ?? throw new DeviceException($"a message on {topic} is over {RateLimit.MostDataBytes} bytes"),
                point
            );
        }
        catch (JsonException error)
        {
            throw new DeviceException($"the message on {topic} is not JSON. Check the topic and the profile", error);
        }
    }

    public Task WriteAsync(RemotePoint point, string text, CancellationToken cancellation)
    {
        written = (point, clock.Steady);
        return GuardedAsync(
            () => PublishAsync(RemoteText.Filled(point, text), point.Retain, cancellation),
            cancellation
        );
    }

    public void Dispose()
    {
        client?.Dispose();
        client = null;
        opening?.Dispose();
        opening = null;
    }

    private bool IsOld(Message message) => clock.Steady - message.Heard > device.Profile.MaxAge;

    private void CheckPresence()
    {
        if (
            device.Profile.Offline is var (topic, payload)
            && latest.TryGetValue(topics.Of(topic), out var status)
            && payload.Equals(status.Payload?.Trim(), StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new DeviceException($"the broker says on {topics.Of(topic)} that it is offline");
        }

        if (topics.Base != "" && latest.Values.All(IsOld))
        {
            throw new DeviceException(
                latest.IsEmpty
                    ? $"nothing has come below {topics.Base}. Check that topic, and the device's broker and account"
                    : $"nothing has come below {topics.Base} for {device.Profile.MaxAge?.TotalMinutes:0.#} minutes"
            );
        }
    }

    private async Task GuardedAsync(Func<Task> work, CancellationToken cancellation)
    {
        try
        {
            await ConnectAsync(cancellation);
            await work();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new DeviceException($"the broker cannot be reached: {error.GetBaseException().Message}", error);
        }
    }

    private async Task ListenAsync(RemotePoint point, string topic, CancellationToken cancellation)
    {
        var mayLag = written is var (last, time) && last == point && clock.Steady - time < AskEvery;
        if (point.Ask is { } ask && (mayLag || !(clock.Steady - asked.GetValueOrDefault(ask, -AskEvery) < AskEvery)))
        {
            await AskAsync(ask, cancellation);
        }

        if (point.Ask is not null)
        {
            await AwaitAnswerAsync(topic, cancellation);
        }

        while (!opening!.IsCancellationRequested)
        {
            var next = Volatile.Read(ref news).Task;
            if (latest.ContainsKey(topic))
            {
                return;
            }

            var patience = Task.Delay(HasSpoken() ? Quiet : Timeout.InfiniteTimeSpan, opening.Token);
            if (await Task.WhenAny(next, patience).WaitAsync(cancellation) == patience)
            {
                await opening.CancelAsync();
            }
        }
    }

    /// <summary>Its status comes from the broker at once, and its values perhaps only with its next report.</summary>
    private bool HasSpoken() =>
        latest.Keys.Any(topic => device.Profile.Offline is not var (status, _) || topic != topics.Of(status));

    /// <summary>A setting is asked for only when it is needed, and the owner may have changed it since.</summary>
    private async Task AwaitAnswerAsync(string topic, CancellationToken cancellation)
    {
        var next = Volatile.Read(ref news).Task;
        if (!IsAwaited(topic))
        {
            return;
        }

        using var patience = new CancellationTokenSource(device.Profile.Pacing.Timeout);
        var end = Task.Delay(Timeout.InfiniteTimeSpan, patience.Token);
        while (IsAwaited(topic) && !end.IsCompleted)
        {
            await Task.WhenAny(next, end).WaitAsync(cancellation);
            next = Volatile.Read(ref news).Task;
        }

        // A silent device is waited for once, and not for each of its points.
        foreach (var (each, message) in end.IsCompleted ? latest.ToArray() : [])
        {
            latest.TryUpdate(each, message with { IsGivenUp = true }, message);
        }
    }

    private bool IsAwaited(string topic) =>
        latest.TryGetValue(topic, out var message) && !message.IsGivenUp && clock.Steady - message.Heard > AskEvery * 2;

    private Task<MqttClientPublishResult> AskAsync(Request ask, CancellationToken cancellation)
    {
        asked[ask] = clock.Steady;
        return PublishAsync(ask, retain: false, cancellation);
    }

    private Task<MqttClientPublishResult> PublishAsync(Request request, bool retain, CancellationToken cancellation) =>
        Connection.WithinPatienceAsync(
            token =>
                client!.PublishStringAsync(
                    topics.Of(request.Target),
                    request.Body,
                    MqttQualityOfServiceLevel.AtLeastOnce,
                    retain,
                    token
                ),
            cancellation
        );

    /// <summary>What was heard before a lost connection may have changed since.</summary>
    private async Task ConnectAsync(CancellationToken cancellation)
    {
        if (client is { IsConnected: true })
        {
            return;
        }

        Dispose();
        latest.Clear();
        client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            Take(received.ApplicationMessage);
            return Task.CompletedTask;
        };
        await Connection.OpenAsync(client, Connection.Options(broker).Build(), topics.Read, cancellation);
        opening = new CancellationTokenSource(device.Profile.Pacing.Timeout);
        foreach (var ask in topics.Asks)
        {
            await AskAsync(ask, cancellation);
        }
    }

    private void Take(MqttApplicationMessage message)
    {
        var fits = message.Payload.Length <= RateLimit.MostDataBytes;
        latest[message.Topic] = new Message(
            fits ? Encoding.UTF8.GetString(message.Payload.ToArray()) : null,
            clock.Steady
        );
        Interlocked.Exchange(ref news, new(TaskCreationOptions.RunContinuationsAsynchronously)).TrySetResult();
    }

    /// <param name="Payload">Null if it was too long.</param>
    /// <param name="Heard">On the steady clock.</param>
    /// <param name="IsGivenUp">A newer one was waited for in vain.</param>
    private sealed record Message(string? Payload, Duration Heard, bool IsGivenUp = false);
}
