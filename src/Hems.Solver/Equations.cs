using System.Runtime.CompilerServices;

namespace Hems.Solver;

/// <summary>A x = b over the variables that are free to move. Fixed ones have gone into the right side.</summary>
internal sealed unsafe class Equations
{
    /// <summary>The loops take this many entries at a time, so the lists end in entries of zero.</summary>
    private const int Stride = 4;

    private Entry[] terms = [];
    private Entry[] products = [];
    private Entry[] ties = [];
    private double[] rightSides = [];
    private int[] sources = [];
    private int termCount;
    private int productCount;
    private int tieCount;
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
        Buffer.Reserve(ref ties, structure.Ties.Length + Stride);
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
        LoadTies(program, structure);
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
        MultiplyTransposed(terms, termCount, y, result);
    }

    /// <summary>Adds A W Aᵀ to a matrix in the layout of the factor.</summary>
    public void AddNormalMatrix(ReadOnlySpan<double> weights, Span<double> matrix) =>
        Multiply(products, productCount, weights, matrix);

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

    /// <summary>result = E x, with E the ties. All else here leaves them out.</summary>
    public void Ties(ReadOnlySpan<double> x, Span<double> result)
    {
        result.Clear();
        Multiply(ties, tieCount, x, result);
    }

    /// <summary>Adds Eᵀ y.</summary>
    public void AddTiesTransposed(ReadOnlySpan<double> y, Span<double> sums) =>
        MultiplyTransposed(ties, tieCount, y, sums);

    private void LoadTies(QuadraticProgram program, Structure structure)
    {
        var moving = 0;
        tieCount = 0;
        foreach (var (source, row, column) in structure.Ties)
        {
            if (IsFixed(program.Columns[column]))
            {
                rightSides[row] -= program.Coefficients[source] * program.Columns[column].Lower;
                continue;
            }

            while (sources[moving] < column)
            {
                moving++;
            }

            ties[tieCount++] = new Entry(row, moving, program.Coefficients[source]);
        }

        ties.AsSpan(tieCount, Stride).Clear();
    }

    private static void Multiply(Entry[] entries, int count, ReadOnlySpan<double> x, Span<double> sums)
    {
        fixed (Entry* first = entries)
        fixed (
            double* from = x,
                to = sums
        )
        {
            for (Entry* entry = first, end = first + count; entry < end; entry += Stride)
            {
                to[entry[0].Place] += entry[0].Value * from[entry[0].Column];
                to[entry[1].Place] += entry[1].Value * from[entry[1].Column];
                to[entry[2].Place] += entry[2].Value * from[entry[2].Column];
                to[entry[3].Place] += entry[3].Value * from[entry[3].Column];
            }
        }
    }

    private static void MultiplyTransposed(Entry[] entries, int count, ReadOnlySpan<double> y, Span<double> sums)
    {
        fixed (Entry* first = entries)
        fixed (
            double* from = y,
                to = sums
        )
        {
            for (Entry* entry = first, end = first + count; entry < end; entry += Stride)
            {
                to[entry[0].Column] += entry[0].Value * from[entry[0].Place];
                to[entry[1].Column] += entry[1].Value * from[entry[1].Place];
                to[entry[2].Column] += entry[2].Value * from[entry[2].Place];
                to[entry[3].Column] += entry[3].Value * from[entry[3].Place];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFixed(in Column column) => column.Upper - column.Lower <= 1e-11;

    private readonly record struct Entry(int Place, int Column, double Value);
}
