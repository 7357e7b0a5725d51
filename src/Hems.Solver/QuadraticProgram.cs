using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hems.Solver;

public readonly record struct Variable(int Index);

public readonly record struct Row(int Index);

/// <summary>A variable's bounds, and its share of the objective: cost × x + curvature × x² / 2.</summary>
public record struct Column(double Lower, double Upper, double Cost = 0, double Curvature = 0)
{
    public readonly double ObjectiveAt(double x) => (Cost + (Curvature * x / 2)) * x;
}

/// <summary>
/// Minimise a separable convex quadratic, subject to linear equations and bounds. An inequality is an equation with a
/// bounded slack variable. Bounds may be infinite.
/// </summary>
public sealed class QuadraticProgram
{
    internal const int LastStage = int.MaxValue;

    /// <summary>The part of an equation that belongs to none.</summary>
    internal const int Shared = -1;

    private readonly List<Column> columns = [];
    private readonly List<int> stages = [];
    private readonly List<int> parts = [];
    private readonly List<double> rightSides = [];
    private readonly List<(int Row, int Column)> positions = [];
    private readonly List<double> coefficients = [];

    /// <summary>Added to the objective.</summary>
    public double Constant { get; set; }

    public ReadOnlySpan<Column> Columns => CollectionsMarshal.AsSpan(columns);

    public ReadOnlySpan<double> RightSides => CollectionsMarshal.AsSpan(rightSides);

    /// <summary>Where each of the <see cref="Coefficients"/> stands. No position may come twice.</summary>
    public ReadOnlySpan<(int Row, int Column)> Positions => CollectionsMarshal.AsSpan(positions);

    public ReadOnlySpan<double> Coefficients => CollectionsMarshal.AsSpan(coefficients);

    internal IReadOnlyList<int> Stages => stages;

    /// <summary>For each equation.</summary>
    internal ReadOnlySpan<int> Parts => CollectionsMarshal.AsSpan(parts);

    internal bool HasParts => Parts.ContainsAnyExcept(Shared);

    public ref Column this[Variable variable] => ref CollectionsMarshal.AsSpan(columns)[variable.Index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Variable AddVariable(double lower, double upper, double cost = 0, double curvature = 0)
    {
        columns.Add(new Column(lower, upper, cost, curvature));
        return new Variable(columns.Count - 1);
    }

    public Row AddEquation(double rightSide) => AddEquation(rightSide, LastStage);

    /// <param name="stage">
    /// Such as a step in time. Where stages hold many equations and each is tied only to the next, naming them lets the
    /// solver work on a dense band. They change no result.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row AddEquation(double rightSide, int stage) => AddEquation(rightSide, stage, Shared);

    /// <param name="part">
    /// Such as a flat, counted from 0 without a gap. A part's equations come stage by stage, and its variables stand in
    /// them before they stand in another part's. Where those ties are weak, the solver works on each part alone.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Row AddEquation(double rightSide, int stage, int part)
    {
        parts.Add(part);
        stages.Add(stage);
        rightSides.Add(rightSide);
        return new Row(rightSides.Count - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTerm(Row row, double coefficient, Variable variable)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row.Index, (uint)rightSides.Count);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)variable.Index, (uint)columns.Count);
        positions.Add((row.Index, variable.Index));
        coefficients.Add(coefficient);
    }

    /// <summary>Empties the programme and keeps its memory.</summary>
    public void Clear()
    {
        columns.Clear();
        rightSides.Clear();
        stages.Clear();
        parts.Clear();
        positions.Clear();
        coefficients.Clear();
        Constant = 0;
    }

    /// <summary>The same equations and objective constant, with each column passed through a function.</summary>
    public QuadraticProgram Map(Func<Column, Column> change)
    {
        var copy = new QuadraticProgram { Constant = Constant };
        copy.columns.AddRange(columns.Select(change));
        copy.rightSides.AddRange(rightSides);
        copy.stages.AddRange(stages);
        copy.parts.AddRange(parts);
        copy.positions.AddRange(positions);
        copy.coefficients.AddRange(coefficients);
        return copy;
    }

    internal void ZeroRightSides() => CollectionsMarshal.AsSpan(rightSides).Clear();

    /// <summary>Why the programme cannot be solved, where its figures alone show it.</summary>
    internal SolveStatus? Defect()
    {
        // A product with zero is zero for every finite number, and NaN for any other.
        var probe = Constant * 0;
        var crossed = false;
        var concave = false;
        foreach (ref readonly var column in Columns)
        {
            var validBounds = column.Lower < double.PositiveInfinity && column.Upper > double.NegativeInfinity;
            probe += validBounds ? (column.Cost * 0) + (column.Curvature * 0) : double.NaN;
            crossed |= column.Lower > column.Upper;
            concave |= column.Curvature < 0;
        }

        return probe != 0 || !AllFinite(RightSides) || !AllFinite(Coefficients) ? SolveStatus.NotFinite
            : concave ? SolveStatus.NotConvex
            : crossed ? SolveStatus.Infeasible
            : null;
    }

    private static bool AllFinite(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (var vector in vectors)
        {
            if (!Vector.EqualsAll(vector * 0, Vector<double>.Zero))
            {
                return false;
            }
        }

        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }
}
