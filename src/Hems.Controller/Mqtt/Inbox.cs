using Hems.Controller.Json;
using Hems.Controller.Operators;
using Hems.Controller.Residents;
using Hems.Controller.Service;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Mqtt;

/// <summary>Hands each message to the sensors, the residents' desk or the operators', within the limits of size and rate.</summary>
internal sealed class Inbox(string siteId, Board board, Outbox outbox, ServiceClock clock, ILogger log)
{
    public const int MostBytes = 65_536;
    public const string SignalTopic = "grid/signal/set";

    private readonly string prefix = $"hems/{siteId}/";

    /// <summary>Counted apart, so that a flood from residents cannot crowd out an operator.</summary>
    private readonly WishRates wishRates = new(clock);
    private readonly RateLimit signalRate = new(clock);

    public required SensorValues Sensors { get; init; }

    public Sources? Sources { get; init; }

    public LearnLoop? Learning { get; init; }

    public required WishDesk Wishes { get; init; }

    public required SignalDesk Signals { get; init; }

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
            if (payload.Length <= MostBytes && Sensors.Take(topic, payload, retained))
            {
                board.FastLoop.Give();
            }
        }
        else if (topic.StartsWith(prefix, StringComparison.Ordinal) && topic.EndsWith("/set", StringComparison.Ordinal))
        {
            Refuse(topic, TakeCommand(topic, payload, retained));
        }
    }

    private string? TakeCommand(string topic, byte[] payload, bool retained)
    {
        var (isSignal, path) = (
            topic == prefix + SignalTopic,
            topic[prefix.Length..Math.Max(prefix.Length, topic.Length - "/set".Length)]
        );
        var excess = (isSignal ? signalRate : wishRates.Of(Wishes.FlatOf(path))).Excess();
        if (excess > 0)
        {
            return excess == 1 ? $"over {RateLimit.MostPerSecond} messages a second; the rest are dropped" : null;
        }

        if (retained)
        {
            log.IgnoredRetained(isSignal || Wishes.Find(path) is not null ? topic : $"{prefix}…/set");
            return null;
        }

        return payload.Length > RateLimit.MostBytes ? $"the payload is over {RateLimit.MostBytes} bytes"
            : path == LearnLoop.ResetPath && Learning is not null ? Learning.Reset(payload)
            : !isSignal ? Wishes.Take(path, payload)
            : Signals.Take(payload) is { Accepted: false } refusal ? refusal.Reason
            : null;
    }

    private void Refuse(string topic, string? reason)
    {
        if (reason is null)
        {
            return;
        }

        var refusal = JsonText.Bytes(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("topic", topic[..Math.Min(topic.Length, 512)]);
            writer.WriteString("reason", reason);
            writer.WriteEndObject();
        });
        outbox.Send("error", refusal);
        if (Wishes.FlatOf(topic[prefix.Length..]) is { } flat)
        {
            outbox.Send($"zone/{flat}/error", refusal);
        }
    }
}
