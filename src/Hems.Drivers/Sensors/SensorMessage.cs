using System.Text;
using System.Text.Json;
using Hems.Files;

namespace Hems.Drivers.Sensors;

/// <summary>What a message or a reply says of one reading.</summary>
/// <param name="Value">In our units. What is not a number is null, never 0.</param>
/// <param name="OtherFields">The fields that it has, if the sensor's is not among them.</param>
internal readonly record struct SensorMessage(double? Value, string? OtherFields = null)
{
    private const int MostDepth = 16;

    /// <param name="field">Null takes the whole payload as the value.</param>
    public static SensorMessage Of(Sensor sensor, string? field, byte[] payload)
    {
        if (field is null)
        {
            return new(sensor.FromText(Encoding.UTF8.GetString(payload).Trim().Trim('"')));
        }

        try
        {
            using var document = JsonDocument.Parse(payload, new JsonDocumentOptions { MaxDepth = MostDepth });
            return FieldPath.Find(document.RootElement, field) is { } found
                ? new(sensor.FromText(found.ToString()))
                : new(null, FieldPath.Fields(document.RootElement));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return new(null);
        }
    }
}
