using System.Text.Json;
using Hems.Drivers.Profiles;
using Hems.Files;

namespace Hems.Drivers.HomeAssistant;

/// <summary>The words that an entity can be set to. Home Assistant takes them only letter for letter.</summary>
internal static class EntityOptions
{
    /// <returns>Null if the entity offers each of the point's words, or does not say which it offers.</returns>
    public static async Task<string?> TroubleAsync(
        HomeAssistantLink link,
        RemotePoint point,
        CancellationToken cancellation
    )
    {
        if (
            point is not { Source: { } entity, Field: null, Words: { } words }
            || ListOf(entity) is not { } attribute
            || await link.StateAsync(entity, cancellation) is not { } state
            || state.Attributes.GetValueOrDefault(attribute) is not { ValueKind: JsonValueKind.Array } list
        )
        {
            return null;
        }

        var offered = list.EnumerateArray().Select(option => option.ToString()).ToList();
        return words.OfType<string>().Except(offered).ToList() is [_, ..] lacking
            ? $"{entity} has no option {string.Join(" or ", lacking.Select(Typed.Quote))}. "
                + $"It offers {(offered.Count == 0 ? "none" : string.Join(", ", offered.Select(Typed.Quote)))}"
            : null;
    }

    private static string? ListOf(string entity) =>
        EntityKinds.Of(entity) switch
        {
            EntityKind.Select => "options",
            EntityKind.Climate => "hvac_modes",
            EntityKind.WaterHeater => "operation_list",
            _ => null,
        };
}
