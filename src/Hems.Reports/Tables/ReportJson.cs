using System.Text.Json.Serialization;
using Hems.Files;
using Hems.Model;
using Hems.Simulation.Sizing;
using NodaTime;

namespace Hems.Reports.Tables;

/// <summary>All that commands print as JSON, beside the service's messages.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [typeof(JsonText.Figures), typeof(JsonText.Times), typeof(JsonText.Words<Method>)]
)]
[JsonSerializable(typeof(StudyMessage))]
[JsonSerializable(typeof(Fields[]))]
[JsonSerializable(typeof(string[]))]
[JsonSerializable(typeof(Instant))]
internal sealed partial class ReportJson : JsonSerializerContext
{
    public static string Of(object message) => Default.Indented(message);
}
