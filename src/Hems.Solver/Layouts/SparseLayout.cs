using System.Numerics;

namespace Hems.Solver.Layouts;

/// <summary>Keeps only the entries that are not zero, in the order of minimum degree, with lists of their places.</summary>
internal sealed unsafe class SparseLayout : Layout
{
    private readonly int[][] below;
    private readonly int[] columnStarts;
    private readonly (int Row, int Column)[] factorPlaces;

    /// <summary>For each pair of entries below each pivot, the entry that their product is taken from.</summary>
    private readonly int[] updatePlaces;

    /// <param name="groups">Rows that share a variable.</param>
    /// <param name="firstPlace">Where the entries below the diagonal begin.</param>
    public SparseLayout(int rows, int[][] groups, int firstPlace)
    {
        var graph = Enumerable.Range(0, rows).Select(_ => new HashSet<int>()).ToArray();
        foreach (var group in groups)
        {
            foreach (var row in group)
            {
                graph[row].UnionWith(group);
                graph[row].Remove(row);
            }
        }

        var order = MinimumDegree.Eliminate(graph);
        var rank = Rank = RanksOf(order);
        below = Array.ConvertAll(order, row => graph[row].Select(i => rank[i]).Order().ToArray());
        columnStarts = Starts(below.Select(column => column.Length), firstPlace);
        factorPlaces = [.. below.SelectMany((entries, column) => entries.Select(row => (row, column)))];
        updatePlaces = PlacesOfPairs(below);
    }

    public override int[] Rank { get; }

    public override int Size => columnStarts[^1];

    public override void Factorise(double[] entries, double[] diagonal)
    {
        fixed (
            double* l = entries,
                before = diagonal
        )
        fixed (
            int* starts = columnStarts,
                places = updatePlaces
        )
        {
            var place = places;
            for (nint j = 0; j < Rank.Length; j++)
            {
                var inverse = Inverse(l[j], before[j]);
                l[j] = inverse;
                var end = l + starts[j + 1];
                for (var a = l + starts[j]; a < end; a++)
                {
                    var multiplier = *a * inverse;
                    for (var b = a; b < end; b++)
                    {
                        l[*place++] -= multiplier * *b;
                    }

                    *a = multiplier;
                }
            }
        }
    }

    public override void Solve(double[] entries, Span<double> rightSide)
    {
        nint rows = Rank.Length;
        nint count = factorPlaces.Length;
        fixed (
            double* inverses = entries,
                x = rightSide
        )
        fixed ((int Row, int Column)* places = factorPlaces)
        {
            var l = inverses + columnStarts[0];
            nint k = 0;
            for (; k + 4 <= count; k += 4)
            {
                x[places[k].Row] -= l[k] * x[places[k].Column];
                x[places[k + 1].Row] -= l[k + 1] * x[places[k + 1].Column];
                x[places[k + 2].Row] -= l[k + 2] * x[places[k + 2].Column];
                x[places[k + 3].Row] -= l[k + 3] * x[places[k + 3].Column];
            }

            for (; k < count; k++)
            {
                x[places[k].Row] -= l[k] * x[places[k].Column];
            }

            nint i = 0;
            for (; i + Vector<double>.Count <= rows; i += Vector<double>.Count)
            {
                (Vector.Load(x + i) * Vector.Load(inverses + i)).Store(x + i);
            }

            for (; i < rows; i++)
            {
                x[i] *= inverses[i];
            }

            fixed (int* starts = columnStarts)
            {
                k = count - 1;
                for (var j = rows - 1; j >= 0; j--)
                {
                    var sum = x[j];
                    for (nint first = starts[j] - starts[0]; k >= first; k--)
                    {
                        sum -= l[k] * x[places[k].Row];
                    }

                    x[j] = sum;
                }
            }
        }
    }

    protected override int PlaceBelow(int column, int row) =>
        columnStarts[column] + Array.BinarySearch(below[column], row);
}
