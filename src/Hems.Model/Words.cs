using System.Text.Json;

namespace Hems.Model;

/// <summary>A text for residents, in each language of the page.</summary>
internal readonly record struct Words(string English, string German)
{
    /// <summary>A figure with a decimal comma in German.</summary>
    public static Words Figure(string text) => new(text, text.Replace('.', ','));

    public void Write(Utf8JsonWriter writer, string name)
    {
        writer.WriteStartObject(name);
        writer.WriteString("en", English);
        writer.WriteString("de", German);
        writer.WriteEndObject();
    }
}
