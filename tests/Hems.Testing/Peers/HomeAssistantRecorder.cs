using System.Globalization;
using System.Text.Json.Nodes;

namespace Hems.Testing.Peers;

/// <summary>The stand-in's past: raw states for some days, and hourly figures of sensors with a state class.</summary>
public sealed class HomeAssistantRecorder
{
    private readonly Dictionary<string, List<HomeAssistantState>> rows = [];

    public int KeepDays { get; set; } = 10;

    internal void Add(string entity, HomeAssistantState state)
    {
        rows.TryAdd(entity, []);
        rows[entity].Add(state);
    }

    /// <summary>The state at the start, then the changes.</summary>
    internal JsonObject History(JsonObject command, DateTimeOffset now)
    {
        var start = Time(command["start_time"]);
        var end = command["end_time"] is { } time ? Time(time) : now;
        var isBare = (bool?)command["no_attributes"] == true;
        var isMinimal = (bool?)command["minimal_response"] == true;
        var result = new JsonObject();
        foreach (var entity in Known(command["entity_ids"]))
        {
            var isThermostat = entity.Split('.')[0] is "climate" or "water_heater";
            var wantsUpdates = isThermostat || (bool?)command["significant_changes_only"] == false;
            var kept = rows[entity].Where(row => row.Updated >= now.AddDays(-KeepDays) && row.Updated < end).ToList();
            var changes = kept.Where(row => row.Updated > start && (wantsUpdates || row.Changed == row.Updated));
            var list = new JsonArray();
            foreach (var row in kept.Where(row => row.Updated <= start).TakeLast(1).Concat(changes))
            {
                var stamp = row.Updated < start ? start : row.Updated;
                var fields = new JsonObject { ["s"] = row.State, ["lu"] = HomeAssistantState.Seconds(stamp) };
                if (!isBare && (!isMinimal || isThermostat || list.Count == 0))
                {
                    fields["a"] = row.Attributes.DeepClone();
                }

                list.Add(fields);
            }

            if (list.Count > 0)
            {
                result[entity] = list;
            }
        }

        return result;
    }

    internal JsonObject Statistics(JsonObject command, DateTimeOffset now)
    {
        if ((string?)command["period"] != "hour")
        {
            throw new HomeAssistantRefusal("invalid_format", "The stand-in has only the period hour");
        }

        var start = Time(command["start_time"]);
        var end = command["end_time"] is { } time ? Time(time) : now;
        var result = new JsonObject();
        foreach (var entity in Known(command["statistic_ids"]).Where(entity => StateClass(entity) is not null))
        {
            var isMeasurement = StateClass(entity) == "measurement";
            var hours = Hours(rows[entity], now)
                .Where(hour => hour.Start >= start && hour.Start < end && hour.Start.AddHours(1) <= now)
                .Select(hour => new JsonObject
                {
                    ["start"] = hour.Start.ToUnixTimeMilliseconds(),
                    ["end"] = hour.Start.AddHours(1).ToUnixTimeMilliseconds(),
                    ["mean"] = isMeasurement ? hour.Mean : null,
                    ["state"] = isMeasurement ? null : hour.Last,
                })
                .ToList();
            if (hours.Count > 0)
            {
                result[entity] = new JsonArray([.. hours]);
            }
        }

        return result;
    }

    private static DateTimeOffset Time(JsonNode? text) =>
        DateTimeOffset.TryParse((string?)text, CultureInfo.InvariantCulture, out var time)
            ? time
            : throw new HomeAssistantRefusal("invalid_start_time", "A time is missing or not in ISO 8601");

    /// <summary>Each value counts for as long as it held.</summary>
    private static IEnumerable<(DateTimeOffset Start, double Mean, double Last)> Hours(
        List<HomeAssistantState> states,
        DateTimeOffset now
    )
    {
        var parts = new List<(DateTimeOffset Hour, double Value, double Seconds)>();
        foreach (var (state, until) in states.Zip(states.Skip(1).Select(next => next.Updated).Append(now)))
        {
            var isNumber = double.TryParse(state.State, CultureInfo.InvariantCulture, out var value);
            for (var from = state.Updated; isNumber && from < until;)
            {
                var hour = DateTimeOffset.FromUnixTimeSeconds(from.ToUnixTimeSeconds() / 3600 * 3600);
                var to = until < hour.AddHours(1) ? until : hour.AddHours(1);
                parts.Add((hour, value, (to - from).TotalSeconds));
                from = to;
            }
        }

        return parts
            .GroupBy(part => part.Hour)
            .Select(hour =>
                (
                    hour.Key,
                    hour.Sum(part => part.Value * part.Seconds) / hour.Sum(part => part.Seconds),
                    hour.Last().Value
                )
            );
    }

    private string? StateClass(string entity) => (string?)rows[entity][^1].Attributes["state_class"];

    private IEnumerable<string> Known(JsonNode? ids) =>
        ids is JsonArray list
            ? list.Select(id => $"{id}").Where(rows.ContainsKey)
            : throw new HomeAssistantRefusal("invalid_format", "The list of ids is missing");
}
