using MQTTnet;

namespace Hems.Controller.Mqtt;

internal static class TopicFilter
{
    public static bool Matches(string topic, string filter) =>
        MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch;
}
