namespace Hems.Drivers.Sensors;

internal enum Combination
{
    Mean,
    Min,
    Sum,
}

/// <summary>A reading that is the mean, the least or the sum of other sensors.</summary>
internal sealed record CombinedSensor(string Reading, Combination Kind, IReadOnlyList<Sensor> Parts) : Sensor(Reading)
{
    public const int MostParts = 32;

    /// <summary>None of them is combined itself. Each is given its place, from 1.</summary>
    public IReadOnlyList<Sensor> Parts { get; } =
        [.. Parts.Select((part, at) => part with { Part = at + 1, IsSummed = Kind == Combination.Sum })];

    public override string Source =>
        Kind switch
        {
            Combination.Mean => $"the mean of {Parts.Count}",
            Combination.Min => $"the least of {Parts.Count}",
            _ => $"the sum of {Parts.Count}",
        };

    /// <summary>The mean and the least go on with the parts that have a value. A sum needs all.</summary>
    /// <param name="values">One for each part, in our units.</param>
    /// <returns>With this sensor's own scale and offset.</returns>
    public double? Combine(IReadOnlyList<double?> values) =>
        Convert(
            Kind switch
            {
                Combination.Mean => values.Average(),
                Combination.Min => values.Min(),
                _ => values.Count == 0 || values.Contains(null) ? null : values.Sum(),
            }
        );
}
