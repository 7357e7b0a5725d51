using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Mpc.Estimation;
using NodaTime;

namespace Hems.Mpc.Learning;

/// <summary>
/// Runs the controller's filter through a log, and predicts ahead from each of its states with the inputs that came.
/// </summary>
/// <remarks>
/// The model is linear. So a prediction is one unguided run through the log, plus what has become of the filter's
/// distance from that run, and costs the same for any lead.
/// </remarks>
/// <param name="leadHours">In rising order.</param>
internal sealed class Hindcast(ZoneLog log, int from, int to, double[] leadHours)
{
    /// <summary>The filter needs this long to find the slab.</summary>
    private const double SettleHours = 8;

    /// <summary>It starts this long before the first prediction, where the log allows.</summary>
    private const double RunUpHours = 72;

    private readonly int[] leads = Array.ConvertAll(
        leadHours,
        hours => Math.Max(1, (int)Math.Round(hours / log.Hours))
    );

    private readonly DailyPattern[] waves =
    [
        .. Enumerable
            .Range(0, to)
            .Select(i => DailyPattern.WavesAt(log.Start + Duration.FromHours((i + 0.5) * log.Hours))),
    ];

    private readonly Origin[] origins = new Origin[to];

    /// <inheritdoc cref="ZoneFilter.KeepsLastingGain"/>
    public bool KeepsLastingGain { get; init; } = true;

    public int Origins => Math.Max(0, to - from);

    /// <summary>Errors come by origin, then by lead, then for the room and, if the log has one, the slab.</summary>
    public int Nodes { get; } = log.Steps.Any(step => double.IsFinite(step.SlabC)) ? 2 : 1;

    public static double? Rms(IEnumerable<double> errors) =>
        errors.Where(double.IsFinite).Select(error => (double?)(error * error)).Average() is { } mean
            ? Math.Sqrt(mean)
            : null;

    /// <returns>Predicted less measured. NaN where there is no such pair.</returns>
    public double[] Errors(Zone zone)
    {
        // The zone's side of its walls to the neighbours is one more loss, and their side is a gain.
        var walled = zone with
        {
            LossWPerK = zone.LossWPerK + log.WallsWPerK,
        };
        var dynamics = ZoneDynamics.Over(walled, log.Hours);
        Run(zone, walled, dynamics);
        var errors = new double[Origins * leads.Length * Nodes];
        Array.Fill(errors, double.NaN);
        for (var lead = 0; lead < leads.Length; lead++)
        {
            var (room, slab) = Responses(zone, dynamics, leads[lead]);
            for (var i = from; i + leads[lead] < to; i++)
            {
                ref readonly var origin = ref origins[i];
                ref readonly var then = ref origins[i + leads[lead]];
                if (origin.IsSettled && origin.Stretch == then.Stretch)
                {
                    ref readonly var measured = ref log.Steps[i + leads[lead]];
                    var at = (((i - from) * leads.Length) + lead) * Nodes;
                    errors[at] =
                        then.Unguided.RoomC
                        + room.To(origin.Distance, 0, origin.FadingKw, origin.LastingKw)
                        - measured.RoomC;
                    if (Nodes > 1)
                    {
                        errors[at + 1] =
                            then.Unguided.SlabC
                            + slab.To(origin.Distance, 0, origin.FadingKw, origin.LastingKw)
                            - measured.SlabC;
                    }
                }
            }
        }

        return errors;
    }

    /// <summary>The room's errors at one lead, by origin.</summary>
    public IEnumerable<double> Room(double[] errors, int lead) =>
        Enumerable.Range(0, Origins).Select(origin => errors[((origin * leads.Length) + lead) * Nodes]);

    /// <summary>The filter's unexplained gain by origin, for the zone whose errors were asked for last.</summary>
    public IEnumerable<double> UnexplainedKw() =>
        origins[from..].Select(origin => origin.IsSettled ? origin.FadingKw + origin.LastingKw : double.NaN);

    /// <summary>The errors of "it stays as it is", wherever the model has one.</summary>
    public IEnumerable<double> Unchanged(double[] errors, int lead) =>
        Room(errors, lead)
            .Select(
                (error, origin) =>
                    double.IsNaN(error)
                        ? error
                        : log.Steps[from + origin].RoomC - log.Steps[from + origin + leads[lead]].RoomC
            );

