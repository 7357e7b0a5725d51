using Hems.Model.Heating;

namespace Hems.Mpc.Learning;

/// <summary>All that can be said of a heat pump from a log of its heat and electricity.</summary>
/// <param name="Pump">From the whole log.</param>
/// <param name="TellsRunningKw">Otherwise the fixed draw is the first guess's.</param>
/// <param name="DayError">
/// Of a fit on the first two thirds, in the last third: the root mean square of each day's relative error. Null without a whole day.
/// </param>
internal sealed record PumpStudy(HeatPump Pump, bool TellsRunningKw, double? DayError)
{
    private const double IcingC = 3;
    private const double DryC = 5;
    private const double NoHeatKw = 0.1;
    private const double WholeDayShare = 0.9;

    /// <summary>A day with less than this share of the usual day's electricity is mostly standby.</summary>
    private const double HeatingDayShare = 0.2;

    /// <summary>The compressor has rested for long enough to show the standby.</summary>
    public bool TellsStandby { get; private init; }

    /// <summary>It has run in air that ices, and in air that does not.</summary>
    public bool TellsFrost { get; private init; }

    /// <param name="log">Regular steps, with NaN for what is not known. Their running shares are found here.</param>
    /// <param name="prior">Null makes one from the log.</param>
    /// <returns>Null if the compressor ran too little.</returns>
    public static PumpStudy? Of(PumpStep[] log, HeatPump? prior)
    {
        bool Runs(int i) => i >= 0 && i < log.Length && log[i].HeatKw > NoHeatKw;
        bool IsSteady(int i) => Runs(i - 1) && Runs(i) && Runs(i + 1);
        var steadyKw = log.Where((_, i) => IsSteady(i)).Select(step => step.HeatKw).Order().ToList();
        if (steadyKw.Count == 0 || prior?.ConstantCop is not null)
        {
            return null;
        }

        // With less than its usual least heat, a step had a rest in it.
        var (leastKw, mostKw) = (steadyKw[steadyKw.Count / 10], steadyKw[(int)(0.99 * steadyKw.Count)]);
        var guess = prior ?? new HeatPump { MaxHeatKw = mostKw, MinLoad = leastKw / mostKw };
        var steps = log.Select(
                (step, i) =>
                    step with
                    {
                        RunningShare = Runs(i) ? Math.Min(1, step.HeatKw / leastKw) : 0,
                        IsSteady = IsSteady(i) && step.HeatKw >= leastKw,
                    }
            )
            .ToArray();
        var known = steps.Index().Where(each => IsKnown(each.Item)).Select(each => each.Index).ToList();
        var split = known.ElementAtOrDefault(2 * known.Count / 3);
        if (Fit(steps[..split], guess) is not { } early || Fit(steps, guess) is not { } whole)
        {
            return null;
        }

        var runs = PumpFit.Runs(steps.Where(IsKnown), guess);
        bool HasRun(Func<PumpStep, bool> when) => runs.Where(when).Sum(step => step.Hours) >= PumpFit.LeastHours;
        return new(whole, !guess.RunningIsGiven && PumpFit.TellsRunningKw(runs), ErrorOfDays(steps[split..], early))
        {
            TellsStandby = PumpFit.StandbyKw(steps.Where(IsKnown)) is not null,
            TellsFrost = HasRun(step => step.OutdoorC < IcingC) && HasRun(step => step.OutdoorC > DryC),
        };
    }

    private static bool IsKnown(PumpStep step) =>
        double.IsFinite(step.OutdoorC + step.HeatKw + step.ElectricKw)
        && (step.RunningShare == 0 || double.IsFinite(step.FlowC));

    private static HeatPump? Fit(PumpStep[] steps, HeatPump guess)
    {
        var known = steps.Where(IsKnown).ToList();
        var runs = PumpFit.Runs(known, guess);
        return runs.Sum(step => step.Hours) < PumpFit.LeastHours
            ? null
            : PumpFit.Of(runs, guess with { StandbyKw = PumpFit.StandbyKw(known) ?? guess.StandbyKw }, guess);
    }

    private static double? ErrorOfDays(PumpStep[] steps, HeatPump pump)
    {
        var perDay = Math.Max(1, (int)Math.Round(24 / steps[0].Hours));
        var days = steps
            .Chunk(perDay)
            .Select(day => day.Where(IsKnown).ToList())
            .Where(day => day.Count >= WholeDayShare * perDay)
            .Select(day =>
                (
                    MeasuredKw: day.Average(step => step.ElectricKw),
                    PredictedKw: day.Average(step => step.PredictedKw(pump))
                )
            )
            .ToList();
        var leastKw = HeatingDayShare * days.Average(day => (double?)day.MeasuredKw);
        return Hindcast.Rms(
            days.Where(day => day.MeasuredKw > leastKw).Select(day => (day.PredictedKw / day.MeasuredKw) - 1)
        );
    }
}
