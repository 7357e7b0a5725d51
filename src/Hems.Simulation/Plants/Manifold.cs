namespace Hems.Simulation.Plants;

/// <summary>One flow for all zones whose valves are open.</summary>
/// <param name="SinkC">The mean of what it meets there: the slabs, or the air.</param>
/// <param name="Share">Of all pipes, or coils.</param>
internal readonly record struct Manifold(double SinkC, double Share)
{
    public static Manifold Of(in Settings settings, ReadOnlySpan<double> sinksC)
    {
        var (sumC, open) = (0.0, 0.0);
        for (var i = 0; i < sinksC.Length; i++)
        {
            var share = settings.Open[i] ? settings.Circuit.ShareOf(settings.Circuit.Zones[i]) : 0;
            (sumC, open) = (sumC + (share * sinksC[i]), open + share);
        }

        return new(sumC / open, open);
    }

    /// <summary>A slab that is colder than the others takes more of the heat.</summary>
    /// <param name="heatKw">Cooling is negative.</param>
    public double HeatKwOf(in Settings settings, int index, double sinkC, double heatKw)
    {
        var (circuit, zone) = (settings.Circuit, settings.Circuit.Zones[index]);
        return !settings.Open[index] || heatKw == 0
            ? 0
            : (heatKw * circuit.ShareOf(zone) / Share)
                + (circuit.ActsOnAir ? 0 : (SinkC - sinkC) * zone.WaterToSlabWPerK / 1000);
    }

    /// <summary>What a split unit gives, whose own control is proportional.</summary>
    public double SplitKw(in Settings settings)
    {
        const double BandK = 2;
        return Math.Clamp((SinkC - settings.SplitRoomC) / BandK ?? 0, 0, Math.Min(1, 2 * Share))
            * settings.Circuit.MostKw;
    }

    /// <summary>What a mixing valve lets through from water of this temperature.</summary>
    /// <returns>Heat, or cold, and the flow.</returns>
    public (double Kw, double FlowC) Mixed(in Settings settings, double supplyC, double kPerKw)
    {
        var sign = settings.Circuit.Sign;
        var liftK = Math.Max(0, Math.Min(sign * (settings.MixerFlowC - SinkC) ?? 0, sign * (supplyC - SinkC)));
        return (liftK / kPerKw, SinkC + (sign * liftK));
    }
}
