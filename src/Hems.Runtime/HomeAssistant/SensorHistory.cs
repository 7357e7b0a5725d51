using System.Globalization;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Sensors;
using Hems.Forecast.Files;
using NodaTime;

namespace Hems.Runtime.HomeAssistant;

/// <summary>A sensor's past in Home Assistant: its raw states where they are kept, and hourly means before.</summary>
/// <param name="period">In whole hours.</param>
/// <param name="step">A whole part of an hour.</param>
internal sealed class SensorHistory(HomeAssistantLink link, Interval period, Duration step)
{
    /// <summary>A meter that reports each second fills about 4 MB in this time.</summary>
    private static readonly Duration RawPart = Duration.FromDays(1);

    /// <summary>A sum needs all its parts, and a mean or least any.</summary>
    public static bool IsKept(Sensor sensor) =>
        sensor switch
        {
            CombinedSensor { Kind: Combination.Sum } sum => sum.Parts.All(IsKept),
            CombinedSensor combined => combined.Parts.Any(IsKept),
            _ => sensor is EntitySensor,
        };

    /// <returns>The mean of each step in our units, or NaN.</returns>
    public async Task<double[]> MeansAsync(Sensor sensor, CancellationToken cancellation)
    {
        var means = new double[IndexOf(period.End)];
        Array.Fill(means, double.NaN);
        if (sensor is EntitySensor entity)
        {
            var unit = await link.TemperatureUnitAsync(cancellation);
            double Value(EntityState state) =>
                entity.Read(state, unit) is { } value
                && (entity.IsSummed || entity.IsPlausible(value))
                    ? value
                    : double.NaN;
            await AddRawAsync(entity, Value, means, cancellation);
            await AddHourlyAsync(entity, Value, means, cancellation);
        }
        else if (sensor is CombinedSensor combined)
        {
            var parts = new List<double[]>();
            foreach (var part in combined.Parts)
            {
                parts.Add(await MeansAsync(part, cancellation));
            }

            for (var i = 0; i < means.Length; i++)
            {
                var values = parts.ConvertAll(part => double.IsNaN(part[i]) ? (double?)null : part[i]);
                means[i] = combined.Combine(values) ?? double.NaN;
            }
        }

        return means;
    }

    private int IndexOf(Instant time) => (int)((time - period.Start).TotalSeconds / step.TotalSeconds);

    private async Task AddRawAsync(
        EntitySensor sensor,
        Func<EntityState, double> value,
        double[] means,
        CancellationToken cancellation
    )
    {
        var history = new EntityHistory(link, sensor.Entity);
        for (var end = period.End; end > period.Start; end -= RawPart)
        {
            var part = new Interval(Instant.Max(period.Start, end - RawPart), end);
            var states = await history.StatesAsync(part, withAttributes: sensor.Attribute is not null, cancellation);
            if (states.Count == 0)
            {
                return;
            }

            var changes = states
                .OrderBy(state => state.Updated)
                .Select(state => (state.Updated.ToUnixTimeSeconds(), value(state)));
            var first = IndexOf(part.Start);
            var steps = Enumerable
                .Range(first, IndexOf(part.End) - first)
                .Select(i => (period.Start + (step * i)).ToUnixTimeSeconds());
            HeldValues.Means([.. changes], [.. steps], (long)step.TotalSeconds, long.MaxValue).CopyTo(means, first);
        }
    }

    /// <summary>Only an entity's state has statistics.</summary>
    private async Task AddHourlyAsync(
        EntitySensor sensor,
        Func<EntityState, double> value,
        double[] means,
        CancellationToken cancellation
    )
    {
        var missing = means.TakeWhile(double.IsNaN).Count();
        if (missing == 0 || sensor.Attribute is not null)
        {
            return;
        }

        // The statistics are in the unit that the entity has now.
        if (await link.StateAsync(sensor.Entity, cancellation) is not { } present)
        {
            return;
        }

        var older = new Interval(period.Start, period.Start + (step * missing));
        foreach (var (start, mean) in await new EntityHistory(link, sensor.Entity).HoursAsync(older, cancellation))
        {
            var (from, to) = (IndexOf(start), Math.Min(missing, IndexOf(start + Duration.FromHours(1))));
            means.AsSpan(from..to).Fill(value(present with { State = mean.ToString(CultureInfo.InvariantCulture) }));
        }
    }
}
