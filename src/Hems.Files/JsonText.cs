using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Hems.Model;
using NodaTime;

namespace Hems.Files;

/// <summary>Writes records as JSON, through generated code, with figures, times and words as users know them.</summary>
internal static class JsonText
{
    public static byte[] Bytes(this JsonSerializerContext context, object value, bool indented = false)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = indented }))
        {
            JsonSerializer.Serialize(writer, value, value.GetType(), context);
        }

        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>For a terminal.</summary>
    public static string Indented(this JsonSerializerContext context, object value) =>
        Encoding.UTF8.GetString(context.Bytes(value, indented: true));

    internal sealed class Words<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower)
        where T : struct, Enum;

    internal sealed class Figures : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (Spelling.Figure(value) is { } figure)
            {
                writer.WriteNumberValue(figure);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }

    internal sealed class Times : JsonConverter<Instant>
    {
        public override Instant Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Instant.FromDateTimeOffset(reader.GetDateTimeOffset());

        public override void Write(Utf8JsonWriter writer, Instant value, JsonSerializerOptions options) =>
            writer.WriteStringValue(Spelling.Time(value));
    }
}
