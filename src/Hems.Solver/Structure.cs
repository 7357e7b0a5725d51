using System.Runtime.InteropServices;
using Hems.Solver.Layouts;

namespace Hems.Solver;

/// <summary>
/// All that follows from where a programme's coefficients stand: the order of elimination, and the places in the factor
/// that each step of the arithmetic reads and writes. It is worked out once and serves every programme of that shape.
/// Rows are numbered by their rank in the layout.
/// </summary>
internal sealed class Structure
{
    private readonly (int Row, int Column)[] positions;
    private readonly int[] parts;

    /// <param name="byParts">Leaves the terms that tie one part to another out of the factor.</param>
    public Structure(QuadraticProgram program, bool byParts)
    {
        positions = program.Positions.ToArray();
        parts = byParts ? program.Parts.ToArray() : [];
        Rows = program.RightSides.Length;
        var columns = TermsByColumn(program.Columns.Length);
        var ties = new List<int>();
        if (byParts)
        {
            columns = Array.ConvertAll(columns, terms => WithoutTies(terms, ties));
        }

        var groups = Array.ConvertAll(columns, terms => Array.ConvertAll(terms, term => positions[term].Row));
        var times = byParts ? parts.Max() + 1.0 : 1;
        Shares = Array.ConvertAll(
            groups,
            rows => byParts && rows.All(row => parts[row] == QuadraticProgram.Shared) ? times : 1
        );
        Layout =
            byParts ? new PartsLayout(parts, groups)
            : BandLayout.Pays(program.Stages) ? new BandLayout(program.Stages, groups)
            : new SparseLayout(Rows, groups, firstPlace: Rows);
        var rank = Rank = Layout.Rank;
        TermStarts = Layout.Starts(columns.Select(terms => terms.Length), 0);
        Terms = [.. columns.SelectMany(terms => terms).Select(term => (term, rank[positions[term].Row]))];
        Ties = [.. ties.Select(term => (term, rank[positions[term].Row], positions[term].Column))];
        ProductPlaces = Layout.PlacesOfPairs(
            Array.ConvertAll(groups, rows => Array.ConvertAll(rows, row => rank[row]))
        );
    }

    public Layout Layout { get; }

    public int Rows { get; }

    public int[] Rank { get; }

    /// <summary>
    /// For each column, the weight of its bounds' barrier. A shared variable stands against all parts, so it counts as
    /// often. Many parts then take the same path as a few, in as few iterations.
    /// </summary>
    public double[] Shares { get; }

    public int[] TermStarts { get; }

    /// <summary>The programme's terms, column by column, without the ties.</summary>
    public (int Source, int Row)[] Terms { get; }

    /// <summary>The terms of one part's variables in another's equations, column by column.</summary>
    public (int Source, int Row, int Column)[] Ties { get; }

    /// <summary>For each pair of terms in each column, the entry of A W Aᵀ that their product adds to.</summary>
    public int[] ProductPlaces { get; }

    public bool Fits(QuadraticProgram program, bool byParts) =>
        program.RightSides.Length == Rows
        && program.Columns.Length == TermStarts.Length - 1
        && (byParts ? program.Parts.SequenceEqual(parts) : parts.Length == 0)
        && MemoryMarshal.AsBytes(program.Positions).SequenceEqual(MemoryMarshal.AsBytes(positions.AsSpan()));

    /// <summary>A variable belongs to the first part in whose equations it stands.</summary>
    private int[] WithoutTies(int[] terms, List<int> ties)
    {
        var (own, kept) = (QuadraticProgram.Shared, 0);
        foreach (var term in terms)
        {
            var part = parts[positions[term].Row];
            own = own == QuadraticProgram.Shared ? part : own;
            if (part == own || part == QuadraticProgram.Shared)
            {
                terms[kept++] = term;
            }
            else
            {
                ties.Add(term);
            }
        }

        return terms[..kept];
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
}
