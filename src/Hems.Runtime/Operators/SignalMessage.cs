using System.Text.Json;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Runtime.Operators;

/// <summary>A message on <c>grid/signal/set</c>: a signal, a cancellation, or the reason why it is neither.</summary>
internal sealed record SignalMessage(string? Id, GridSignal? Signal = null, string? Problem = null)
{
    private const int LongestId = 128;
    private const double HighestKw = 1e6;

    private static readonly Dictionary<string, SignalKind> Kinds = Enum.GetValues<SignalKind>()
        .ToDictionary(Spelling.Word);

    /// <summary>When a simulation is to send it.</summary>
    public Instant? Sent { get; init; }

    public static SignalMessage Parse(byte[] payload, Instant now, Site site)
    {
        try
        {
            var root = JsonElement.Parse(
                payload,
                new JsonDocumentOptions { MaxDepth = 4, AllowDuplicateProperties = false }
            );
            string? Field(string name) =>
                root.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
                    ? value.ToString()
                    : null;
            var sent = Stamps.Parse(Field("sent"));
            return Field("id") is { Length: > 0 and <= LongestId } id
                ? (Misspelt(root, id) ?? Read(id, Field, now, site)) with
                {
                    Sent = sent,
                }
                : new(null, Problem: $"a signal needs an id of up to {LongestId} characters");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return new(
                null,
                Problem: """expected JSON such as {"id": "a7", "kind": "block", "end": "2024-01-31T06:00:00Z"}"""
            );
        }
    }

    /// <returns>The signals after this message. With a problem, they are as before.</returns>
    public (IReadOnlyList<GridSignal> Signals, string? Problem) ApplyTo(
        IReadOnlyList<GridSignal> signals,
        Instant now,
        bool alwaysHasRoom
    )
    {
        if (Problem is not null)
        {
            return (signals, Problem);
        }

        if (Signal is not null)
        {
            return SignalRules.Add(signals, Signal, now, alwaysHasRoom);
        }

        return signals.Any(known => known.Id == Id)
            ? (SignalRules.Cancel(signals, Id!, now), null)
            : (signals, "there is no signal with this id");
    }

    /// <summary>Such a limit would silently become the § 14a minimum. Other unknown keys do no harm.</summary>
    private static SignalMessage? Misspelt(JsonElement root, string id) =>
        root.TryGetProperty("kind", out var kind)
        && kind.ToString() == Spelling.Word(SignalKind.ImportLimit)
        && !root.TryGetProperty("limit_kw", out _)
        && root.EnumerateObject().Any(key => key.Name.StartsWith("limit", StringComparison.OrdinalIgnoreCase))
            ? new(id, Problem: "the key of the limit must be limit_kw")
            : null;

    private static SignalMessage Read(string id, Func<string, string?> field, Instant now, Site site)
    {
        if (!Kinds.TryGetValue(field("kind") ?? "", out var kind))
        {
            return new(
                id,
                Problem: field("kind") == "cancel" ? null : $"kind must be {string.Join(", ", Kinds.Keys)} or cancel"
            );
        }

        var (start, end) = (field("start") is { } text ? Stamps.Parse(text) : now, Stamps.Parse(field("end")));
        var (limits, scope) = (
            kind is SignalKind.ImportLimit or SignalKind.ExportLimit,
            field("scope") ?? "controllable"
        );
        var limitKw =
            field("limit_kw") is { } number ? Typed.Number(number)
            : kind == SignalKind.ImportLimit && scope == "controllable" ? Section14a.MinimumKw(site)
            : null;
        var problem =
            start is null || end is null ? "a signal needs an end, and times such as 2024-01-31T06:00:00Z"
            : scope is not ("controllable" or "site") ? "scope must be controllable or site"
            : limits && !(limitKw < HighestKw) ? "a limit needs limit_kw, as a number"
            : null;
        return problem is not null
            ? new(id, Problem: problem)
            : new(
                id,
                new GridSignal(id, kind, start!.Value, end!.Value)
                {
                    LimitKw = limits ? limitKw : null,
                    Scope =
                        kind == SignalKind.ImportLimit && scope == "site" ? LimitScope.Site : LimitScope.Controllable,
                }
            );
    }
}
