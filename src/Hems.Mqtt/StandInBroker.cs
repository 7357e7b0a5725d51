using System.Collections.Concurrent;
using Hems.Configuration;

namespace Hems.Mqtt;

/// <summary>The embedded broker ends with the service. This runs it for long enough to release or try its devices.</summary>
internal sealed class StandInBroker : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>A subscription holds only a moment after it is asked for.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<string, bool> unheard;
    private readonly TaskCompletionSource allListen = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly EmbeddedBroker broker;

    private StandInBroker(SiteFile file, IEnumerable<string> topics, IEnumerable<string> stateTopics)
    {
        unheard = new(topics.Distinct().Select(topic => KeyValuePair.Create(topic, true)));
        broker = new EmbeddedBroker(file.Live.Mqtt, BrokerAccess.Of(file, stateTopics)) { Subscribed = Hear };
    }

    /// <summary>The topics to which no device has subscribed.</summary>
    public IReadOnlyList<string> Unheard => [.. unheard.Keys.Order(StringComparer.Ordinal)];

    /// <summary>Returns when each topic has a subscriber, or after <see cref="Patience"/>.</summary>
    /// <param name="stateTopics">On which devices may publish, beside those of the site file.</param>
    /// <returns>Null if the site needs none, or a broker runs already.</returns>
    public static async Task<StandInBroker?> StartAsync(
        SiteFile file,
        IReadOnlyList<string> topics,
        IEnumerable<string> stateTopics,
        CancellationToken cancellation
    )
    {
        if (file.Live.Mqtt.Host is not null || topics.Count == 0)
        {
            return null;
        }

        var standIn = new StandInBroker(file, topics, stateTopics);
        try
        {
            await standIn.broker.StartAsync(cancellation);
        }
        catch (IOException)
        {
            standIn.broker.Dispose();
            return null;
        }

        await Task.WhenAny(standIn.allListen.Task, Task.Delay(Patience, cancellation));
        await Task.Delay(Settling, CancellationToken.None);
        return standIn;
    }

    /// <summary>For reading and exercising the site's devices on MQTT while the service is stopped.</summary>
    public static Task<StandInBroker?> ForDevicesAsync(SiteFile file, CancellationToken cancellation) =>
        StartAsync(
            file,
            [.. DeviceTopics.Among(file.Live.AllDevices).SelectMany(device => device.Written)],
            [],
            cancellation
        );

    public async ValueTask DisposeAsync()
    {
        await broker.StopAsync(CancellationToken.None);
        broker.Dispose();
    }

    private void Hear(string filter)
    {
        foreach (var topic in unheard.Keys.Where(topic => TopicFilter.Matches(topic, filter)))
        {
            unheard.TryRemove(topic, out _);
        }

        _ = unheard.IsEmpty && allListen.TrySetResult();
    }
}
