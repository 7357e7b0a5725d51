using System.Globalization;
using System.Text.Json.Nodes;
using NodaTime;

namespace Hems.Drivers.Outputs;

/// <summary>An output that is published on a topic, bare or as a field of a JSON object.</summary>
public sealed record MqttOutput(OutputSignal Signal, string Topic) : SiteOutput(Signal)
{
    /// <summary>A path with dots.</summary>
    public string? Field { get; init; }

    /// <summary>What one of the receiver's units is in ours.</summary>
    public double Scale { get; init; } = 1;

    public string On { get; init; } = "ON";

    public string Off { get; init; } = "OFF";

    /// <summary>What is sent for hands off, if anything.</summary>
    public string? Release { get; init; }

    public bool Retain { get; init; }

    /// <summary>A message can be lost, and nothing tells us.</summary>
    public Duration Repeat { get; init; } = Duration.FromMinutes(1);

    public override string Target => Field is null ? $"topic {Topic}" : $"field {Field} of topic {Topic}";

    /// <param name="value">Null for hands off.</param>
    public string? Payload(double? value)
    {
        var text =
            value is not { } known ? Release
            : Signal.IsOnOff ? (known > 0 ? On : Off)
            : (Math.Round(known / Scale, Signal.Kind == OutputKind.Setpoint ? 1 : 2) + 0.0).ToString(
                CultureInfo.InvariantCulture
            );
        return text is null || Field is null
            ? text
            : Enumerable
                .Reverse(Field.Split('.'))
                .Aggregate((JsonNode)AsJson(text), (inner, name) => new JsonObject { [name] = inner })
                .ToJsonString();
    }

    private static JsonValue AsJson(string text) =>
        text is "true" or "false" ? JsonValue.Create(text == "true")
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? JsonValue.Create(number)
        : JsonValue.Create(text);
}
