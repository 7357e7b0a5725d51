using MQTTnet;

namespace Hems.Mqtt;

internal static class TopicFilter
{
    public static bool Matches(string topic, string filter) =>
        MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch;

    /// <returns>The filter for the topics that match both, or null if there are none.</returns>
    public static string? Overlap(string first, string second)
    {
        var (firsts, seconds, both) = (first.Split('/'), second.Split('/'), new List<string>());
        for (var i = 0; i < Math.Max(firsts.Length, seconds.Length); i++)
        {
            switch (firsts.ElementAtOrDefault(i), seconds.ElementAtOrDefault(i))
            {
                case ("#", _):
                    return string.Join('/', both.Concat(seconds.Skip(i)));
                case (_, "#"):
                    return string.Join('/', both.Concat(firsts.Skip(i)));
                case ({ } one, { } other) when one == other || one == "+" || other == "+":
                    both.Add(one == "+" ? other : one);
                    break;
                default:
                    return null;
            }
        }

        return string.Join('/', both);
    }
}
