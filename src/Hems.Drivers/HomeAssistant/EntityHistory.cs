using System.Text.Json;
using System.Text.Json.Nodes;
using NodaTime;

namespace Hems.Drivers.HomeAssistant;

/// <summary>What Home Assistant's recorder has kept of an entity.</summary>
internal sealed class EntityHistory(HomeAssistantLink link, string entity)
{
    /// <summary>A database on a memory card is slow.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>The state at the period's start, and then each change. Empty where they have been purged.</summary>
    /// <param name="withAttributes">Without it, all states have the attributes of the first.</param>
    public Task<List<EntityState>> StatesAsync(Interval period, bool withAttributes, CancellationToken cancellation)
    {
        var command = Command("history/history_during_period", "entity_ids", period);
        command["minimal_response"] = !withAttributes;
        command["significant_changes_only"] = !withAttributes;
        EntityState? before = null;
        EntityState Read(JsonElement row)
        {
            var state = EntityEvents.Whole(entity, row);
            var inherits = before is not null && !row.TryGetProperty("a", out _);
            return before = inherits ? state with { Attributes = before!.Attributes } : state;
        }

        return RowsAsync(command, Read, cancellation);
    }

    /// <summary>
    /// Each hour's mean, in the entity's present unit. A sensor of the state class <c>total</c> has the hour's last
    /// state instead, and one without a state class has nothing.
    /// </summary>
    public async Task<List<(Instant Start, double Value)>> HoursAsync(Interval period, CancellationToken cancellation)
    {
        var command = Command("recorder/statistics_during_period", "statistic_ids", period);
        command["period"] = "hour";
        command["types"] = new JsonArray("mean", "state");
        static (Instant Start, double Value) Read(JsonElement row) =>
            (
                Instant.FromUnixTimeMilliseconds(checked((long)row.GetProperty("start").GetDouble())),
                Number(row, "mean") ?? Number(row, "state") ?? double.NaN
            );
        var hours = await RowsAsync(command, Read, cancellation);
        return hours.FindAll(hour => double.IsFinite(hour.Value) && period.Contains(hour.Start));
    }

    private static double? Number(JsonElement row, string key) =>
        row.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value.GetDouble() : null;

    private JsonObject Command(string type, string idsKey, Interval period) =>
        new()
        {
            ["type"] = type,
            ["start_time"] = $"{period.Start}",
            ["end_time"] = $"{period.End}",
            [idsKey] = new JsonArray((JsonNode)entity),
        };

    private async Task<List<T>> RowsAsync<T>(
        JsonObject command,
        Func<JsonElement, T> read,
        CancellationToken cancellation
    )
    {
        var result = await link.AskAsync(command, Patience, cancellation);
        try
        {
            return result.TryGetProperty(entity, out var rows) ? [.. rows.EnumerateArray().Select(read)] : [];
        }
        catch (Exception error) when (EntityEvents.IsMalformed(error))
        {
            throw new DeviceException($"{link}: the history of {entity} is garbled");
        }
    }
}
