using System.Text.Json;
using Hems.Forecast.Files;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Controller.Operators;

/// <summary>A message on <c>grid/signal/set</c>: a signal, a cancellation, or the reason why it is neither.</summary>
internal sealed record SignalMessage(string? Id, GridSignal? Signal = null, string? Problem = null)
{
    private const int LongestId = 128;

    public static SignalMessage Parse(byte[] payload, Instant now)
    {
        try
        {
            using var document = JsonDocument.Parse(payload, new JsonDocumentOptions { MaxDepth = 4 });
            string? Field(string name) =>
                document.RootElement.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
                    ? value.ToString()
                    : null;

            if (Field("id") is not { Length: > 0 and <= LongestId } id)
            {
                return new(null, Problem: $"a signal needs an id of up to {LongestId} characters");
            }

            var (start, end) = (Field("start") is { } text ? Stamps.Parse(text) : now, Stamps.Parse(Field("end")));
            return Field("kind") switch
            {
                "cancel" => new(id),
                not ("release" or "block") => new(
                    id,
                    Problem: "kind must be release, block or cancel; this release follows no other"
                ),
                _ when start is null || end is null => new(
                    id,
                    Problem: "a signal needs an end, and times such as 2024-01-31T06:00:00Z"
                ),
                var kind => new(
                    id,
                    new GridSignal(id, kind == "block" ? SignalKind.Block : SignalKind.Release, start.Value, end.Value)
                ),
            };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return new(
                null,
                Problem: """expected JSON such as {"id": "a7", "kind": "block", "end": "2024-01-31T06:00:00Z"}"""
            );
        }
    }
}
