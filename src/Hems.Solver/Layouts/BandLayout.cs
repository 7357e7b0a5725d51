using System.Numerics;

namespace Hems.Solver.Layouts;

/// <summary>
/// L D Lᵀ for a matrix of wide stages, whose factor fills in between each stage and the next. Columns are dense and are
/// eliminated in panels, so nearly all the work is one vector loop.
/// </summary>
internal sealed unsafe class BandLayout : Layout
{
    private const int Panel = 4;

    /// <summary>With fewer equations in a stage, a sparse factor is smaller and faster.</summary>
    private const int LeastWidth = 16;

    private readonly int[] columnStarts;

    /// <param name="groups">Rows that share a variable.</param>
    public BandLayout(IReadOnlyList<int> stages, int[][] groups)
    {
        var rank = Rank = RanksOf([.. Enumerable.Range(0, stages.Count).OrderBy(row => stages[row])]);
        var ranked = Array.ConvertAll(groups, rows => Array.ConvertAll(rows, row => rank[row]));
        columnStarts = Starts(Heights(ranked, rank.Length), rank.Length);
    }

    public override int[] Rank { get; }

    public override int Size => columnStarts[^1];

    public static bool Pays(IReadOnlyList<int> stages)
    {
        var staged = stages.Where(stage => stage != QuadraticProgram.LastStage).ToList();
        return staged.Count > 0 && staged.Count >= LeastWidth * staged.Distinct().Count();
    }

    public override void Factorise(double[] entries, double[] diagonal)
    {
        fixed (double* l = entries)
        fixed (int* starts = columnStarts)
        {
            Factorise(l, diagonal, starts, Rank.Length);
        }
    }

    public override void Solve(double[] entries, Span<double> rightSide)
    {
        fixed (double* l = entries)
        fixed (double* x = rightSide)
        fixed (int* starts = columnStarts)
        {
            Solve(l, starts, Rank.Length, x);
        }
    }

    protected override int PlaceBelow(int column, int row) => columnStarts[column] + row - column - 1;

    /// <summary>The entries below each pivot. All columns of a panel end in the same row.</summary>
    private static int[] Heights(int[][] groups, int rows)
    {
        var reach = Enumerable.Range(0, rows).ToArray();
        foreach (var group in groups.Where(group => group.Length > 0))
        {
            reach[group.Min()] = Math.Max(reach[group.Min()], group.Max());
        }

        var (heights, last) = (new int[rows], 0);
        for (var first = 0; first < rows; first += Panel)
        {
            var end = Math.Min(rows, first + Panel);
            last = Math.Max(last, reach[first..end].Max());
            for (var j = first; j < end; j++)
            {
                heights[j] = last - j;
            }
        }

        return heights;
    }

    private static void Factorise(double* l, double[] diagonal, int* starts, int rows)
    {
        for (var first = 0; first < rows; first += Panel)
        {
            var end = Math.Min(rows, first + Panel);
            var last = first + starts[first + 1] - starts[first];
            for (var j = first; j < end; j++)
            {
                l[j] = Inverse(l[j], diagonal[j]);
                var column = ByRow(l, starts, j);
                for (var next = j + 1; next < end; next++)
                {
                    l[next] -= column[next] * l[j] * column[next];
                    Subtract(ByRow(l, starts, next), column, column[next] * l[j], next + 1, last + 1);
                }
            }

            if (last >= end)
            {
                UpdateBelow(l, starts, first, last);
            }
        }
    }

    /// <summary>The columns hold L D, so each is scaled by its pivot's inverse as it is used.</summary>
    private static void Solve(double* l, int* starts, int rows, double* x)
    {
        for (var j = 0; j < rows; j++)
        {
            x[j] *= l[j];
            Subtract(x, ByRow(l, starts, j), x[j], j + 1, j + 1 + starts[j + 1] - starts[j]);
        }

        for (var j = rows - 1; j >= 0; j--)
        {
            x[j] -= l[j] * Dot(ByRow(l, starts, j), x, j + 1, j + 1 + starts[j + 1] - starts[j]);
        }
    }

    /// <summary>A column, shifted so that its rows index it.</summary>
    private static double* ByRow(double* l, int* starts, int column) => l + starts[column] - column - 1;

    private static void UpdateBelow(double* l, int* starts, int first, int last)
    {
        var a = ByRow(l, starts, first);
        var b = ByRow(l, starts, first + 1);
        var c = ByRow(l, starts, first + 2);
        var d = ByRow(l, starts, first + 3);
        for (var j = first + Panel; j <= last; j++)
        {
            var (p, q, r, s) = (a[j] * l[first], b[j] * l[first + 1], c[j] * l[first + 2], d[j] * l[first + 3]);
            var (vp, vq, vr, vs) = (Vector.Create(p), Vector.Create(q), Vector.Create(r), Vector.Create(s));
            l[j] -= (p * a[j]) + (q * b[j]) + (r * c[j]) + (s * d[j]);
            var target = ByRow(l, starts, j);
            nint i = j + 1;
            for (; i + Vector<double>.Count <= last + 1; i += Vector<double>.Count)
            {
                var sum =
                    (vp * Vector.Load(a + i))
                    + (vq * Vector.Load(b + i))
                    + (vr * Vector.Load(c + i))
                    + (vs * Vector.Load(d + i));
                (Vector.Load(target + i) - sum).Store(target + i);
            }

            for (; i <= last; i++)
            {
                target[i] -= (p * a[i]) + (q * b[i]) + (r * c[i]) + (s * d[i]);
            }
        }
    }

    private static void Subtract(double* target, double* source, double factor, nint from, nint to)
    {
        for (; from + Vector<double>.Count <= to; from += Vector<double>.Count)
        {
            (Vector.Load(target + from) - (Vector.Load(source + from) * factor)).Store(target + from);
        }

        for (; from < to; from++)
        {
            target[from] -= source[from] * factor;
        }
    }

    private static double Dot(double* a, double* b, nint from, nint to)
    {
        var sums = Vector<double>.Zero;
        for (; from + Vector<double>.Count <= to; from += Vector<double>.Count)
        {
            sums += Vector.Load(a + from) * Vector.Load(b + from);
        }

        var sum = Vector.Sum(sums);
        for (; from < to; from++)
        {
            sum += a[from] * b[from];
        }

        return sum;
    }
}
