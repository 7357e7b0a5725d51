using Hems.Model.Series;
using Hems.Simulation.Results;
using NodaTime;

namespace Hems.Simulation.Sizing;

/// <summary>
/// A few days under the real controller that stand for a long period, after CombiVolt's six-day cycle. Each of six
/// seasons gives a run of days and not one day, since a predictive controller moves heat from one day to the next.
/// </summary>
public sealed class RepresentativeDays
{
    private const int Seasons = 6;
    private const int RunDays = 3;

    /// <summary>Simulated before each run and not counted, to fill the stores as they would be.</summary>
    private const int LeadDays = 2;

    /// <summary>A shorter period takes hardly longer in full.</summary>
    public const int ShortestPeriodDays = 2 * Seasons * (LeadDays + RunDays);

    /// <param name="scenario">The size of its PV does not matter, as long as it has some.</param>
    public RepresentativeDays(Scenario scenario)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(scenario.Period.Duration.TotalDays, ShortestPeriodDays);
        Runs = new DayChoice(PlainHome.Hours(scenario), RunDays).Choose(Seasons, LeadDays);
    }

    public IReadOnlyList<DayRun> Runs { get; }

    public Indicators Estimate(Scenario scenario, CancellationToken cancel = default) =>
        Totals.Weighted([.. Runs.SelectMany(run => Days(scenario, run, cancel).Select(day => (day, run.Weight)))]);

    private static IEnumerable<Indicators> Days(Scenario scenario, DayRun run, CancellationToken cancel)
    {
        var (zone, step) = (scenario.Site.Location.TimeZone, scenario.Site.Control.Step);
        Instant Midnight(int days) =>
            (zone.AtStartOfDay(run.First.PlusDays(days)).ToInstant() + step - Duration.Epsilon).Floor(step);
        var part = scenario with { Period = new Interval(Midnight(-LeadDays), Midnight(run.Days)) };
        return ClosedLoop.Run(part, cancel: cancel).Days.Where(day => run.Contains(day.Date));
    }
}
