using System.Buffers;
using System.Collections.Concurrent;
using Hems.Runtime.State;
using Hems.Storage;
using MQTTnet;
using MQTTnet.Protocol;

namespace Hems.Mqtt;

/// <summary>
/// The embedded broker's retained messages, for its next start. Those that control reads outlast a restart, and other
/// programs' outlast a reload. The service publishes its own again.
/// </summary>
internal sealed class RetainedMessages
{
    private readonly ConcurrentDictionary<string, StoredMessage?> latest = [];
    private readonly Dictionary<string, MqttApplicationMessage> earlier;
    private readonly BrokerHandover handover;
    private readonly string ownPrefix;

    /// <param name="topics">Those of the site's sensors and forecasts.</param>
    public RetainedMessages(string siteId, IEnumerable<string> topics, Store store, BrokerHandover handover)
    {
        this.handover = handover;
        ownPrefix = $"hems/{siteId}/";
        earlier = handover.Retained.ToDictionary(message => message.Topic);
        foreach (var topic in topics.Distinct())
        {
            var name = $"retained/{topic}";
            latest[topic] = store.Find<StoredMessage>(name);
            store.Track(name, () => latest[topic]);
            if (earlier.TryGetValue(topic, out var handedOver))
            {
                Note(handedOver);
            }
            else if (latest[topic] is { Payload: [_, ..] payload })
            {
                earlier[topic] = Message(topic, payload);
            }
        }
    }

    /// <summary>What the broker starts with.</summary>
    public IEnumerable<MqttApplicationMessage> Earlier => earlier.Values;

    public bool IsEarlier(string topic, byte[] payload) =>
        earlier.TryGetValue(topic, out var message) && payload.AsSpan().SequenceEqual(message.Payload.ToArray());

    /// <summary>For each message that the broker passes on.</summary>
    public void Note(MqttApplicationMessage message)
    {
        if (message.Retain && latest.ContainsKey(message.Topic))
        {
            var isUsable = message.Payload.Length <= RateLimit.MostDataBytes;
            latest[message.Topic] = new StoredMessage(isUsable ? message.Payload.ToArray() : []);
        }
    }

    /// <param name="all">What the broker holds as it stops.</param>
    public void HandOver(IEnumerable<MqttApplicationMessage> all) =>
        handover.Retained = [.. all.Where(message => latest.ContainsKey(message.Topic) || !IsOwn(message.Topic))];

    private static MqttApplicationMessage Message(string topic, byte[] payload) =>
        new MqttApplicationMessageBuilder()
            .WithTopic(topic)
            .WithPayload(payload)
            .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithRetainFlag()
            .Build();

    private bool IsOwn(string topic) => topic.StartsWith(ownPrefix, StringComparison.Ordinal);
}
