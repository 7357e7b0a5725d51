using System.Text.RegularExpressions;
using Hems.Model.Costs;

namespace Hems.Forecast.Files.Replies;

/// <summary>The currency that a file or a reply says its prices are in.</summary>
internal static partial class PriceCurrency
{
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

    /// <summary>As <see cref="Stated"/>, and euros for a column with the canonical name.</summary>
    public static string? Of(DataFile file, ReadOptions? options) =>
        Stated(file, options) ?? (Named(file.Columns[0].Header) is "EUR" ? "EUR" : null);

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
                    "£" => "GBP",

                    // As words of a header, these two are far likelier than lek and lira.
                    "ALL" or "TRY" => "",
                    var code => code,
                }
            )
            .FirstOrDefault(code => Money.RoughPerEur(code) is not null);

    [GeneratedRegex(@"[€£]|\p{L}+")]
    private static partial Regex Word();
}
