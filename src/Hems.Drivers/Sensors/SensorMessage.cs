using System.Globalization;
using System.Text;
using System.Text.Json;
using Hems.Files;

namespace Hems.Drivers.Sensors;

/// <summary>What a message or a reply says of one reading.</summary>
/// <param name="Value">In our units. What is not a number is null, never 0.</param>
/// <param name="OtherFields">The fields that it has, if the sensor's is not among them.</param>
internal readonly record struct SensorMessage(double? Value, string? OtherFields = null)
{
    public const string NoNumber = "it sends no number";

    private const int MostDepth = 16;

    /// <summary>What came in place of a number.</summary>
    public string? Trouble { get; private init; }

    /// <param name="field">Null takes the whole payload as the value.</param>
    public static SensorMessage Of(Sensor sensor, string? field, byte[] payload)
    {
        var text = Encoding.UTF8.GetString(payload).TrimStart('\uFEFF').Trim();
        if (field is null && sensor.FromText(text.Trim('"')) is { } bare)
        {
            return new(bare);
        }

        try
        {
            using var document = JsonDocument.Parse(text, new JsonDocumentOptions { MaxDepth = MostDepth });
            var root = document.RootElement;
            return (field is null ? root : FieldPath.Find(root, field)) switch
            {
                null => new(null, FieldPath.Fields(root)),
                { ValueKind: JsonValueKind.Object or JsonValueKind.Array } => Without(
                    $"it sends JSON, and {(field is null ? "no field is given" : "its field holds several values")}. "
                        + $"Set field to one of: {FieldPath.Fields(root)}"
                ),
                { } found when sensor.FromText(found.ToString()) is { } value => new(value),
                { } found => Without(NoNumber + Excerpt(sensor, found.GetRawText().Trim('"'))),
            };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // Broken JSON may hold a device's passwords among its values.
            return Without(
                text is ['{' or '[', ..]
                    ? $"{NoNumber}, but JSON that cannot be read"
                    : NoNumber + Excerpt(sensor, text)
            );
        }
    }

    private static SensorMessage Without(string trouble) => new(null) { Trouble = trouble };

    /// <summary>Empty if the request may hold a secret, since the server may repeat that.</summary>
    private static string Excerpt(Sensor sensor, string text) =>
        sensor is HttpSensor and not { Access: { Password: null, Token: null }, Address.Query: "" }
            ? ""
            : $", but {Typed.Quote(string.Concat(text.Select(letter => IsHarmless(letter) ? letter : ' ')))}";

    private static bool IsHarmless(char letter) =>
        char.GetUnicodeCategory(letter)
            is not (
                UnicodeCategory.Format
                or UnicodeCategory.Surrogate
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator
            );
}
