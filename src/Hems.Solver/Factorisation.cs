namespace Hems.Solver;

/// <summary>The memory for a matrix and then its factor, in the layout that a structure gives.</summary>
internal sealed class Factorisation
{
    private double[] entries = [];
    private double[] diagonal = [];

    /// <summary>A zero matrix, to be filled before <see cref="Factorise"/>.</summary>
    public Span<double> Reset(Structure structure)
    {
        Buffer.Reserve(ref entries, structure.Layout.Size);
        Buffer.Reserve(ref diagonal, structure.Rows);
        var matrix = entries.AsSpan(0, structure.Layout.Size);
        matrix.Clear();
        return matrix;
    }

    public void Factorise(Structure structure)
    {
        entries.AsSpan(0, structure.Rows).CopyTo(diagonal);
        structure.Layout.Factorise(entries, diagonal);
    }

    /// <summary>Replaces the right side with the solution.</summary>
    public void Solve(Structure structure, Span<double> rightSide) => structure.Layout.Solve(entries, rightSide);
}
