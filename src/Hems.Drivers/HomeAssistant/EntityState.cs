using System.Text.Json;
using NodaTime;

namespace Hems.Drivers.HomeAssistant;

/// <summary>What Home Assistant says of one entity. The state is always text.</summary>
internal sealed record EntityState(string Id, string State, IReadOnlyDictionary<string, JsonElement> Attributes)
{
    public bool IsAvailable => State is not ("unavailable" or "unknown" or "");

    public string? Unit =>
        Attributes.GetValueOrDefault("unit_of_measurement") is { ValueKind: JsonValueKind.String } unit
            ? unit.GetString()
            : null;

    /// <summary>When the state or an attribute last changed. A steady value does not move it, so it is no age.</summary>
    public Instant Updated { get; init; }
}
