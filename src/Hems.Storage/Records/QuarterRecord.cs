using System.Text.Json;
using System.Text.Json.Serialization;
using Hems.Files;
using NodaTime;

namespace Hems.Storage.Records;

/// <summary>
/// What Hems saw and did in a quarter hour, or in the part of one before or after a restart. This and its parts are a
/// file format: add only what may be absent.
/// </summary>
/// <param name="Means">By the readings' names and those of <see cref="Recorded"/>. What was never known is absent.</param>
/// <param name="Reasons">The minutes under each.</param>
/// <param name="Plan">Only the first of each hour is kept here.</param>
internal sealed record QuarterRecord(
    Instant Time,
    double Minutes,
    Dictionary<string, double> Means,
    Dictionary<string, double> Reasons,
    List<DecisionRecord> Decisions,
    List<AlarmRecord> Alarms,
    PlanRecord? Plan
)
{
    [JsonIgnore]
    public Instant End => Time + Duration.FromMinutes(Minutes);

    public double? Mean(string name) => Means.TryGetValue(name, out var value) ? value : null;
}

/// <param name="Action">The command in one line.</param>
/// <param name="Command">As on the topic <c>state</c>.</param>
internal sealed record DecisionRecord(Instant Time, string Mode, string Reason, string Action, JsonElement Command);

internal sealed record AlarmRecord(string Kind, string Part, string? Detail, Instant Since, Instant Until);

/// <param name="Time">The start of its first step.</param>
/// <param name="Action">Its first command in one line.</param>
/// <param name="Columns">A value for each step, by the names that plans have in JSON.</param>
internal sealed record PlanRecord(Instant Time, string Action, Dictionary<string, double?[]> Columns);

/// <summary>The names of a record's means that are no readings. A share runs from 0 to 1.</summary>
internal static class Recorded
{
    public const string OutdoorC = "known.outdoor_c";
    public const string HeatKw = "known.heat_kw";
    public const string HotWaterKw = "known.hot_water_kw";
    public const string HouseholdKw = "known.household_kw";

    /// <summary>All electricity for heat and cold.</summary>
    public const string HeatingKw = "known.heat_pump_kw";

    /// <summary>The most heat that the model in force expects of the heat pump in this weather.</summary>
    public const string CapacityKw = "known.capacity_kw";
    public const string AskedHeatKw = "asked.heat_kw";
    public const string AskedFlowC = "asked.flow_c";
    public const string ImportPrice = "import_price";
    public const string ExportPrice = "export_price";
    public const string CostPerHour = "cost_per_hour";
    public const string LimitKw = "limit_kw";
    public const string Steered = "share.steered";
    public const string Planned = "share.planned";
    public const string Blocked = "share.blocked";
    public const string Quiet = "share.quiet";
    public const string Cooling = "share.cooling";

    public static string RoomC(string zone) => $"{zone}.room_c";

    /// <summary>The lower edge of the band that residents have wished for.</summary>
    public static string LowC(string zone) => $"{zone}.low_c";

    public static string Away(string zone) => $"share.{zone}.away";
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true,
    Converters = [typeof(JsonText.Times)]
)]
[JsonSerializable(typeof(QuarterRecord))]
internal sealed partial class RecordJson : JsonSerializerContext;
