using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;
using static Hems.Runtime.Residents.RefusalException;

namespace Hems.Runtime.Residents;

/// <summary>Wishes as people and their tools send them. Each method refuses what it cannot take.</summary>
internal static class Payloads
{
    public const string NotUnderstood = "not-understood";

    private const double MostBelowK = 5;
    private const double MostAboveK = 10;

    /// <summary>An entry of a schedule may leave an empty house much more room than a band for all hours.</summary>
    private const double MostEntrySideK = 15;

    private const int MostPoints = 42;

    private const string QuietExample = "off, or hours such as 22:00-06:00";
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
            : throw OutOfRange(
                $"{Typed.Quote(text)} is not a temperature from {range.MinSetpointC} to {range.MaxSetpointC} °C",
                range.MinSetpointC,
                range.MaxSetpointC
            );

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
            ? throw NoTime(text, $"off, or a time such as {now.Date.PlusDays(1):uuuu-MM-dd} 18:00")
        : Ahead(until, now.ToInstant(), mostDays);

    public static Instant Ahead(Instant time, Instant now, int mostDays)
    {
        var text = Spelling.Time(time);
        if (time <= now)
        {
            throw new RefusalException("in-the-past", $"{text} is in the past", new() { ["time"] = text });
        }

        return time <= now + Duration.FromDays(mostDays)
            ? time
            : throw new RefusalException(
                "too-far-ahead",
                $"{text} is over {mostDays} days ahead",
                new() { ["time"] = text, ["most_days"] = mostDays }
            );
    }

    public static QuietHours? Quiet(string text) =>
        IsOff(text) ? null
        : Bare(text).Split('-', '–') is [var from, var to]
        && (Calendar.TimeOfDay(from), Calendar.TimeOfDay(to)) is ({ } start, { } end)
            ? start != end
                ? new QuietHours(start, end)
                : throw Not(text, QuietExample, "same-times")
        : throw NoTime(text, QuietExample);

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
                ? list.EnumerateArray().Select((point, i) => Within($"{i}", () => Point(point, range))).ToList()
                : throw new RefusalException(
                    list.ValueKind == JsonValueKind.Array ? "too-many" : NotUnderstood,
                    $"expected off, or a list of up to {MostPoints} such as {PointExample}",
                    new() { ["most"] = MostPoints }
                );
        HashSet<(string Day, string At)> taken = [];
        foreach (var (i, point) in points.Index())
        {
            var at = Calendar.Word(point.At);
            if (point.Days.Select(day => Calendar.Word(day)).FirstOrDefault(day => !taken.Add((day, at))) is { } day)
            {
                JsonObject values = new() { ["day"] = day, ["at"] = at };
                throw new RefusalException("twice", $"{day} {at} has two setpoints", values).At($"{i}.at");
            }
        }

        return points.Count == 0 ? null : new WeeklySchedule(points);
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
                    .Select(day => Calendar.Day($"{day}") ?? throw Not($"{day}", "a day such as mon").At("days"))
                    .Distinct()
                    .Order(),
            ]
        : throw new RefusalException("no-days", """days must be a list such as ["mon", "fri"]""").At("days");

    public static RefusalException NoTime(string text, string expected) => Not(text, expected, "not-a-time");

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
                : throw new RefusalException("missing", $"each entry needs {name}");
        return new SwitchPoint(
            Days(fields) ?? Calendar.Week,
            Within("at", () => Calendar.TimeOfDay(Text("at")) ?? throw NoTime(Text("at"), "a time such as 06:30")),
            Within("setpoint_c", () => Temperature(Text("setpoint_c"), range))
        )
        {
            BelowK = Side(fields, "below_k", MostEntrySideK),
            AboveK = Side(fields, "above_k", MostEntrySideK),
        };
    }

    private static double? Side(Dictionary<string, JsonElement> fields, string name, double most) =>
        !fields.TryGetValue(name, out var value) ? null
        : Typed.Number(value.ToString()) is >= 0 and { } kelvin && kelvin <= most ? kelvin
        : throw OutOfRange($"{name} must be from 0 to {most}", 0, most).At(name);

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
            throw new RefusalException(NotUnderstood, $"expected JSON such as {example}");
        }
    }

    private static Dictionary<string, JsonElement> Fields(JsonElement element, string example, params string[] known) =>
        element.ValueKind == JsonValueKind.Object
        && element.GetPropertyCount() > 0
        && element.EnumerateObject().All(field => known.Any(field.NameEquals))
            ? element.EnumerateObject().ToDictionary(field => field.Name, field => field.Value)
            : throw new RefusalException(NotUnderstood, $"expected JSON such as {example}");

    private static RefusalException Not(string text, string expected, string code = NotUnderstood) =>
        new(code, $"{Typed.Quote(text)} is not {expected}");
}
