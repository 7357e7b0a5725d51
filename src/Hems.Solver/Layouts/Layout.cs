namespace Hems.Solver.Layouts;

/// <summary>
/// Where the entries of a positive semidefinite matrix stand in one array, and how its L D Lᵀ is made in those places.
/// Rows are numbered by their rank. The array begins with the diagonal, which a factor holds as its inverse.
/// </summary>
internal abstract class Layout
{
    /// <summary>A pivot that has lost all but this share of its size is rounding noise: its row is redundant.</summary>
    private const double Noise = 1e-15;

    /// <summary>For each of the programme's rows.</summary>
    public abstract int[] Rank { get; }

    /// <summary>The length of the array.</summary>
    public abstract int Size { get; }

    /// <summary>For each pair of rows within each group, its entry. A row pairs with itself too.</summary>
    public int[] PlacesOfPairs(int[][] groups)
    {
        var (places, next) = (new int[groups.Sum(rows => rows.Length * (rows.Length + 1) / 2)], 0);
        foreach (var rows in groups)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                for (var j = i; j < rows.Length; j++)
                {
                    places[next++] = Place(rows[i], rows[j]);
                }
            }
        }

        return places;
    }

    public int Place(int first, int second) =>
        first == second ? first : PlaceBelow(Math.Min(first, second), Math.Max(first, second));

    /// <param name="diagonal">As it was before, which tells a redundant row's pivot from a true one.</param>
    public abstract void Factorise(double[] entries, double[] diagonal);

    /// <summary>Replaces the right side with the solution.</summary>
    public abstract void Solve(double[] entries, Span<double> rightSide);

    /// <summary>Where each of several lists begins if they are laid end to end, and where the last one ends.</summary>
    public static int[] Starts(IEnumerable<int> lengths, int first)
    {
        var starts = new List<int> { first };
        foreach (var length in lengths)
        {
            starts.Add(starts[^1] + length);
        }

        return [.. starts];
    }

    public static double Inverse(double pivot, double before) => pivot > Noise * before ? 1 / pivot : 0;

    protected static int[] RanksOf(int[] order)
    {
        var ranks = new int[order.Length];
        for (var i = 0; i < order.Length; i++)
        {
            ranks[order[i]] = i;
        }

        return ranks;
    }

    protected abstract int PlaceBelow(int column, int row);
}
