using System.Text.Json;
using System.Text.Json.Serialization;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Runtime.Operators;
using Hems.Runtime.Residents;
using Hems.Runtime.State;

namespace Hems.Runtime.Messages;

/// <summary>All that the service says as JSON, on topics and routes alike.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [
        typeof(JsonText.Figures),
        typeof(JsonText.Times),
        typeof(JsonText.Words<AlarmKind>),
        typeof(JsonText.Words<BatteryMode>),
        typeof(JsonText.Words<ControlMode>),
        typeof(JsonText.Words<Haste>),
        typeof(JsonText.Words<PlanStatus>),
        typeof(JsonText.Words<PumpActivity>),
        typeof(JsonText.Words<Reason>),
        typeof(JsonText.Words<ZoneAction>),
    ]
)]
[JsonSerializable(typeof(Acknowledgement))]
[JsonSerializable(typeof(AlarmMessage[]))]
[JsonSerializable(typeof(CosimMessage))]
[JsonSerializable(typeof(Fields[]))]
[JsonSerializable(typeof(FlexibilityMessage))]
[JsonSerializable(typeof(JsonElement))]
[JsonSerializable(typeof(ModelMessage))]
[JsonSerializable(typeof(PlanMessage))]
[JsonSerializable(typeof(RefusalMessage))]
[JsonSerializable(typeof(SiteMessage))]
[JsonSerializable(typeof(StateMessage))]
[JsonSerializable(typeof(ZonePlanMessage))]
[JsonSerializable(typeof(ZoneStateMessage))]
internal sealed partial class MessageJson : JsonSerializerContext
{
    public static byte[] Of(object message) => Default.Bytes(message);
}

/// <param name="Topic">Over MQTT, where the refused message came.</param>
/// <param name="Followed">Set if it is followed all the same.</param>
internal sealed record RefusalMessage(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Topic,
    string Reason,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] bool? Followed = null
)
{
    /// <summary>Of a refused wish, its code, field and values.</summary>
    [JsonExtensionData]
    public Dictionary<string, object?> Details { get; set; } = [];

    public RefusalMessage With(Refusal? refusal) =>
        refusal is null
            ? this
            : this with
            {
                Details = new()
                {
                    ["code"] = refusal.Code,
                    ["field"] = refusal.Field,
                    ["values"] = JsonElement.Parse(refusal.Values?.ToJsonString() ?? "{}"),
                },
            };
}
