using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Hems.Controller.Operators.OpenAdr;
using Hems.Drivers;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Controller.Storage;

/// <summary>Every type that the store keeps as JSON. The readers are generated, so that trimming cannot break them.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [
        typeof(Words<SignalKind>),
        typeof(Words<LimitScope>),
        typeof(Words<Objective>),
        typeof(Words<IsoDayOfWeek>),
    ]
)]
[JsonSerializable(typeof(StoredWishes))]
[JsonSerializable(typeof(StoredModel))]
[JsonSerializable(typeof(StoredLoss))]
[JsonSerializable(typeof(StoredReading))]
[JsonSerializable(typeof(StoredMessage))]
[JsonSerializable(typeof(Kept.StoredSignal[]))]
[JsonSerializable(typeof(Kept.StoredWeather))]
[JsonSerializable(typeof(Kept.StoredTime))]
[JsonSerializable(typeof(Kept.StoredCompressor))]
[JsonSerializable(typeof(DeviceRecord))]
[JsonSerializable(typeof(VenLoop.Memory))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static JsonTypeInfo<T> Of<T>() => (JsonTypeInfo<T>)Default.Options.GetTypeInfo(typeof(T));

    internal sealed class Words<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower)
        where T : struct, Enum;
}
