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
        if (positions.Distinct().Count() != positions.Length)
        {
            throw new ArgumentException("A variable comes twice in one equation.", nameof(program));
        }

        Rows = program.RightSides.Length;
        var byColumn = Enumerable.Range(0, positions.Length).ToLookup(term => positions[term].Column);
        var columns = Enumerable.Range(0, program.Columns.Length).Select(j => byColumn[j].ToArray()).ToArray();
        var graph = Graph(columns);
        var order = MinimumDegree.Eliminate(graph);
        Rank = new int[Rows];
        for (var i = 0; i < Rows; i++)
        {
            Rank[order[i]] = i;
        }

        var below = order.Select(row => graph[row].Select(other => Rank[other]).Order().ToArray()).ToArray();
        FactorStarts = Starts(below.Select(rows => rows.Length), Rows);
        FactorPlaces = [.. below.SelectMany((rows, column) => rows.Select(row => (row, column)))];
        int Place(int a, int b) =>
            a == b ? a : FactorStarts[Math.Min(a, b)] + Array.BinarySearch(below[Math.Min(a, b)], Math.Max(a, b));
        IEnumerable<int> PlacesOfPairs(int[] rows) => rows.SelectMany((a, i) => rows[i..].Select(b => Place(a, b)));

        UpdatePlaces = [.. below.SelectMany(PlacesOfPairs)];
        TermStarts = Starts(columns.Select(terms => terms.Length), 0);
        Terms = [.. columns.SelectMany(terms => terms.Select(term => (term, Rank[positions[term].Row])))];
        ProductPlaces = [.. columns.SelectMany(terms => PlacesOfPairs([.. terms.Select(t => Rank[positions[t].Row])]))];
    }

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
