using System.Text.Json;
using Hems.Configuration;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>A wish that is not followed, with the reason for the resident.</summary>
internal sealed class RefusalException(string reason) : Exception(reason);

/// <summary>Wishes as people and their tools send them. Each method refuses what it cannot take.</summary>
internal static class Payloads
{
    private const double MostBelowK = 5;
    private const double MostAboveK = 10;

    /// <summary>An entry of a schedule may leave an empty house much more room than a band for all hours.</summary>
    private const double MostEntrySideK = 15;

    private const int MostPoints = 42;

    private const string BandExample = """{"below_k": 0.5, "above_k": 2}""";
    private const string PointExample = """{"days": ["mon", "fri"], "at": "06:30", "setpoint_c": 21}""";

    /// <summary>Without the quotes and blanks that tools put around it.</summary>
    public static string Bare(string text) => text.Trim().TrimStart('\uFEFF').Trim('"').Trim();

    public static bool IsOff(string text) => Flag(text) == false;

    public static bool Switch(string text) => Flag(text) ?? throw Not(text, "on or off");

    public static double Temperature(string text, Comfort range) =>
        Typed.Number(Bare(text).TrimEnd('C', 'c', '℃').TrimEnd('°', 'º')) is { } valueC
        && valueC == range.Allowed(valueC)
            ? Math.Round(valueC, 2)
            : throw Not(text, $"a temperature from {range.MinSetpointC} to {range.MaxSetpointC} °C");

    public static T Word<T>(string text)
        where T : struct, Enum
    {
        var words = Enum.GetValues<T>().ToDictionary(Spelling.Word, StringComparer.OrdinalIgnoreCase);
        return words.TryGetValue(Bare(text).Replace('_', '-').Replace(' ', '-'), out var value)
            ? value
            : throw Not(text, $"one of {string.Join(", ", words.Keys)}");
    }

    /// <summary>A time without an offset is local.</summary>
    public static Instant? Until(string text, ZonedDateTime now, int mostDays) =>
        IsOff(text) ? null
        : Stamps.Parse(Bare(text), now.Zone) is not { } until
            ? throw Not(text, $"off, or a time such as {now.Date.PlusDays(1):uuuu-MM-dd} 18:00")
        : Ahead(until, now.ToInstant(), mostDays);

    public static Instant Ahead(Instant time, Instant now, int mostDays) =>
        time <= now ? throw new RefusalException($"{Spelling.Time(time)} is in the past")
        : time > now + Duration.FromDays(mostDays)
            ? throw new RefusalException($"{Spelling.Time(time)} is over {mostDays} days ahead")
        : time;

    public static QuietHours? Quiet(string text) =>
        IsOff(text) ? null
        : Bare(text).Split('-', '–') is [var from, var to]
        && (Calendar.TimeOfDay(from), Calendar.TimeOfDay(to)) is ({ } start, { } end)
        && start != end
            ? new QuietHours(start, end)
        : throw Not(text, "off, or hours such as 22:00-06:00");

    /// <summary>A side that is left out stays as it is.</summary>
    public static Band Band(string text, Band present)
    {
        var fields = Fields(text, BandExample, "below_k", "above_k");
        return new Band(
            Side(fields, "below_k", MostBelowK) ?? present.BelowK,
            Side(fields, "above_k", MostAboveK) ?? present.AboveK
        );
    }

    public static WeeklySchedule? Schedule(string text, Comfort range)
    {
        if (IsOff(text))
        {
            return null;
        }

        var list = Json(text, $"[{PointExample}]");
        var points =
            list.ValueKind == JsonValueKind.Array && list.GetArrayLength() <= MostPoints
                ? list.EnumerateArray().Select(point => Point(point, range)).ToList()
                : throw new RefusalException($"expected off, or a list of up to {MostPoints} such as {PointExample}");
        var twice = points
            .SelectMany(point => point.Days.Select(day => $"{Calendar.Word(day)} {Calendar.Word(point.At)}"))
            .CountBy(at => at)
            .FirstOrDefault(at => at.Value > 1)
            .Key;
        return twice is not null ? throw new RefusalException($"{twice} has two setpoints")
            : points.Count == 0 ? null
            : new WeeklySchedule(points);
    }

    /// <summary>A JSON object with some of the known fields, and no other.</summary>
    public static Dictionary<string, JsonElement> Fields(string text, string example, params string[] known) =>
        Fields(Json(text, example), example, known);

    /// <returns>Null without the field <c>days</c>.</returns>
    public static IReadOnlyList<IsoDayOfWeek>? Days(Dictionary<string, JsonElement> fields) =>
        !fields.TryGetValue("days", out var list) ? null
        : list.ValueKind == JsonValueKind.Array && list.GetArrayLength() > 0
            ?
            [
                .. list.EnumerateArray()
                    .Select(day => Calendar.Day($"{day}") ?? throw Not($"{day}", "a day such as mon"))
                    .Distinct()
                    .Order(),
            ]
        : throw new RefusalException("""days must be a list such as ["mon", "fri"]""");

    private static SwitchPoint Point(JsonElement point, Comfort range)
    {
        var fields = Fields(
            point,
            $"{PointExample}, perhaps with below_k and above_k",
            "days",
            "at",
            "setpoint_c",
            "below_k",
            "above_k"
        );
        string Text(string name) =>
            fields.TryGetValue(name, out var value)
                ? value.ToString()
                : throw new RefusalException($"each entry needs {name}");
        return new SwitchPoint(
            Days(fields) ?? Calendar.Week,
            Calendar.TimeOfDay(Text("at")) ?? throw Not(Text("at"), "a time such as 06:30"),
            Temperature(Text("setpoint_c"), range)
        )
        {
            BelowK = Side(fields, "below_k", MostEntrySideK),
            AboveK = Side(fields, "above_k", MostEntrySideK),
        };
    }

    private static double? Side(Dictionary<string, JsonElement> fields, string name, double most) =>
        !fields.TryGetValue(name, out var value) ? null
        : Typed.Number(value.ToString()) is >= 0 and { } kelvin && kelvin <= most ? kelvin
        : throw new RefusalException($"{name} must be from 0 to {most}");

    private static bool? Flag(string text) =>
        Bare(text) switch
        {
            "1" => true,
            "0" => false,
            var word => Typed.Flag(word),
        };

    private static JsonElement Json(string text, string example)
    {
        try
        {
            return JsonElement.Parse(
                text.TrimStart('\uFEFF'),
                new JsonDocumentOptions
                {
                    MaxDepth = 4,
                    AllowTrailingCommas = true,
                    AllowDuplicateProperties = false,
                }
            );
        }
        catch (JsonException)
        {
            throw new RefusalException($"expected JSON such as {example}");
        }
    }

    private static Dictionary<string, JsonElement> Fields(JsonElement element, string example, params string[] known) =>
        element.ValueKind == JsonValueKind.Object
        && element.GetPropertyCount() > 0
        && element.EnumerateObject().All(field => known.Any(field.NameEquals))
            ? element.EnumerateObject().ToDictionary(field => field.Name, field => field.Value)
            : throw new RefusalException($"expected JSON such as {example}");

    private static RefusalException Not(string text, string expected) => new($"{Typed.Quote(text)} is not {expected}");
}
