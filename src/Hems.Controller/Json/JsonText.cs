using System.Buffers;
using System.Text;
using System.Text.Json;
using NodaTime;
using NodaTime.Text;

namespace Hems.Controller.Json;

/// <summary>How figures, times and words look in all the JSON that the product writes.</summary>
internal static class JsonText
{
    /// <summary>Fine enough for balances to close, and coarse enough to hide the solver's residue.</summary>
    private const int Decimals = 6;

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

    /// <summary>Rounded, never a negative zero, and null for what is unknown or not finite.</summary>
    public static double? Figure(double? value) =>
        value is { } known && double.IsFinite(known) ? Math.Round(known, Decimals) + 0.0 : null;

    public static string Time(Instant time) => InstantPattern.General.Format(time);

    /// <summary>The name as users write it: <c>LimitCharge</c> is <c>limit-charge</c>.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static void WriteFigure(this Utf8JsonWriter writer, string name, double? value)
    {
        if (Figure(value) is { } figure)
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
        writer.WriteString(name, time is { } known ? Time(known) : null);

    public static void WriteWord<T>(this Utf8JsonWriter writer, string name, T value)
        where T : struct, Enum => writer.WriteString(name, Word(value));
}
