using NodaTime;

namespace Hems.Mpc.Learning;

/// <summary>One step of a building's life. NaN stands for what is not known.</summary>
/// <param name="RoomC">At the step's end, as the slab is. The others are means.</param>
/// <param name="Sun">What the zone's solar parameter multiplies to give kW.</param>
public readonly record struct LogStep(double RoomC, double SlabC, double OutdoorC, double HeatKw, double Sun)
{
    public static LogStep Unknown { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>The mean of the rooms beyond the zone's walls, by the walls' conductance. Zero without any.</summary>
    internal double NeighboursC { get; init; }

    public bool HasInputs => double.IsFinite(OutdoorC + HeatKw + Sun + NeighboursC);
}

/// <summary>A building's measurements on regular steps.</summary>
public sealed record ZoneLog(Instant Start, Duration Step, LogStep[] Steps)
{
    /// <summary>No room or weather keeps exactly one temperature for this long.</summary>
    private const double StuckHours = 24;
    private const double BridgedHours = 3;

    /// <summary>A reading this far from the median of its five neighbours is a glitch.</summary>
    private const double SpikeK = 2;

    public int StuckSteps { get; private init; }

    public int Spikes { get; private init; }

    /// <summary>Of all walls to other zones.</summary>
    internal double WallsWPerK { get; init; }

    public double Hours => Step.TotalHours;

    /// <summary>The same log, if its temperatures were those at the start of each step.</summary>
    public ZoneLog OneStepEarlier() =>
        this with
        {
            Steps =
            [
                .. Steps.Zip(Steps.Skip(1).Append(LogStep.Unknown), (step, next) =>
                    step with
                    {
                        RoomC = next.RoomC,
                        SlabC = next.SlabC,
                    }
                ),
            ],
        };

    /// <summary>In hours, with short gaps bridged, and without glitches and the times of a stuck sensor.</summary>
    public ZoneLog Cleaned()
    {
        double[] Column(Func<LogStep, double> of) => [.. Steps.Select(of)];
        var (room, slab, outdoor, heat, sun) = (
            Column(step => step.RoomC),
            Column(step => step.SlabC),
            Column(step => step.OutdoorC),
            Column(step => step.HeatKw),
            Column(step => step.Sun)
        );
        var neighbours = Column(step => step.HasInputs ? step.NeighboursC : double.NaN);
        var spikes = DropSpikes(room, SpikeK) + DropSpikes(slab, SpikeK) + DropSpikes(outdoor, 4 * SpikeK);
        var stuck = Math.Max(DropStuck(room), DropStuck(outdoor));
        DropStuck(slab);
        Array.ForEach([outdoor, heat, sun, neighbours], Bridge);
        var parts = Math.Max(1, (int)Math.Round(1 / Hours));
        double Mean(double[] values, int hour) => new ArraySegment<double>(values, hour * parts, parts).Average();
        var hours = Enumerable
            .Range(0, Steps.Length / parts)
            .Select(hour => new LogStep(
                room[((hour + 1) * parts) - 1],
                slab[((hour + 1) * parts) - 1],
                Mean(outdoor, hour),
                Mean(heat, hour),
                Mean(sun, hour)
            )
            {
                NeighboursC = Mean(neighbours, hour),
            });
        return this with { Step = Step * parts, Steps = [.. hours], StuckSteps = stuck / parts, Spikes = spikes };
    }

    private static int DropSpikes(double[] values, double mostK)
    {
        var known = Enumerable.Range(0, values.Length).Where(i => double.IsFinite(values[i])).ToArray();
        var (near, spikes) = (new double[5], new List<int>());
        for (var i = 0; i < known.Length && known.Length >= near.Length; i++)
        {
            for (var k = 0; k < near.Length; k++)
            {
                near[k] = values[known[Math.Clamp(i - 2, 0, known.Length - near.Length) + k]];
            }

            Array.Sort(near);
            if (Math.Abs(values[known[i]] - near[2]) > mostK)
            {
                spikes.Add(known[i]);
            }
        }

        spikes.ForEach(i => values[i] = double.NaN);
        return spikes.Count;
    }

    /// <summary>A value that holds for nearly the whole log is an experiment's, and stays.</summary>
    private int DropStuck(double[] values)
    {
        var dropped = 0;
        for (int from = 0, to = 1; to <= values.Length; to++)
        {
            if (to == values.Length || !(Math.Abs(values[to] - values[from]) < 1e-9))
            {
                var isStuck = (to - from) * Hours >= StuckHours && to - from < 0.9 * values.Length;
                values.AsSpan(from, isStuck ? to - from : 0).Fill(double.NaN);
                (dropped, from) = (dropped + (isStuck ? to - from : 0), to);
            }
        }

        return dropped;
    }

    private void Bridge(double[] values)
    {
        for (int last = -1, i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i]))
            {
                for (var k = last + 1; last >= 0 && k < i && (i - last - 1) * Hours <= BridgedHours; k++)
                {
                    values[k] = double.Lerp(values[last], values[i], (double)(k - last) / (i - last));
                }

                last = i;
            }
        }
    }
}
