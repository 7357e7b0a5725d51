using Hems.Model;

namespace Hems.Forecast.Files.Tables;

/// <summary>
/// The rows that <c>--where</c> chooses. Values for one column are alternatives, and all columns must fit.
/// </summary>
internal sealed class RowFilter
{
    private readonly Header header;
    private readonly List<(Labels Seen, string[] Values)> conditions = [];
    private readonly bool byPrefix;

    /// <param name="byPrefix">A value need only start the cell.</param>
    public RowFilter(string path, Header header, ReadOptions options, bool byPrefix)
    {
        (this.header, this.byPrefix) = (header, byPrefix);
        foreach (var wanted in options.Where.GroupBy(each => header.Find(each.Column)))
        {
            if (wanted.Key is { } column)
            {
                conditions.Add((new(column, header.Headings[column].Text), [.. wanted.Select(each => each.Value)]));
                Used.AddRange(wanted);
            }
            else if (!options.IsOneOfSeveral)
            {
                throw new InputException(
                    $"{path}:{header.Line}",
                    $"no column is named {Advice.Whole(wanted.First().Column)}. Check --where; here are {header.Listed}."
                );
            }
        }
    }

    public List<RowCondition> Used { get; } = [];

    public IEnumerable<int> Columns => conditions.Select(condition => condition.Seen.Column);

    public bool Keeps(nietras.SeparatedValues.SepReader.Row row)
    {
        var keeps = true;
        foreach (var (seen, values) in conditions)
        {
            var cell = TableRows.Cell(row, seen.Column);
            seen.Add(cell);
            var fits = false;
            foreach (var value in values)
            {
                fits |= Fits(cell, value);
            }

            keeps &= fits;
        }

        return keeps;
    }

    /// <summary>After all rows: a value that none of them had is a slip, even if another one fits.</summary>
    public InputException? Unmatched(string path, int keptRows)
    {
        foreach (var (seen, values) in conditions.Where(each => each.Seen.Texts.Count > 0))
        {
            var unseen = Array.Find(values, value => !seen.Texts.Exists(text => Fits(text, value)));
            if (unseen is not null && (keptRows == 0 || !seen.IsOverfull))
            {
                var example = Advice.Option("--where", $"{header.NameOf(seen.Column)}={seen.Texts[0]}");
                return new InputException(
                    $"{path}:{header.Line}",
                    $"no row has {Advice.Whole(unseen)} in {Advice.Whole(seen.Header)}; here are "
                        + $"{Advice.Listed(seen.Texts)}. Choose one, as in {example}."
                );
            }
        }

        return keptRows == 0 && conditions.Count > 1
            ? new InputException($"{path}:{header.Line}", "no row fits every --where. Leave one out.")
            : null;
    }

    private bool Fits(ReadOnlySpan<char> cell, string value) =>
        byPrefix
            ? cell.StartsWith(value, StringComparison.OrdinalIgnoreCase)
            : cell.Equals(value, StringComparison.OrdinalIgnoreCase);
}
