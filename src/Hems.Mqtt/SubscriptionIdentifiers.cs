using System.Collections.Concurrent;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace Hems.Mqtt;

/// <summary>
/// MQTT 5 wants a subscription's identifier on retained messages too, and Home Assistant sorts messages by it. MQTTnet
/// leaves it off them, so it is added here.
/// </summary>
internal static class SubscriptionIdentifiers
{
    private const string Key = "identifiers";

    /// <summary>For each client.</summary>
    private const int MostFilters = 20_000;

    public static void AddTo(MqttServer server)
    {
        server.InterceptingInboundPacketAsync += Note;
        server.InterceptingOutboundPacketAsync += Complete;
    }

    private static ConcurrentDictionary<string, uint>? Known(InterceptingPacketEventArgs passing) =>
        passing.SessionItems[Key] as ConcurrentDictionary<string, uint>;

    private static Task Note(InterceptingPacketEventArgs passing)
    {
        if (passing.Packet is MqttSubscribePacket subscribe)
        {
            if (subscribe.SubscriptionIdentifier > 0 && Known(passing) is null)
            {
                passing.SessionItems[Key] = new ConcurrentDictionary<string, uint>();
            }

            foreach (var filter in subscribe.TopicFilters)
            {
                Known(passing)?.TryRemove(filter.Topic, out _);
                if (subscribe.SubscriptionIdentifier > 0 && Known(passing) is { Count: < MostFilters } known)
                {
                    known[filter.Topic] = subscribe.SubscriptionIdentifier;
                }
            }
        }
        else if (passing.Packet is MqttUnsubscribePacket unsubscribe)
        {
            unsubscribe.TopicFilters.ForEach(filter => Known(passing)?.TryRemove(filter, out _));
        }

        return Task.CompletedTask;
    }

    private static Task Complete(InterceptingPacketEventArgs passing)
    {
        if (
            passing.Packet is MqttPublishPacket { Retain: true, SubscriptionIdentifiers: null or [] } message
            && Known(passing) is { } known
        )
        {
            message.SubscriptionIdentifiers =
            [
                .. known
                    .Where(each => TopicFilter.Matches(message.Topic, each.Key))
                    .Select(each => each.Value)
                    .Distinct(),
            ];
        }

        return Task.CompletedTask;
    }
}
