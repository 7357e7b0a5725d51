using System.Text;
using System.Text.Json;
using Hems.Files;

namespace Hems.Drivers.Sensors;

/// <summary>A reading that arrives on a topic, as a bare number or as a field of a JSON object.</summary>
public sealed record MqttSensor(string Reading, string Topic) : Sensor(Reading)
{
    /// <summary>A path with dots, such as <c>DS18B20.Temperature</c>.</summary>
    public string? Field { get; init; }

    public override string Source => $"topic {Topic}";

    /// <returns>
    /// Whether the message is about this reading at all. A value that is not a number is null, never 0.
    /// </returns>
    public bool TryRead(byte[] payload, out double? value)
    {
        value = null;
        if (Field is null)
        {
            value = FromText(Encoding.UTF8.GetString(payload).Trim().Trim('"'));
            return true;
        }

        try
        {
            using var document = JsonDocument.Parse(payload, new JsonDocumentOptions { MaxDepth = 16 });
            var element = document.RootElement;
            foreach (var name in Field.Split('.'))
            {
                if (element.ValueKind != JsonValueKind.Object || !element.TryGetProperty(name, out element))
                {
                    return false;
                }
            }

            value = FromText(element.ToString());
            return true;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return true;
        }
    }

    private double? FromText(string text) =>
        Convert(Typed.Number(text))
        ?? (Reading == "compressor_running" && Typed.Flag(text) is { } on ? (on ? 1 : 0) : null);
}
