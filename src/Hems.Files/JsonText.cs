using System.Buffers;
using System.Text;
using System.Text.Json;
using Hems.Model;
using NodaTime;
using NodaTime.Text;

namespace Hems.Files;

/// <summary>How figures, times and words look in all the JSON that the product writes.</summary>
internal static class JsonText
{
    public static byte[] Bytes(Action<Utf8JsonWriter> write, bool indented = false)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = indented }))
        {
            write(writer);
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static string Of(Action<Utf8JsonWriter> write, bool indented = false) =>
        Encoding.UTF8.GetString(Bytes(write, indented));

    public static void WriteFigure(this Utf8JsonWriter writer, string name, double? value)
    {
        if (Spelling.Figure(value) is { } figure)
        {
            writer.WriteNumber(name, figure);
        }
        else
        {
            writer.WriteNull(name);
        }
    }

    public static void WriteFlag(this Utf8JsonWriter writer, string name, bool? value)
    {
        if (value is { } known)
        {
            writer.WriteBoolean(name, known);
        }
        else
        {
            writer.WriteNull(name);
        }
    }

    public static void WriteTime(this Utf8JsonWriter writer, string name, Instant? time) =>
        writer.WriteString(name, time is { } known ? Spelling.Time(known) : null);

    public static void WriteWord<T>(this Utf8JsonWriter writer, string name, T value)
        where T : struct, Enum => writer.WriteString(name, Spelling.Word(value));
}
