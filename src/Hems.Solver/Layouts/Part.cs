using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace Hems.Solver.Layouts;

/// <summary>An entry between a row of the border, counted from 0, and a row of a part.</summary>
internal readonly record struct Link(int Border, int Row) : IComparable<Link>
{
    public int CompareTo(Link other) => (Border, Row).CompareTo((other.Border, other.Row));
}

/// <summary>One part of a <see cref="PartsLayout"/>: a narrow band M, and its links G to the border.</summary>
/// <param name="width">The entries below each pivot.</param>
/// <param name="place">Where its columns begin. Its links follow them.</param>
/// <param name="links">In order.</param>
internal sealed unsafe class Part(Range rows, int width, int place, Link[] links)
{
    /// <summary>The vectors that are solved for side by side, so that none waits for the row before.</summary>
    private const int Abreast = 4;

    private readonly int first = rows.Start.Value;
    private readonly int count = rows.End.Value - rows.Start.Value;

    public Link[] Links => links;

    public int LinksPlace => place + (count * width);

    public int End => LinksPlace + links.Length;

    public int ScratchLength => count * Abreast;

    public int PlaceOf(int column, int row) => place + ((column - first) * width) + row - column - 1;

    public int PlaceOf(Link link) => LinksPlace + Array.BinarySearch(links, link);

    public void Factorise(double[] entries, double[] diagonal)
    {
        fixed (double* all = entries)
        {
            var pivots = all + first;
            for (var j = 0; j < count; j++)
            {
                var inverse = pivots[j] = Layout.Inverse(pivots[j], diagonal[first + j]);
                var column = all + place + (j * width);
                var height = Math.Min(width, count - 1 - j);
                for (var a = 0; a < height; a++)
                {
                    var multiplier = column[a] * inverse;
                    var target = column + ((a + 1) * width) - a - 1;
                    pivots[j + 1 + a] -= multiplier * column[a];
                    for (var b = a + 1; b < height; b++)
                    {
                        target[b] -= multiplier * column[b];
                    }

                    column[a] = multiplier;
                }
            }
        }
    }

    /// <summary>Replaces its own rows of the right side with M⁻¹ times them.</summary>
    public void Solve(double[] entries, Span<double> rightSide)
    {
        fixed (
            double* all = entries,
                x = rightSide[first..]
        )
        {
            var l = all + place;
            for (nint i = 1; i < count; i++)
            {
                var sum = x[i];
                for (var d = Math.Min(width, i); d > 0; d--)
                {
                    sum -= l[((i - d) * width) + d - 1] * x[i - d];
                }

                x[i] = sum;
            }

            for (nint j = count - 1; j >= 0; j--)
            {
                var sum = x[j] * all[first + j];
                for (var d = Math.Min(width, count - 1 - j); d > 0; d--)
                {
                    sum -= l[(j * width) + d - 1] * x[j + d];
                }

                x[j] = sum;
            }
        }
    }

    /// <summary>Adds G M⁻¹ Gᵀ to a triangle that is packed column by column, from the diagonal down.</summary>
    public void AddMark(double[] entries, Lanes[] scratch, double[] mark, int borderRows)
    {
        var side = Abreast * Lanes.Count;
        var x = MemoryMarshal.Cast<Lanes, double>(scratch.AsSpan(0, ScratchLength));
        var values = entries.AsSpan(LinksPlace, links.Length);
        for (var next = 0; next < links.Length;)
        {
            // Neither these columns nor the later ones reach above this row, so the solve can leave that out.
            var (start, from, top) = (next, links[next].Border, count);
            for (var i = start; i < links.Length; i++)
            {
                top = Math.Min(top, links[i].Row - first);
            }

            x[(top * side)..].Clear();
            for (; next < links.Length && links[next].Border < from + side; next++)
            {
                x[((links[next].Row - first) * side) + links[next].Border - from] = values[next];
            }

            Solve(entries, scratch, top);
            for (var i = start; i < links.Length; i++)
            {
                var (border, row) = links[i];
                var answers = x.Slice((row - first) * side, Math.Min(side, border - from + 1));
                var at = (from * borderRows) - (from * (from + 1) / 2) + border;
                for (var c = 0; c < answers.Length; c++)
                {
                    mark[at] += values[i] * answers[c];
                    at += borderRows - from - c - 1;
                }
            }
        }
    }

    private void Solve(double[] entries, Lanes[] scratch, nint top)
    {
        fixed (double* all = entries)
        fixed (Lanes* x = scratch)
        {
            var l = all + place;
            for (var i = top + 1; i < count; i++)
            {
                var d = Math.Min(width, i - top);
                Update(x + (i * Abreast), 1, l + ((i - d) * width) + d - 1, width - 1, d, -Abreast);
            }

            for (nint j = count - 1; j >= top; j--)
            {
                var d = Math.Min(width, count - 1 - j);
                Update(x + (j * Abreast), all[first + j], l + (j * width) + d - 1, -1, d, Abreast);
            }
        }
    }

    /// <summary>Scales a row, and takes multiples of its neighbours on one side from it, the furthest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Update(Lanes* row, double scale, double* factor, nint stride, nint neighbours, nint towards)
    {
        var (a, b, c, d) = (row[0] * scale, row[1] * scale, row[2] * scale, row[3] * scale);
        for (var other = row + (neighbours * towards); other != row; other -= towards, factor += stride)
        {
            var times = Vector.Create(*factor);
            a -= times * other[0];
            b -= times * other[1];
            c -= times * other[2];
            d -= times * other[3];
        }

        row[0] = a;
        row[1] = b;
        row[2] = c;
        row[3] = d;
    }
}
