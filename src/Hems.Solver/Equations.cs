using System.Runtime.CompilerServices;

namespace Hems.Solver;

/// <summary>A x = b over the variables that are free to move. Fixed ones have gone into the right side.</summary>
internal sealed unsafe class Equations
{
    /// <summary>The loops take this many entries at a time, so both lists end in entries of zero.</summary>
    private const int Stride = 4;

    private Entry[] terms = [];
    private Entry[] products = [];
    private double[] rightSides = [];
    private int[] sources = [];
    private int termCount;
    private int productCount;
    private int rows;
    private int columns;

    public ReadOnlySpan<double> RightSides => rightSides.AsSpan(0, rows);

    /// <summary>For each moving variable, its index in the programme.</summary>
    public ReadOnlySpan<int> Sources => sources.AsSpan(0, columns);

    public void Load(QuadraticProgram program, Structure structure)
    {
        var all = program.Columns;
        var coefficients = program.Coefficients;
        Buffer.Reserve(ref terms, structure.Terms.Length + Stride);
        Buffer.Reserve(ref products, structure.ProductPlaces.Length + Stride);
        Buffer.Reserve(ref rightSides, structure.Rows);
        Buffer.Reserve(ref sources, all.Length);
        (rows, columns, termCount, productCount) = (structure.Rows, 0, 0, 0);
        for (var i = 0; i < rows; i++)
        {
            rightSides[structure.Rank[i]] = program.RightSides[i];
        }

        var pair = 0;
        for (var j = 0; j < all.Length; j++)
        {
            var own = structure.Terms.AsSpan(structure.TermStarts[j]..structure.TermStarts[j + 1]);
            if (IsFixed(all[j]))
            {
                foreach (var (source, row) in own)
                {
                    rightSides[row] -= coefficients[source] * all[j].Lower;
                }

                pair += own.Length * (own.Length + 1) / 2;
                continue;
            }

            for (var a = 0; a < own.Length; a++)
            {
                var value = coefficients[own[a].Source];
                terms[termCount++] = new Entry(own[a].Row, columns, value);
                for (var b = a; b < own.Length; b++)
                {
                    var product = value * coefficients[own[b].Source];
                    products[productCount++] = new Entry(structure.ProductPlaces[pair++], columns, product);
                }
            }

            sources[columns++] = j;
        }

        terms.AsSpan(termCount, Stride).Clear();
        products.AsSpan(productCount, Stride).Clear();
    }

    /// <summary>residual = b - A x.</summary>
    public void Residual(ReadOnlySpan<double> x, Span<double> residual)
    {
        RightSides.CopyTo(residual);
        fixed (Entry* first = terms)
        fixed (
            double* from = x,
                to = residual
        )
        {
            for (Entry* term = first, end = first + termCount; term < end; term += Stride)
            {
                to[term[0].Place] -= term[0].Value * from[term[0].Column];
                to[term[1].Place] -= term[1].Value * from[term[1].Column];
                to[term[2].Place] -= term[2].Value * from[term[2].Column];
                to[term[3].Place] -= term[3].Value * from[term[3].Column];
            }
        }
    }

    /// <summary>result = Aᵀ y.</summary>
    public void Transposed(ReadOnlySpan<double> y, Span<double> result)
    {
        result.Clear();
        fixed (Entry* first = terms)
        fixed (
            double* from = y,
                to = result
        )
        {
            for (Entry* term = first, end = first + termCount; term < end; term += Stride)
            {
                to[term[0].Column] += term[0].Value * from[term[0].Place];
                to[term[1].Column] += term[1].Value * from[term[1].Place];
                to[term[2].Column] += term[2].Value * from[term[2].Place];
                to[term[3].Column] += term[3].Value * from[term[3].Place];
            }
        }
    }

    /// <summary>Adds A W Aᵀ to a matrix in the layout of the factor.</summary>
    public void AddNormalMatrix(ReadOnlySpan<double> weights, Span<double> matrix)
    {
        fixed (Entry* first = products)
        fixed (
            double* from = weights,
                to = matrix
        )
        {
            for (Entry* product = first, end = first + productCount; product < end; product += Stride)
            {
                to[product[0].Place] += product[0].Value * from[product[0].Column];
                to[product[1].Place] += product[1].Value * from[product[1].Column];
                to[product[2].Place] += product[2].Value * from[product[2].Column];
                to[product[3].Place] += product[3].Value * from[product[3].Column];
            }
        }
    }

    /// <summary>For each row, |b| + Σ |a x|: the size against which its residual counts as small.</summary>
    public void Magnitudes(ReadOnlySpan<double> x, Span<double> magnitudes)
    {
        for (var i = 0; i < rows; i++)
        {
            magnitudes[i] = Math.Abs(rightSides[i]);
        }

        foreach (ref readonly var term in terms.AsSpan(0, termCount))
        {
            magnitudes[term.Place] += Math.Abs(term.Value * x[term.Column]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFixed(in Column column) => column.Upper - column.Lower <= 1e-11;

    private readonly record struct Entry(int Place, int Column, double Value);
}
