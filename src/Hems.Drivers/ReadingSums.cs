using Hems.Drivers.Profiles;

namespace Hems.Drivers;

/// <summary>Makes readings of the values of their points.</summary>
internal static class ReadingSums
{
    /// <summary>A reading is the sum of the first of its alternatives in which every point has a value.</summary>
    /// <param name="values">Null for a point without a value. One whose SunSpec model is absent is not in here.</param>
    public static Dictionary<string, double> Of(
        IEnumerable<KeyValuePair<string, IReadOnlyList<Point>>> readings,
        IReadOnlyDictionary<Point, double?> values
    )
    {
        var sums = new Dictionary<string, double>();
        if (values.Values.All(value => value is null))
        {
            return sums;
        }

        var all = readings.ToList();
        foreach (var (name, points) in all.OrderBy(reading => reading.Value.Any(point => point.NegativeIf is not null)))
        {
            var sum = Alternatives(points)
                .Select(each => Sum(each, values, sums))
                .FirstOrDefault(each => each is not null);
            if (sum is not null)
            {
                sums[name] = sum.Value;
            }
        }

        return sums;
    }

    public static List<List<Point>> Alternatives(IReadOnlyList<Point> points)
    {
        var alternatives = new List<List<Point>>();
        foreach (var point in points)
        {
            if (alternatives.Count == 0 || point.BeginsAlternative)
            {
                alternatives.Add([]);
            }

            alternatives[^1].Add(point);
        }

        return alternatives;
    }

    private static double? Sum(
        List<Point> points,
        IReadOnlyDictionary<Point, double?> values,
        Dictionary<string, double> states
    )
    {
        double? Part(Point point)
        {
            var value = values[point] ?? (point.IsOptional ? 0 : null);
            if (point.NegativeIf is not { } state || value is not { } size)
            {
                return value;
            }

            return states.TryGetValue(state, out var reversed) ? Math.Abs(size) * (reversed == 0 ? 1 : -1) : null;
        }

        var parts = points.Where(values.ContainsKey).Select(Part).ToList();
        return parts.Count > 0 && !parts.Contains(null) ? parts.Sum() : null;
    }
}
