using System.Text.RegularExpressions;
using Hems.Model;

namespace Hems.Forecast.Files.Tables;

/// <summary>Which of a table's columns hold a quantity. Several add up, and null stands for none.</summary>
/// <param name="free">The columns that may still hold one.</param>
internal sealed partial class ColumnChoice(
    string path,
    Sample sample,
    ReadOptions options,
    List<int> free,
    List<string> warnings
)
{
    private readonly Header header = sample.Header;

    public bool IsSmard =>
        header.Find(heading =>
            IsGermany(heading)
            || heading.Key == "datum_von"
            || heading.Key.EndsWith("resolutions", StringComparison.Ordinal)
        )
            is not null;

    /// <summary>The option that names a column.</summary>
    public string Column(string name, int column) => Advice.Option("--column", $"{name}={header.NameOf(column)}");

    private List<int> Free(Func<Heading, bool> fits) => free.FindAll(column => fits(header.Headings[column]));

    private bool IsGiven(Heading heading) =>
        options.Columns.Values.Contains(heading.Text, StringComparer.OrdinalIgnoreCase);

    /// <summary>By the user's word, the canonical name, or one of the usual ones.</summary>
    public int[]? Named(Quantity quantity)
    {
        if (options.Columns.TryGetValue(quantity.Name, out var wanted))
        {
            return Given(quantity, wanted);
        }

        var found = Free(heading => heading.Key == quantity.Name);
        if (found.Count > 1)
        {
            throw Refusal(
                $"two columns are named {quantity.Name}. Keep one, or choose by number, as in "
                    + $"{Column(quantity.Name, found[0])}."
            );
        }

        found = found.Count > 0 ? found : Free(heading => heading.Names(quantity) && !IsGiven(heading));
        found =
            found.Count > 0 || quantity != Quantity.Price
                ? found
                : Free(heading => heading.StatedUnit(quantity) is not null);
        if (found.Count > 1 && IsSmard && header.All(IsGermany) is [_, ..] germany)
        {
            // Until September 2018, Germany and Austria were one zone with a column of its own.
            warnings.Add(
                $"{path}: the prices are Germany's. For another zone, name its column, as in "
                    + $"--column {quantity.Name}=Österreich."
            );
            return [.. germany];
        }

        var parts =
            found.Count > 1 && quantity.Flows.Length > 0
                ? MeterWords.Whole(found, column => header.Headings[column].Text)
                : null;
        return parts is null ? One(quantity, found) : [.. parts];
    }

    private int[]? Given(Quantity quantity, string wanted)
    {
        if (Free(heading => heading.Text.Equals(wanted, StringComparison.OrdinalIgnoreCase)) is [var exact, ..])
        {
            return [exact];
        }

        if (
            header.FindAll(wanted) is { } parts
            && parts.All(column => free.Contains(column) || sample.HasNumbers(column))
        )
        {
            return parts;
        }

        var found = Free(heading => Heading.KeyOf(heading.Text) == Heading.KeyOf(wanted));
        found = found.Count > 0 ? found : Free(heading => heading.Key == Heading.KeyOf(wanted));
        return One(
            quantity,
            found.Count > 0
                ? found
                : Free(heading => heading.Text.StartsWith(wanted, StringComparison.OrdinalIgnoreCase))
        );
    }

    /// <summary>By the words of meters, or those for a price.</summary>
    public int[]? Inferred(Quantity quantity, bool isFirst)
    {
        if (options.Columns.ContainsKey(quantity.Name))
        {
            return null;
        }

        if (quantity.Flows.Length == 0)
        {
            var prices = Free(heading => quantity == Quantity.Price && PriceWord().IsMatch(heading.Key));
            return One(quantity, prices.FindAll(column => sample.IsNumeric(column) && sample.HasNumbers(column)));
        }

        var (columns, addUp) = new MeterColumns(sample, Free(heading => !IsGiven(heading))).Find(quantity, isFirst);
        return addUp ? [.. columns] : One(quantity, columns);
    }

    private int[]? One(Quantity quantity, List<int> found) =>
        found switch
        {
            [] => null,
            [var only] => [only],
            _ => throw Refusal(
                $"{Advice.Whole(header.NameOf(found[0]))} and {Advice.Whole(header.NameOf(found[1]))} could both be "
                    + $"{quantity.Name}. Choose one with {Column(quantity.Name, found[0])}."
                    + (quantity.Units == Unit.Powers ? " Columns that add up are joined by +." : "")
            ),
        };

    private static bool IsGermany(Heading heading) => Germany().IsMatch(heading.Key);

    [GeneratedRegex("^(deutschland_lux|germany_lux|de_at_lu)")]
    private static partial Regex Germany();

    [GeneratedRegex("pri(ce|s|js|x)|preis|precio|prezzo|preço|hinta|cena")]
    private static partial Regex PriceWord();

    private InputException Refusal(string problem) => new($"{path}:{Math.Max(1, header.Line)}", problem);
}
