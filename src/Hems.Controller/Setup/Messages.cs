using System.Text.Json;
using System.Text.Json.Serialization;
using Hems.Controller.Commissioning;
using Hems.Files;
using Hems.Grid.Eebus;
using Hems.Model;
using Hems.Model.Control;
using Hems.Runtime.Messages;
using Hems.Runtime.State;
using Hems.Web;
using NodaTime;

namespace Hems.Controller.Setup;

/// <summary>What the installer's routes take and give. <c>Page/installer/openapi.json</c> describes it.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    MaxDepth = 8,
    Converters = [
        typeof(JsonText.Figures),
        typeof(JsonText.Times),
        typeof(JsonText.Words<AlarmKind>),
        typeof(JsonText.Words<AnswerKind>),
        typeof(JsonText.Words<ChangeKind>),
        typeof(JsonText.Words<ControlMode>),
        typeof(JsonText.Words<Phase>),
        typeof(JsonText.Words<SetupStep>),
        typeof(JsonText.Words<Verdict>),
    ]
)]
[JsonSerializable(typeof(AccessMessage))]
[JsonSerializable(typeof(ChangeMessage[]))]
[JsonSerializable(typeof(DraftMessage))]
[JsonSerializable(typeof(EditRequest))]
[JsonSerializable(typeof(ExerciseMessage))]
[JsonSerializable(typeof(ExerciseRequest))]
[JsonSerializable(typeof(FormMessage))]
[JsonSerializable(typeof(PairingMessage))]
[JsonSerializable(typeof(PartReadings[]))]
[JsonSerializable(typeof(SavedMessage))]
[JsonSerializable(typeof(SiteChange))]
[JsonSerializable(typeof(StatusMessage))]
internal sealed partial class SetupJson : JsonSerializerContext
{
    public static Reply Reply(object message) => new(200, Web.Reply.JsonType, Default.Bytes(message));

    public static T Read<T>(byte[] json)
        where T : class
    {
        const string Problem = "this is not the JSON that is expected here. See /installer/openapi.json.";
        try
        {
            return JsonSerializer.Deserialize(json, typeof(T), Default) as T
                ?? throw new InputException("body", Problem);
        }
        catch (JsonException)
        {
            throw new InputException("body", Problem);
        }
    }
}

internal enum Phase
{
    /// <summary>There is no site file.</summary>
    Empty,

    /// <summary>There is one, and this process does not run it.</summary>
    Stopped,

    Busy,
    Running,
}

/// <param name="Answers">Only those that differ from the site file's. An empty one stands for the default.</param>
/// <param name="Revision">Of the file that the installer has seen.</param>
/// <param name="Overwrite">An undoing may replace values that were set by hand since.</param>
internal sealed record EditRequest(Dictionary<string, string?>? Answers, string? Revision, bool Overwrite);

/// <param name="Ticked">The indices of the checklist's items that hold.</param>
internal sealed record ExerciseRequest(double? HoldSeconds, int[]? Ticked, bool Stop);

internal sealed record StatusMessage(
    Phase Phase,
    string Revision,
    string? Site,
    bool? Observes,
    ControlMode? Mode,
    string? Trouble,
    AlarmMessage[] Alarms
);

/// <param name="Trouble">Why the file that is there cannot be built on.</param>
internal sealed record FormMessage(string Revision, string? Trouble, List<QuestionMessage> Questions);

/// <param name="Value">What has been given. A secret only shows as the name of its file.</param>
internal sealed record QuestionMessage(
    string Name,
    SetupStep Step,
    AnswerKind Kind,
    Words? Heading,
    Words Text,
    IReadOnlyList<Choice> Choices,
    string? Value,
    string? Usual,
    Words? Problem
);

internal sealed record DraftMessage(
    List<string> Removed,
    List<string> Added,
    IReadOnlyList<string> Overwritten,
    List<string> Warnings,
    BuildingMessage? Building
);

internal sealed record BuildingMessage(
    [property: JsonPropertyName("loss_w_k")] double LossWPerK,
    double DesignLoadKw,
    double DesignOutdoorC
);

/// <summary>The installer's token, and where the page is once the file is in force.</summary>
internal sealed record SavedMessage(string Revision, string? Token, string? Scheme, int? Port);

internal sealed record ChangeMessage(
    int Number,
    Instant Time,
    string By,
    ChangeKind Kind,
    IReadOnlyList<string> Keys,
    bool IsNextUndo
);

/// <param name="Problem">What the installer should look at.</param>
/// <param name="Detail">What the driver has said.</param>
internal sealed record PartReadings(
    string Name,
    string Place,
    List<ReadingMessage> Readings,
    Words? Problem = null,
    string? Detail = null
);

internal sealed record ReadingMessage(string Name, double? Value, string? Unit, bool IsPlausible);

internal sealed record ExerciseMessage(
    bool IsRunning,
    int Done,
    int Steps,
    IReadOnlyList<FindingMessage> Findings,
    string? Record,
    IReadOnlyList<Words> Checklist
);

internal sealed record FindingMessage(Verdict Verdict, Words Text);

/// <param name="Ski">Hems's own. Null until the service has run with EEBUS.</param>
internal sealed record PairingMessage(string? Ski, IReadOnlyList<PeerStatus> Peers);

internal sealed record AccessMessage(
    List<AccountMessage> Accounts,
    int? BrokerPort,
    string? BrokerPassword,
    string? MetricsToken
);

/// <param name="Zone">Null for the residents of the whole site.</param>
/// <param name="Code">The link's QR code, as rows of 0 and 1.</param>
internal sealed record AccountMessage(string? Zone, string Link, List<string> Code);
