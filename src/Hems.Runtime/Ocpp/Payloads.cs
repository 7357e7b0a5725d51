using System.Text.Json;
using NodaTime;
using NodaTime.Text;

namespace Hems.Runtime.Ocpp;

/// <summary>Reads a charger's JSON. A field that is missing, or of another kind, is null.</summary>
internal static class Payloads
{
    /// <summary>A number comes as its text. Chargers pad their values.</summary>
    public static string? Text(this JsonElement payload, string name) =>
        payload.Field(name)
            is { ValueKind: not (JsonValueKind.Null or JsonValueKind.Object or JsonValueKind.Array) } value
            ? value.ToString().Trim()
            : null;

    public static int? Whole(this JsonElement payload, string name) =>
        int.TryParse(payload.Text(name), out var number) ? number : null;

    /// <summary>A time without an offset is in UTC.</summary>
    public static Instant? Time(this JsonElement payload, string name)
    {
        var text = payload.Text(name) ?? "";
        if (OffsetDateTimePattern.ExtendedIso.Parse(text) is { Success: true } stamped)
        {
            return stamped.Value.ToInstant();
        }

        return LocalDateTimePattern.ExtendedIso.Parse(text) is { Success: true } bare
            ? bare.Value.InUtc().ToInstant()
            : null;
    }

    public static List<JsonElement> Items(this JsonElement payload, string name) =>
        payload.Field(name) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];

    private static JsonElement? Field(this JsonElement payload, string name) =>
        payload.ValueKind == JsonValueKind.Object && payload.TryGetProperty(name, out var value) ? value : null;
}
