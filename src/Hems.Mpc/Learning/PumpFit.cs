using Hems.Model;
using Hems.Model.Heating;

namespace Hems.Mpc.Learning;

/// <summary>
/// A heat pump's electricity from its measured heat: the standby, the fixed draw, the level and slope of the COP, and
/// what frost adds. Relative errors are minimised by Gauss and Newton's method, with a first guess as a weak prior.
/// </summary>
internal static class PumpFit
{
    public const double LeastHours = 24;

    /// <summary>A step that takes this many times its predicted electricity had the backup heater on.</summary>
    private const double BackupHeater = 1.4;

    /// <summary>The usual error of an hour's electricity, as a share.</summary>
    private const double UsualError = 0.1;

    /// <summary>
    /// The fixed draw shows only against steady runs at under this share of the highest loads, for this long.
    /// </summary>
    private const double PartLoad = 0.7;
    private const double PartLoadHours = 4;

    private const double MostStandbyKw = 0.2;
    private const int Rounds = 8;

    private static readonly Figure Level = new(
        pump => Math.Log(pump.Rated.Cop),
        (pump, value) => pump with { Rated = pump.Rated with { Cop = Math.Exp(value) } },
        0,
        2.3,
        0.3
    );

    private static readonly Figure Lift = new(
        pump => pump.ExtraLiftK,
        (pump, value) => pump with { ExtraLiftK = value },
        -10,
        60,
        10
    );

    private static readonly Figure Frost = new(
        pump => pump.FrostShare,
        (pump, value) => pump with { FrostShare = value },
        0,
        0.4,
        0.1
    );

    /// <summary>As a share of the rated electricity.</summary>
    private static readonly Figure Running = new(
        pump => pump.RunningKw * pump.Rated.Cop / pump.MaxHeatKw,
        (pump, value) => pump with { RunningKw = value * pump.MaxHeatKw / pump.Rated.Cop },
        0,
        0.7,
        0.15
    );

    /// <summary>The steps that tell of the compressor.</summary>
    public static List<PumpStep> Runs(IEnumerable<PumpStep> steps, HeatPump pump) =>
        [
            .. steps.Where(step =>
                step is { ElectricKw: > 0, FlowC: > 15 and < 80, RunningShare: > 0 }
                && step.HeatKw > Math.Max(0.5 * pump.MinHeatKw * step.RunningShare, 0.05 * pump.MaxHeatKw)
            ),
        ];

    /// <summary>The usual draw of the steps without a run. Null where there are too few.</summary>
    public static double? StandbyKw(IEnumerable<PumpStep> steps)
    {
        var resting = steps.Where(step => step.RunningShare == 0).OrderBy(step => step.ElectricKw).ToList();
        return resting.Sum(step => step.Hours) >= PartLoadHours
            ? Math.Min(MostStandbyKw, resting[resting.Count / 2].ElectricKw)
            : null;
    }

    /// <summary>Without runs at part load, a fixed draw looks like a worse COP.</summary>
    public static bool TellsRunningKw(List<PumpStep> runs)
    {
        var steady = runs.Where(step => step.IsSteady).OrderBy(step => step.HeatKw).ToList();
        var highKw = steady.ElementAtOrDefault((int)(0.95 * steady.Count)).HeatKw;
        return steady.Where(step => step.HeatKw < PartLoad * highKw).Sum(step => step.Hours) >= PartLoadHours;
    }

    /// <param name="start">Its fixed draw stays unless the runs tell another, and so does all that is not fitted.</param>
    /// <param name="ices">Whether the source can.</param>
    public static HeatPump Of(List<PumpStep> runs, HeatPump start, HeatPump prior, bool ices = true)
    {
        Figure[] frost = ices ? [Frost] : [];
        Figure[] running = !prior.RunningIsGiven && TellsRunningKw(runs) ? [Running] : [];
        Figure[] figures = [Level, Lift, .. frost, .. running];

        // A fixed draw that has been learnt is the best guess until other runs at part load say otherwise.
        var guess = prior with
        {
            RunningKw = start.RunningKw,
        };
        var x = Array.ConvertAll(figures, figure => figure.Of(start));
        HeatPump At(double[] values) =>
            figures.Index().Aggregate(start, (pump, each) => each.Item.With(pump, values[each.Index]));
        for (var round = 0; round < Rounds; round++)
        {
            var equations = Linearised(runs, At, x, dropsHeater: round >= Rounds / 2);
            for (var k = 0; k < figures.Length; k++)
            {
                equations.Pull(k, figures[k].Of(guess) - x[k], 1 / Math.Pow(figures[k].Doubt, 2));
            }

            var changes = equations.Solve();
            for (var k = 0; k < figures.Length; k++)
            {
                // A figure that is pressed against its limit stays there, and the others do without it.
                equations.Pull(k, 0, figures[k].Allowed(x[k] + changes[k]) == x[k] ? 1e14 : 0);
            }

            x = [.. equations.Solve().Select((change, k) => figures[k].Allowed(x[k] + change))];
        }

        return At(x);
    }

    /// <summary>
    /// Relative to the mean electricity. An error counts for no more than a step with the backup heater does.
    /// </summary>
    public static double Error(List<PumpStep> runs, HeatPump pump)
    {
        var errorsKw = runs.Select(step =>
            Math.Min(step.ElectricKw - step.PredictedKw(pump), step.ElectricKw * (1 - (1 / BackupHeater)))
        );
        return Hindcast.Rms(errorsKw) / runs.Average(step => (double?)step.ElectricKw) ?? 0;
    }

    public static bool HadBackupHeater(in PumpStep step, HeatPump pump) =>
        step.ElectricKw > BackupHeater * step.PredictedKw(pump);

    private static NormalEquations Linearised(
        List<PumpStep> runs,
        Func<double[], HeatPump> at,
        double[] x,
        bool dropsHeater
    )
    {
        const double Nudge = 1e-5;
        var pump = at(x);
        var nudged = x.Select((_, k) => at([.. x.Select((value, i) => i == k ? value + Nudge : value)])).ToArray();
        var (equations, slopes) = (new NormalEquations(x.Length), new double[x.Length]);
        foreach (var step in runs.Where(step => !dropsHeater || !HadBackupHeater(step, pump)))
        {
            var predictedKw = step.PredictedKw(pump);
            for (var k = 0; k < slopes.Length; k++)
            {
                slopes[k] = ((step.PredictedKw(nudged[k]) / predictedKw) - 1) / Nudge;
            }

            var error = Math.Min((step.ElectricKw / predictedKw) - 1, BackupHeater - 1);
            equations.Add(slopes, error, step.Hours * step.RunningShare / (UsualError * UsualError));
        }

        return equations;
    }

    /// <param name="Doubt">The prior's standard deviation.</param>
    private sealed record Figure(
        Func<HeatPump, double> Of,
        Func<HeatPump, double, HeatPump> With,
        double Least,
        double Most,
        double Doubt
    )
    {
        public double Allowed(double value) => Math.Clamp(value, Least, Most);
    }
}
