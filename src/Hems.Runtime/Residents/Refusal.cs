using System.Text.Json.Nodes;

namespace Hems.Runtime.Residents;

/// <summary>Why a wish is not taken, for a page to word in the resident's language and time.</summary>
/// <param name="Code">One of those in docs/residents.md.</param>
/// <param name="Reason">The same as an English sentence.</param>
internal sealed record Refusal(string Code, string Reason, JsonObject? Values = null)
{
    /// <summary>The part of the payload, as in <c>below_k</c> or <c>2.at</c>. Null is the whole of it.</summary>
    public string? Field { get; init; }

    public JsonObject ToJson() =>
        new()
        {
            ["reason"] = Reason,
            ["code"] = Code,
            ["field"] = Field,
            ["values"] = Values?.DeepClone() ?? new JsonObject(),
        };
}

internal sealed class RefusalException(Refusal refusal) : Exception(refusal.Reason)
{
    public RefusalException(string code, string reason, JsonObject? values = null)
        : this(new Refusal(code, reason, values)) { }

    public Refusal Refusal => refusal;

    public static RefusalException OutOfRange(string reason, double least, double most) =>
        new("out-of-range", reason, new() { ["least"] = least, ["most"] = most });

    /// <summary>Reads a part of a payload, and names it in a refusal.</summary>
    public static T Within<T>(string field, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (RefusalException error)
        {
            throw error.At(field);
        }
    }

    public RefusalException At(string field) =>
        new(refusal with { Field = refusal.Field is null ? field : $"{field}.{refusal.Field}" });
}
