namespace Hems.Simulation.Sizing;

/// <summary>A numeric key of the site, and the values that it may take, in rising order.</summary>
public sealed record Axis(string Path, IReadOnlyList<double> Values, bool IsRange = false)
{
    private const int MostSteps = 20;
    private const int Quarters = 4;

    public static Axis List(string path, IEnumerable<double> values) => new(path, [.. values.Distinct().Order()]);

    /// <summary>Both ends, and the round values between them: nobody sells a battery of 6.37 kWh.</summary>
    public static Axis Range(string path, double low, double high, bool whole = false)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(low, high);
        var least = Math.Max((high - low) / MostSteps, whole ? 1 : 1e-6);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        var step = decade * ((double[])[1, 2, 5, 10]).First(factor => decade * factor >= least * (1 - 1e-9));
        var between = Enumerable
            .Range(0, MostSteps + 1)
            .Select(i => Math.Round((Math.Ceiling(low / step) + i) * step, 9))
            .Where(value => value > low && value < high);
        return new Axis(path, [low, .. between, high], IsRange: true);
    }

    /// <summary>A quarter of the way along, counted in values.</summary>
    internal int Stride => Math.Max(1, (Values.Count - 1) / Quarters);

    /// <summary>The ends and the middle.</summary>
    internal IEnumerable<double> Coarse => [Values[0], Values[Values.Count / 2], Values[^1]];

    internal int IndexOf(double value) => Values.TakeWhile(each => each < value).Count();

    /// <summary>Stops at the ends.</summary>
    internal double Moved(double value, int places) => Values[Math.Clamp(IndexOf(value) + places, 0, Values.Count - 1)];
}
