using System.Buffers;
using Hems.Files;

namespace Hems.Forecast.Files.Tables;

/// <summary>Reads a column's numbers. What 1,234 means is settled by the other cells.</summary>
/// <param name="unit">What may follow each number.</param>
internal sealed class NumberColumn(string unit = "")
{
    private const string Gaps = " '’\u00A0\u202F\u2009";

    private static readonly SearchValues<char> GapValues = SearchValues.Create(Gaps);
    private static readonly string[] NoValue =
    [
        "",
        "-",
        "--",
        "–",
        "—",
        "NA",
        "N/A",
        "N/E",
        "NAN",
        "NULL",
        "#N/A",
        "#NV",
        "NONE",
        "UNAVAILABLE",
        "UNKNOWN",
    ];

    private readonly List<(int Row, bool IsComma)> doubtful = [];
    private bool hasHundreds;

    public List<double> Values { get; } = [];

    public bool HasDecimalPoints { get; private set; }

    public bool HasDecimalCommas { get; private set; }

    /// <returns>False for a cell that is neither a number nor a word for none. It is taken as missing.</returns>
    public bool Add(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        cell = cell.EndsWith(unit, StringComparison.Ordinal) ? cell[..^unit.Length].TrimEnd() : cell;
        cell = cell.ContainsAny(GapValues) ? WithoutGaps(cell.ToString()) : cell;
        var (first, last) = (cell.IndexOfAny('.', ','), cell.LastIndexOfAny('.', ','));
        var number = first == last ? Typed.Number(cell) : Grouped(cell.ToString(), cell[first], cell[last]);
        if (number is { } value && first == last)
        {
            if (first < 0)
            {
                hasHundreds |= Math.Abs(value) >= 100;
            }
            else if (
                cell.Length - last == 4
                && char.IsAsciiDigit(cell[^1])
                && !cell.ContainsAny('e', 'E')
                && Math.Abs(value) is >= 1 and < 1000
            )
            {
                doubtful.Add((Values.Count, cell[last] == ','));
            }
            else
            {
                Saw(cell[last]);
            }
        }

        Values.Add(number ?? double.NaN);
        return number is not null || cell.IsEmpty || NoValue.Contains(cell.ToString().ToUpperInvariant());
    }

    /// <param name="stated">By the user.</param>
    /// <param name="elsewhere">What the file's other columns use.</param>
    /// <returns>A row that can be read in two ways, if there is one.</returns>
    public int? Settle(DecimalMark? stated, DecimalMark? elsewhere)
    {
        var mark = stated ?? (HasDecimalPoints || HasDecimalCommas ? MarkOf([this]) : elsewhere);
        foreach (var (row, isComma) in doubtful)
        {
            if (mark is null && hasHundreds && !HasDecimalPoints)
            {
                return row;
            }

            // A column of small numbers with three decimals may well stand beside one that uses the other mark.
            var isGrouping =
                mark == (isComma ? DecimalMark.Point : DecimalMark.Comma)
                && (stated is not null || hasHundreds || HasDecimalPoints || HasDecimalCommas);
            Values[row] = isGrouping ? Math.Round(Values[row] * 1000) : Values[row];
        }

        return null;
    }

    /// <returns>Null unless the columns use just one mark.</returns>
    public static DecimalMark? MarkOf(IReadOnlyCollection<NumberColumn> columns) =>
        (columns.Any(column => column.HasDecimalPoints), columns.Any(column => column.HasDecimalCommas)) switch
        {
            (true, false) => DecimalMark.Point,
            (false, true) => DecimalMark.Comma,
            _ => null,
        };

    private static string WithoutGaps(string cell) =>
        cell.TrimStart('\'').Split(Gaps.ToCharArray()) is var groups
        && groups.Skip(1).All(group => group.TakeWhile(char.IsAsciiDigit).Count() == 3)
            ? string.Concat(groups)
            : cell;

    private void Saw(char mark) =>
        (HasDecimalPoints, HasDecimalCommas) = (HasDecimalPoints || mark == '.', HasDecimalCommas || mark == ',');

    /// <summary>With several marks in one number, as in 1.234,5, the first groups the thousands.</summary>
    private double? Grouped(string cell, char first, char last)
    {
        var groups = cell.Split(first);
        var number = groups.Skip(1).All(group => group.Split(last)[0].Length == 3)
            ? Typed.Number(string.Concat(groups))
            : null;
        Saw(first == ',' ? '.' : ',');
        return number;
    }
}
