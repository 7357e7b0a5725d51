using System.Runtime.InteropServices;

namespace Hems.Solver;

/// <summary>
/// All that follows from where a programme's coefficients stand: the order of elimination, and the places in the factor
/// that each step of the arithmetic reads and writes. It is worked out once and serves every programme of that shape.
/// Rows are numbered in the order of elimination. A factor is stored as its pivots, then its columns below them.
/// </summary>
internal sealed class Structure
{
    private readonly (int Row, int Column)[] positions;

    public Structure(QuadraticProgram program)
    {
        positions = program.Positions.ToArray();
        Rows = program.RightSides.Length;
        var columns = TermsByColumn(program.Columns.Length);
        var order = Band.OrderOf(program.Stages);
        IsBand = order is not null;
        var graph = IsBand ? [] : Graph(columns);
        order ??= MinimumDegree.Eliminate(graph);
        Rank = new int[Rows];
        for (var i = 0; i < Rows; i++)
        {
            Rank[order[i]] = i;
        }

        var ranks = Array.ConvertAll(columns, terms => Array.ConvertAll(terms, term => Rank[positions[term].Row]));
        var below = IsBand ? [] : Array.ConvertAll(order, row => graph[row].Select(i => Rank[i]).Order().ToArray());
        FactorStarts = Starts(IsBand ? Band.Heights(ranks, Rows) : below.Select(rows => rows.Length), Rows);
        FactorPlaces = [.. below.SelectMany((rows, column) => rows.Select(row => (row, column)))];
        UpdatePlaces = PlacesOfPairs(below, below);
        TermStarts = Starts(columns.Select(terms => terms.Length), 0);
        Terms = [.. columns.SelectMany(terms => terms).Select(term => (term, Rank[positions[term].Row]))];
        ProductPlaces = PlacesOfPairs(ranks, below);
    }

    /// <summary>Each column of the factor is dense from its pivot down, and there are no lists of places for it.</summary>
    public bool IsBand { get; }

    public int Rows { get; }

    /// <summary>Each row's place in the order of elimination.</summary>
    public int[] Rank { get; }

    public int[] TermStarts { get; }

    /// <summary>The programme's terms, column by column.</summary>
    public (int Source, int Row)[] Terms { get; }

    /// <summary>For each pair of terms in each column, the entry of A W Aᵀ that their product adds to.</summary>
    public int[] ProductPlaces { get; }

    public int[] FactorStarts { get; }

    public (int Row, int Column)[] FactorPlaces { get; }

    /// <summary>For each pair of entries below each pivot, the entry that their product is taken from.</summary>
    public int[] UpdatePlaces { get; }

    public int FactorSize => FactorStarts[Rows];

    public bool Fits(QuadraticProgram program) =>
        program.RightSides.Length == Rows
        && program.Columns.Length == TermStarts.Length - 1
        && MemoryMarshal.AsBytes(program.Positions).SequenceEqual(MemoryMarshal.AsBytes(positions.AsSpan()));

    private static int[] Starts(IEnumerable<int> lengths, int first)
    {
        var starts = new List<int> { first };
        foreach (var length in lengths)
        {
            starts.Add(starts[^1] + length);
        }

        return [.. starts];
    }

    private int[][] TermsByColumn(int count)
    {
        var (sizes, lastSeenIn) = (new int[count], new int[Rows]);
        foreach (var (_, column) in positions)
        {
            sizes[column]++;
        }

        var columns = Array.ConvertAll(sizes, size => new int[size]);
        for (var term = positions.Length - 1; term >= 0; term--)
        {
            columns[positions[term].Column][--sizes[positions[term].Column]] = term;
        }

        for (var j = 0; j < count; j++)
        {
            foreach (var term in columns[j])
            {
                ref var seen = ref lastSeenIn[positions[term].Row];
                seen = seen != j + 1 ? j + 1 : throw new ArgumentException("A variable comes twice in one equation.");
            }
        }

        return columns;
    }

    /// <summary>For each pair of rows within each group, its entry in the factor.</summary>
    private int[] PlacesOfPairs(int[][] groups, int[][] below)
    {
        var places = new List<int>(groups.Sum(rows => rows.Length * (rows.Length + 1) / 2));
        foreach (var rows in groups)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                for (var j = i; j < rows.Length; j++)
                {
                    var (column, row) = (Math.Min(rows[i], rows[j]), Math.Max(rows[i], rows[j]));
                    places.Add(
                        row == column
                            ? row
                            : FactorStarts[column]
                                + (IsBand ? row - column - 1 : Array.BinarySearch(below[column], row))
                    );
                }
            }
        }

        return [.. places];
    }

    private HashSet<int>[] Graph(int[][] columns)
    {
        var graph = Enumerable.Range(0, Rows).Select(_ => new HashSet<int>()).ToArray();
        foreach (var terms in columns)
        {
            foreach (var term in terms)
            {
                graph[positions[term].Row].UnionWith(terms.Where(t => t != term).Select(t => positions[t].Row));
            }
        }

        return graph;
    }
}
