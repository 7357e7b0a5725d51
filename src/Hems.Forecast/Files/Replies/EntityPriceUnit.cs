using System.Text.Json;
using Hems.Files;
using Hems.Model;

namespace Hems.Forecast.Files.Replies;

/// <summary>The unit of an entity's prices, from what the entity says. It is never guessed from their size.</summary>
internal static class EntityPriceUnit
{
    private static readonly Dictionary<string, string> ByField = new()
    {
        ["price_per_kwh"] = "EUR/kWh",
        ["price_ct_per_kwh"] = "ct/kWh",
        ["price_eur_per_mwh"] = "EUR/MWh",
    };

    /// <summary>The units of files, and money as people write it at home.</summary>
    private static readonly Unit[] Units =
    [
        .. Unit.Prices,
        new("EUR/kWh", @"(kr\.?|zł|kč)kwh", 1000),
        new("EUR/MWh", @"(kr\.?|zł|kč)mwh"),
        new("ct/kWh", "(¢|snt|pence)kwh", 10),
    ];

    /// <summary>The fields whose names tell their unit.</summary>
    public static IEnumerable<string> TellingFields => ByField.Keys;

    /// <param name="field">That of the price in a list's items, or null for the entity's state.</param>
    public static Unit Of(string path, JsonElement attributes, string? field, ReadOptions options)
    {
        var stated = $"{attributes.Member("unit_of_measurement")}";
        if (options.Currency is { } ours && Currency(attributes, stated) is { } theirs && theirs != ours)
        {
            throw new InputException(
                path,
                $"its prices are in {theirs}, and the site's currency is {ours}. Set site.currency, or change the entity."
            );
        }

        var given = options.Units.GetValueOrDefault(Quantity.Price.Name);
        if (given is not null)
        {
            return Unit.Find(Unit.Prices, given) ?? throw Unknown(path, $"{Typed.Quote(given)} is no unit of a price");
        }

        return Unit.Find(Unit.Prices, ByField.GetValueOrDefault(field ?? "", ""))
            ?? FromSettings(attributes)
            ?? Unit.Find(Units, stated)
            ?? throw Unknown(
                path,
                stated == "" ? "it does not say in which unit its prices are" : $"{Typed.Quote(stated)} is no known unit"
            );
    }

    /// <summary>Nord Pool's sensor has the energy in <c>unit</c>, and a flag for cents.</summary>
    private static Unit? FromSettings(JsonElement attributes) =>
        ($"{attributes.Member("unit")}".Trim().ToUpperInvariant(), attributes.Member("price_in_cents")?.ValueKind) switch
        {
            ("KWH", JsonValueKind.False) => Unit.Find(Unit.Prices, "EUR/kWh"),
            ("KWH", JsonValueKind.True) => Unit.Find(Unit.Prices, "ct/kWh"),
            ("MWH", JsonValueKind.False) => Unit.Find(Unit.Prices, "EUR/MWh"),
            ("MWH", JsonValueKind.True) => new Unit("ct/MWh", "", 0.01),
            ("WH", JsonValueKind.False) => new Unit("EUR/Wh", "", 1e6),
            ("WH", JsonValueKind.True) => new Unit("ct/Wh", "", 1e4),
            _ => null,
        };

    private static string? Currency(JsonElement attributes, string unit) =>
        new[] { $"{attributes.Member("currency")}", unit.Split('/')[0].Trim() }
            .Select(money => money.Replace("€", "EUR", StringComparison.Ordinal))
            .Select(money => money.Replace("£", "GBP", StringComparison.Ordinal))
            .FirstOrDefault(money => money.Length == 3 && money.All(char.IsAsciiLetterUpper));

    private static InputException Unknown(string path, string problem) =>
        new(
            path,
            $"{problem}. Give EUR/kWh, ct/kWh or EUR/MWh, as in --unit {Quantity.Price.Name}=ct/kWh, "
                + $"or in the site file units: {{{Quantity.Price.Name}: ct/kWh}}."
        );
}
