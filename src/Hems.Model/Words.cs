using System.Text.Json.Serialization;

namespace Hems.Model;

/// <summary>A text for residents, in each language of the page.</summary>
internal readonly record struct Words(
    [property: JsonPropertyName("en")] string English,
    [property: JsonPropertyName("de")] string German
)
{
    /// <summary>A figure with a decimal comma in German.</summary>
    public static Words Figure(string text) => new(text, text.Replace('.', ','));
}
