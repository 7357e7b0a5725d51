using Hems.Model.Series;
using Hems.Simulation.Results;
using NodaTime;

namespace Hems.Simulation.Sizing;

/// <summary>
/// A few days under the real controller that stand for a long period, after CombiVolt's six-day cycle. Each season
/// gives a run of days and not one day, since a predictive controller moves heat from one day to the next.
/// </summary>
public sealed class RepresentativeDays
{
    private const int Seasons = 8;
    private const int RunDays = 4;

    /// <summary>The controller takes over this long before its days count.</summary>
    private const int LeadDays = 1;

    /// <summary>Before that, a rule brings building and stores to the state of the season.</summary>
    private const int RuleDays = 12;

    /// <summary>Warm enough for the rule to fall short only where the plant is too small.</summary>
    private const double RuleLevelK = 0.3;

    /// <summary>A shorter period takes hardly longer in full.</summary>
    public const int ShortestPeriodDays = 60;

    /// <param name="scenario">The size of its PV does not matter, as long as it has some.</param>
    public RepresentativeDays(Scenario scenario)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(scenario.Period.Duration.TotalDays, ShortestPeriodDays);
        Runs = new DayChoice(PlainHome.Hours(scenario), RunDays).Choose(Seasons, LeadDays);
    }

    public IReadOnlyList<DayRun> Runs { get; }

    /// <summary>
    /// A rule is quick enough to run the whole period. What the days miss under it, such as the coldest week, is
    /// added to the controller's days.
    /// </summary>
    public Indicators Estimate(Scenario scenario, CancellationToken cancel = default)
    {
        var rule = scenario with { Controller = ControllerKind.PvSurplus, CurveLevelK = RuleLevelK };

        // Side by side, since a search often has fewer designs to judge than there are cores.
        var results = new Indicators[Runs.Count + 1];
        Parallel.For(0, results.Length, i =>
            results[i] = i == 0 ? ClosedLoop.Run(rule, cancel: cancel) : Simulate(scenario, Runs[i - 1], cancel)
        );
        static IEnumerable<(Indicators, double)> Scaled(Indicators result, DayRun run, int sign) =>
            result.Days.Where(day => run.Contains(day.Date)).Select(day => (day, sign * run.Weight));
        var sum = Totals.Weighted([
            (results[0], 1),
            .. Runs.SelectMany((run, i) => Scaled(results[i + 1], run, 1)),
            .. Runs.SelectMany(run => Scaled(results[0], run, -1)),
        ]);
        return sum with
        {
            ImportKwh = Math.Max(0, sum.ImportKwh),
            ExportKwh = Math.Max(0, sum.ExportKwh),
            UnservedKwh = Math.Max(0, sum.UnservedKwh),
            HotWaterShortfallKwh = Math.Max(0, sum.HotWaterShortfallKwh),
            CarShortfallKwh = Math.Max(0, sum.CarShortfallKwh),
            ColdKh = Math.Max(0, sum.ColdKh),
            WarmKh = Math.Max(0, sum.WarmKh),
            ColdCost = Math.Max(0, sum.ColdCost),
            WarmCost = Math.Max(0, sum.WarmCost),
            CompressorStarts = Math.Max(0, sum.CompressorStarts),
        };
    }

    private static Indicators Simulate(Scenario scenario, DayRun run, CancellationToken cancel)
    {
        var (zone, step) = (scenario.Site.Location.TimeZone, scenario.Site.Control.Step);
        Instant Midnight(int days) =>
            (zone.AtStartOfDay(run.First.PlusDays(days)).ToInstant() + step - Duration.Epsilon).Floor(step);
        var start = Instant.Max(scenario.Period.Start, Midnight(-LeadDays - RuleDays));
        var part = scenario with { Period = new Interval(start, Midnight(run.Days)) };
        return ClosedLoop.RunFrom(Midnight(-LeadDays), part, cancel: cancel);
    }
}
