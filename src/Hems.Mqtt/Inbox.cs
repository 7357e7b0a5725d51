using Hems.Runtime;
using Hems.Runtime.Devices;
using Hems.Runtime.Messages;
using Hems.Runtime.Operators;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Microsoft.Extensions.Logging;

namespace Hems.Mqtt;

/// <summary>
/// Hands each message to the sensors, the residents' intake or the operators', within the limits of size and rate.
/// </summary>
internal sealed class Inbox(string siteId, Outbox outbox, ServiceClock clock, ILogger log)
{
    public const string SignalTopic = "grid/signal/set";

    private readonly string prefix = $"hems/{siteId}/";

    /// <summary>Counted apart, so that a flood from residents cannot crowd out an operator.</summary>
    private readonly WishRates wishRates = new(clock);
    private readonly RateLimit signalRate = new(clock);

    public required SensorValues Sensors { get; init; }

    /// <summary>Called when a reading that was missing has come.</summary>
    public Action? ReadingCame { get; init; }

    public Sources? Sources { get; init; }

    public LearnLoop? Learning { get; init; }

    public required WishIntake Wishes { get; init; }

    public required SignalIntake Signals { get; init; }

    /// <summary>With wildcards, so that a misspelt topic gets an answer too.</summary>
    public IEnumerable<string> Topics =>
        [$"{prefix}+/set", $"{prefix}+/+/set", $"{prefix}+/+/+/set", .. Sensors.Topics, .. Sources?.Topics ?? []];

    public void Take(string topic, byte[] payload, bool retained)
    {
        if (Sources?.Topics.Contains(topic) == true)
        {
            Sources.Take(topic, payload);
        }
        else if (Sensors.ListensTo(topic))
        {
            if (payload.Length <= RateLimit.MostDataBytes && Sensors.Take(topic, payload, retained))
            {
                ReadingCame?.Invoke();
            }
        }
        else if (topic.StartsWith(prefix, StringComparison.Ordinal) && topic.EndsWith("/set", StringComparison.Ordinal))
        {
            TakeCommand(topic, payload, retained);
        }
    }

    private void TakeCommand(string topic, byte[] payload, bool retained)
    {
        var isSignal = topic == prefix + SignalTopic;
        var path = topic[prefix.Length..Math.Max(prefix.Length, topic.Length - "/set".Length)];
        var excess = (isSignal ? signalRate : wishRates.Of(Wishes.FlatOf(path))).Excess();
        if (excess > 0)
        {
            Report(
                topic,
                excess == 1 ? $"over {RateLimit.MostPerSecond} messages a second; the rest are dropped" : null
            );
        }
        else if (retained)
        {
            log.IgnoredRetained(isSignal || Wishes.Find(path) is not null ? topic : $"{prefix}…/set");
        }
        else if (payload.Length > RateLimit.MostBytes)
        {
            Report(topic, $"the payload is over {RateLimit.MostBytes} bytes");
        }
        else if (path == LearnLoop.ResetPath && Learning is not null)
        {
            Report(topic, Learning.Reset(payload));
        }
        else if (isSignal)
        {
            Report(topic, Signals.Take(payload) is { Accepted: false } refusal ? refusal.Reason : null);
        }
        else
        {
            var answer = Wishes.Take(path, payload);
            Report(topic, answer.Reason, answer.IsFollowed, answer.Refusal);
        }
    }

    /// <param name="reason">Null if all is well.</param>
    private void Report(string topic, string? reason, bool isFollowed = false, Refusal? refusal = null)
    {
        if (reason is null)
        {
            return;
        }

        var message = MessageJson.Of(
            new RefusalMessage(topic[..Math.Min(topic.Length, 512)], reason, isFollowed ? true : null).With(refusal)
        );
        outbox.Send("error", message);
        if (Wishes.FlatOf(topic[prefix.Length..]) is { } flat)
        {
            outbox.Send($"zone/{flat}/error", message);
        }
    }
}
