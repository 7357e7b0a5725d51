using System.Text.Json.Nodes;
using Hems.Model;
using NodaTime;

namespace Hems.Runtime.Residents;

internal enum WishState
{
    Off,
    InForce,

    /// <summary>Its time has yet to come.</summary>
    Waiting,
    Overruled,
}

/// <summary>What keeps a wish from having an effect.</summary>
/// <param name="Code">One of those in docs/residents.md.</param>
/// <param name="Text">The same in English, to follow "but".</param>
internal sealed record Obstacle(string Code, string Text, Instant? Until = null);

/// <summary>A wish's value with what it does, both of one moment.</summary>
internal sealed record ShownWish(string Path, JsonNode Value, string Revision, WishStatus Status);

/// <summary>What a wish does at present.</summary>
internal sealed record WishStatus(WishState State)
{
    /// <summary>When it ends, or when a setpoint gives way to the schedule's next.</summary>
    public Instant? Until { get; init; }

    /// <summary>Also of a wish that is off, if setting it would meet this.</summary>
    public Obstacle? OverruledBy { get; init; }

    /// <summary>Of a setpoint, the one that Hems aims for. Null while it aims for none.</summary>
    public double? InForceC { get; init; }

    public JsonObject ToJson(string revision) =>
        new()
        {
            ["state"] = Spelling.Word(State),
            ["until"] = Time(Until),
            ["overruled_by"] = OverruledBy is { } obstacle
                ? new JsonObject { ["code"] = obstacle.Code, ["until"] = Time(obstacle.Until) }
                : null,
            ["in_force_c"] = InForceC,
            ["revision"] = revision,
        };

    private static string? Time(Instant? time) => time is { } known ? Spelling.Time(known) : null;
}
