using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Hems.Drivers;
using Hems.Files;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Storage;

/// <summary>Every type that the store keeps as JSON. The readers are generated, so that trimming cannot break them.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [
        typeof(JsonText.Words<SignalKind>),
        typeof(JsonText.Words<LimitScope>),
        typeof(JsonText.Words<Objective>),
        typeof(JsonText.Words<CarMode>),
        typeof(JsonText.Words<IsoDayOfWeek>),
    ]
)]
[JsonSerializable(typeof(StoredWishes))]
[JsonSerializable(typeof(StoredModel))]
[JsonSerializable(typeof(StoredUnit))]
[JsonSerializable(typeof(StoredLoss))]
[JsonSerializable(typeof(StoredReading))]
[JsonSerializable(typeof(StoredMessage))]
[JsonSerializable(typeof(StoredValues.StoredSignal[]))]
[JsonSerializable(typeof(StoredValues.StoredWeather))]
[JsonSerializable(typeof(StoredValues.StoredTime))]
[JsonSerializable(typeof(StoredValues.StoredCompressor))]
[JsonSerializable(typeof(DeviceRecord))]
[JsonSerializable(typeof(StoredVen))]
[JsonSerializable(typeof(StoredBaselines))]
[JsonSerializable(typeof(StoredNotices))]
[JsonSerializable(typeof(StoredAnnouncements))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static JsonTypeInfo<T> Of<T>() => (JsonTypeInfo<T>)Default.Options.GetTypeInfo(typeof(T));
}