    private static double? Known(double value) => double.IsNaN(value) ? null : value;

    /// <summary>
    /// What a kelvin more in each node makes of room and slab. A kW of fading gain takes the place of the response's gain,
    /// and a kW of lasting gain that of its heat.
    /// </summary>
    private (NodeResponse Room, NodeResponse Slab) Responses(Zone zone, in ZoneDynamics dynamics, int steps)
    {
        var lasting = zone.Detail is null ? 1 : Math.Exp(-log.Hours / zone.Detail.UnexplainedHours);
        ZoneTemperatures[] answers = [new(1, 0) { MassK = -1 }, new(0, 1), new(0, 0) { MassK = 1 }, default, default];
        for (var (step, gainKw) = (0, 1.0); step < steps; step++, gainKw *= lasting)
        {
            ReadOnlySpan<double> gainsKw = [0, 0, 0, gainKw, 1];
            for (var i = 0; i < answers.Length; i++)
            {
                answers[i] = dynamics.Advance(answers[i], 0, gainsKw[i], 0);
            }
        }

        NodeResponse Of(Func<ZoneTemperatures, double> node) =>
            new(node(answers[0]), node(answers[1]), 0, node(answers[3]), node(answers[4])) { Mass = node(answers[2]) };
        return (Of(answer => answer.RoomC), Of(answer => answer.SlabC));
    }

    private void Run(Zone zone, Zone walled, in ZoneDynamics dynamics)
    {
        var (hours, pace) = (log.Hours, DelayedWeather.Pace(zone.Detail, log.Hours));
        var (unseen, settled, stretch) = (0, 0, 0);
        var (unguided, delayed) = (default(ZoneTemperatures), default(DelayedWeather));
        ZoneFilter? filter = null;
        for (var i = Math.Max(0, from - (int)(RunUpHours / hours)); i < to; i++)
        {
            ref readonly var step = ref log.Steps[i];
            var readings = new ZoneReadings(Known(step.RoomC), Known(step.SlabC));
            var solarKw = step.Sun * zone.SolarFactor;
            unseen = readings.RoomC is null ? unseen + 1 : 0;
            filter = step.HasInputs && unseen * hours <= SettleHours ? filter : null;
            if (filter is not null)
            {
                var wallsKw = log.WallsWPerK / 1000 * (step.NeighboursC - step.OutdoorC);
                var gainKw = solarKw + wallsKw + delayed.ExtraGainKw(zone, step.OutdoorC, solarKw, pace, waves[i]);
                delayed = delayed.Towards(step.OutdoorC, solarKw, pace);
                unguided = dynamics.Advance(unguided, step.OutdoorC, gainKw + (zone.InternalGainW / 1000), step.HeatKw);
                filter.Predict(hours, step.OutdoorC, gainKw, step.HeatKw);
                filter.Correct(readings, hours);
            }
            else if (readings.RoomC is { } roomC && step.HasInputs)
            {
                filter = new ZoneFilter(walled, roomC, readings.SlabC) { KeepsLastingGain = KeepsLastingGain };
                unguided = filter.Temperatures;
                delayed = new DelayedWeather(step.OutdoorC, solarKw);
                settled = i + (int)(SettleHours / hours);
                stretch++;
            }
            else
            {
                origins[i] = default;
                continue;
            }

            var estimate = filter.Temperatures;
            var distance = new ZoneTemperatures(estimate.RoomC - unguided.RoomC, estimate.SlabC - unguided.SlabC)
            {
                MassK = estimate.MassK - unguided.MassK,
            };
            var fadingKw = filter.UnexplainedGainKw - filter.LastingGainKw;
            origins[i] = new(unguided, distance, fadingKw, filter.LastingGainKw, stretch, unseen == 0 && i >= settled);
        }
    }

    /// <param name="Stretch">Counts the stretches of the log without a gap, from 1.</param>
    private readonly record struct Origin(
        ZoneTemperatures Unguided,
        ZoneTemperatures Distance,
        double FadingKw,
        double LastingKw,
        int Stretch,
        bool IsSettled
    );
}
