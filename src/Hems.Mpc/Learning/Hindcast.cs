using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Mpc.Estimation;

namespace Hems.Mpc.Learning;

/// <summary>Runs the controller's filter through a log, and predicts ahead from its states with the inputs that came.</summary>
/// <param name="leadHours">In rising order.</param>
/// <param name="stride">Every so many steps, a prediction starts.</param>
internal sealed class Hindcast(ZoneLog log, int from, int to, double[] leadHours, int stride = 1)
{
    /// <summary>How long a gain that the model cannot explain tends to last.</summary>
    private const double GainHours = 12;

    /// <summary>The filter needs this long to find the slab.</summary>
    private const double SettleHours = 8;

    private readonly int[] leads = Array.ConvertAll(leadHours, hours =>
        Math.Max(1, (int)Math.Round(hours / log.Hours))
    );

    public int Origins => Math.Max(0, (to - from + stride - 1) / stride);

    /// <returns>Predicted less measured, by origin, then lead, then room and slab. NaN where there is no such pair.</returns>
    public double[] Errors(Zone zone)
    {
        var errors = new double[Origins * leads.Length * 2];
        Array.Fill(errors, double.NaN);
        var (dynamics, hours, unseen, settled) = (ZoneDynamics.Over(zone, log.Hours), log.Hours, 0, 0);
        ZoneFilter? filter = null;
        for (var i = Math.Max(0, from - (int)(72 / hours)); i < to; i++)
        {
            var step = log.Steps[i];
            var readings = new ZoneReadings(Known(step.RoomC), Known(step.SlabC));
            unseen = readings.RoomC is null ? unseen + 1 : 0;
            filter = step.HasInputs && unseen * hours <= SettleHours ? filter : null;
            filter?.Predict(hours, step.OutdoorC, step.Sun * zone.SolarFactor, step.HeatKw);
            filter?.Correct(readings, hours);
            if (filter is null && readings.RoomC is { } roomC)
            {
                (filter, settled) = (
                    new ZoneFilter(zone, roomC, readings.SlabC) { GainHours = GainHours },
                    i + (int)(SettleHours / hours)
                );
            }

            if (filter is not null && unseen == 0 && i >= Math.Max(from, settled) && (i - from) % stride == 0)
            {
                Predict(zone, dynamics, filter.State, i, errors.AsSpan((i - from) / stride * leads.Length * 2));
            }
        }

        return errors;
    }

    /// <summary>The room's errors at one lead, by origin.</summary>
    public IEnumerable<double> Room(double[] errors, int lead) =>
        Enumerable.Range(0, Origins).Select(origin => errors[((origin * leads.Length) + lead) * 2]);

    /// <summary>The errors of "it stays as it is", wherever the model has one.</summary>
    public IEnumerable<double> Unchanged(double[] errors, int lead) =>
        Room(errors, lead)
            .Select(
                (error, origin) =>
                    double.IsNaN(error)
                        ? error
                        : log.Steps[from + (origin * stride)].RoomC
                            - log.Steps[from + (origin * stride) + leads[lead]].RoomC
            );

    public static double? Rms(IEnumerable<double> errors) =>
        errors.Where(double.IsFinite).Select(error => (double?)(error * error)).Average() is { } mean
            ? Math.Sqrt(mean)
            : null;

    private static double? Known(double value) => double.IsNaN(value) ? null : value;

    private void Predict(Zone zone, ZoneDynamics dynamics, ZoneState state, int origin, Span<double> errors)
    {
        var (temperatures, gainKw, lasting) = (
            state.Temperatures,
            state.UnexplainedGainKw,
            Math.Exp(-log.Hours / GainHours)
        );
        for (int ahead = 1, lead = 0; lead < leads.Length && origin + ahead < to; ahead++, gainKw *= lasting)
        {
            var step = log.Steps[origin + ahead];
            temperatures = dynamics.Advance(
                temperatures,
                step.OutdoorC,
                (step.Sun * zone.SolarFactor) + (zone.InternalGainW / 1000) + gainKw,
                step.HeatKw
            );
            for (; lead < leads.Length && leads[lead] == ahead; lead++)
            {
                (errors[2 * lead], errors[(2 * lead) + 1]) = (
                    temperatures.RoomC - step.RoomC,
                    temperatures.SlabC - step.SlabC
                );
            }
        }
    }
}
