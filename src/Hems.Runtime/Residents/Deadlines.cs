using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>The fields <c>by</c> and <c>days</c> of a wish.</summary>
internal static class Deadlines
{
    private const int MostDays = 366;

    /// <param name="present">It may be sent again even after it has passed.</param>
    /// <param name="clockRepeats">Whether a clock time without days comes every day, or means only the next one.</param>
    public static Deadline Of(
        Dictionary<string, JsonElement> fields,
        ZonedDateTime now,
        Deadline? present,
        bool clockRepeats
    )
    {
        var text = fields.TryGetValue("by", out var by)
            ? by.ToString()
            : throw new RefusalException("missing", "by is missing: give a time such as 07:00").At("by");
        var days = Payloads.Days(fields);
        if (Calendar.TimeOfDay(text) is { } clock)
        {
            var repeating = Deadline.Repeating(clock, days ?? []);
            return clockRepeats || days is not null
                ? repeating
                : Deadline.Once(repeating.After(now.ToInstant(), now.Zone)!.Value);
        }

        var at =
            Stamps.Parse(text, now.Zone)
            ?? throw Payloads.NoTime(text, $"a time such as 07:00 or {now.Date.PlusDays(1):uuuu-MM-dd} 07:00").At("by");
        if (days is not null)
        {
            const string Why = "days go with a clock time such as 07:00, not with a date";
            throw new RefusalException(Payloads.NotUnderstood, Why).At("days");
        }

        return Deadline.Once(
            at == present?.At ? at : RefusalException.Within("by", () => Payloads.Ahead(at, now.ToInstant(), MostDays))
        );
    }

    public static JsonObject AddTo(JsonObject shown, Deadline deadline)
    {
        shown["by"] = deadline.At is { } at ? Spelling.Time(at) : Calendar.Word(deadline.Clock);
        if (deadline.Days.Count > 0)
        {
            shown["days"] = new JsonArray([.. deadline.Days.Select(day => (JsonNode)Calendar.Word(day))]);
        }

        return shown;
    }
}
