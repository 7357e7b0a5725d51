using System.Text.RegularExpressions;
using Hems.Model.Costs;

namespace Hems.Forecast.Files.Replies;

/// <summary>The currency that a file or a reply says its prices are in.</summary>
internal static partial class PriceCurrency
{
    private const string Crowns = "crowns";

    private static readonly string[] ServicesThatTell =
    [
        "Energy-Charts",
        "aWATTar",
        "ENTSO-E XML",
        "Nord Pool",
        "Octopus Energy",
        "Energi Data Service",
    ];

    /// <summary>A reply's table, whose prices per MWh are in this currency.</summary>
    public static RawTable In(this RawTable table, string currency) =>
        table with
        {
            Columns =
            [
                table.Columns[0]! with
                {
                    Unit = Unit.Prices[0] with { Name = $"{Named(currency) ?? "?"}/MWh" },
                },
            ],
        };

    /// <summary>
    /// As <see cref="Stated"/>, and euros for a column with the canonical name. Several currencies share öre and
    /// crowns, so for those it is <see cref="Crowns"/>.
    /// </summary>
    public static string? Of(DataFile file, ReadOptions? options)
    {
        var (header, given) = (file.Columns[0].Header, options?.Units.GetValueOrDefault(Quantity.Price.Name));
        return Stated(file, options)
            ?? (Crown().IsMatch($"{header} {given}") ? Crowns : null)
            ?? (Named(header) is "EUR" ? "EUR" : null);
    }

    public static bool IsOf(Money money, string currency) =>
        money.Is(currency) || (currency == Crowns && Crown().IsMatch(money.PriceUnit.Name));

    /// <summary>
    /// Null where nothing says it. The canonical name and a given unit of EUR/kWh say nothing, since people use those
    /// for any money.
    /// </summary>
    public static string? Stated(DataFile file, ReadOptions? options)
    {
        var column = file.Columns[0];
        if (Named(options?.Units.GetValueOrDefault(column.Name) ?? "") is not (null or "EUR") and var given)
        {
            return given;
        }

        if (ServicesThatTell.Contains(file.Format))
        {
            return Named(column.Unit);
        }

        return column.Header.Trim().Equals(column.Name, StringComparison.OrdinalIgnoreCase)
            ? null
            : Named(column.Header);
    }

    /// <summary>How much wider than for euros the range of plausible prices is.</summary>
    public static double RangeFactor(RawColumn column, ReadOptions options)
    {
        string?[] hints =
        [
            options.Units.GetValueOrDefault(Quantity.Price.Name),
            column.Unit?.Name,
            column.Header,
            options.Currency,
        ];
        return hints.Max(hint => Math.Max(1, Money.RoughPerEur(Named(hint ?? "") ?? "") ?? 1));
    }

    private static string? Named(string text) =>
        Word()
            .Matches(text)
            .Select(word =>
                word.Value.ToUpperInvariant() switch
                {
                    "€" or "EURO" => "EUR",
                    "£" or "P/KWH" or "PENCE" => "GBP",
                    "RP" => "CHF",
                    "FT" => "HUF",
                    "ZŁ" => "PLN",
                    "KČ" => "CZK",

                    // As words of a header, these two are far likelier than lek and lira.
                    "ALL" or "TRY" => "",
                    var code => code,
                }
            )
            .FirstOrDefault(code => Money.RoughPerEur(code) is not null);

    /// <summary>A code may also end a name, as in SpotPriceDKK.</summary>
    [GeneratedRegex(@"[€£]|p/kWh|\p{L}+?(?<=\p{Ll})(?=\p{Lu}{3})|\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<!\p{L})([öø]re|kr)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Crown();
}
