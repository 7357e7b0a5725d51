using System.Numerics;

namespace Hems.Solver;

/// <summary>L D Lᵀ of a sparse positive semidefinite matrix, in the places that a structure gives.</summary>
internal sealed unsafe class Factorisation
{
    /// <summary>A pivot that has lost all but this share of its size is rounding noise: its row is redundant.</summary>
    private const double Noise = 1e-15;

    private double[] entries = [];
    private double[] floors = [];

    /// <summary>A zero matrix, to be filled before <see cref="Factorise"/>.</summary>
    public Span<double> Reset(Structure structure)
    {
        Buffer.Reserve(ref entries, structure.FactorSize);
        Buffer.Reserve(ref floors, structure.Rows);
        var matrix = entries.AsSpan(0, structure.FactorSize);
        matrix.Clear();
        return matrix;
    }

    /// <summary>Leaves L below the diagonal, and the inverse of D on it.</summary>
    public void Factorise(Structure structure)
    {
        var rows = structure.Rows;
        entries.AsSpan(0, rows).CopyTo(floors);
        if (structure.IsBand)
        {
            Band.Factorise(entries, floors, structure.FactorStarts, Noise);
            return;
        }

        fixed (
            double* l = entries,
                diagonal = floors
        )
        fixed (
            int* starts = structure.FactorStarts,
                places = structure.UpdatePlaces
        )
        {
            var place = places;
            for (nint j = 0; j < rows; j++)
            {
                var inverse = l[j] > Noise * diagonal[j] ? 1 / l[j] : 0;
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

    /// <summary>Replaces the right side with the solution.</summary>
    public void Solve(Structure structure, Span<double> rightSide)
    {
        if (structure.IsBand)
        {
            Band.Solve(entries, structure.FactorStarts, rightSide);
            return;
        }

        nint rows = structure.Rows;
        nint count = structure.FactorPlaces.Length;
        fixed (
            double* inverses = entries,
                x = rightSide
        )
        fixed ((int Row, int Column)* places = structure.FactorPlaces)
        {
            var l = inverses + rows;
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

            for (k = count - 1; k >= 3; k -= 4)
            {
                x[places[k].Column] -= l[k] * x[places[k].Row];
                x[places[k - 1].Column] -= l[k - 1] * x[places[k - 1].Row];
                x[places[k - 2].Column] -= l[k - 2] * x[places[k - 2].Row];
                x[places[k - 3].Column] -= l[k - 3] * x[places[k - 3].Row];
            }

            for (; k >= 0; k--)
            {
                x[places[k].Column] -= l[k] * x[places[k].Row];
            }
        }
    }
}
