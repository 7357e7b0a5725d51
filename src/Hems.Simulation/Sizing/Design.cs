namespace Hems.Simulation.Sizing;

/// <summary>One value for each axis.</summary>
public sealed record Design(IReadOnlyList<double> Values)
{
    /// <summary>Every combination of the choices that each axis offers.</summary>
    public static IEnumerable<Design> Combinations(IEnumerable<IEnumerable<double>> choices) =>
        choices.Aggregate<IEnumerable<double>, IEnumerable<Design>>([new Design([])], (designs, values) =>
            designs.SelectMany(design => values.Select(value => new Design([.. design.Values, value])))
        );

    public static Design Middle(IEnumerable<Axis> axes) =>
        new([.. axes.Select(axis => axis.Values[axis.Values.Count / 2])]);

    public Design With(int axis, double value) => new([.. Values.Select((old, i) => i == axis ? value : old)]);

    public bool Equals(Design? other) => other is not null && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);
}
