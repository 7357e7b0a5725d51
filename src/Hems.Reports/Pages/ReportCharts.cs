using System.Globalization;
using Hems.Model.Assets;
using Hems.Model.Planning;
using Hems.Reports.Tables;
using Hems.Simulation.Results;
using NodaTime;

namespace Hems.Reports.Pages;

/// <summary>The report's figures, in the site's local time. Figures of one controller show the first outcome.</summary>
internal sealed class ReportCharts(IReadOnlyList<Outcome> outcomes)
{
    private const int DetailDays = 7;

    private readonly Outcome first = outcomes[0];

    /// <summary>Too long for every step to be told apart.</summary>
    public bool IsLong => first.Scenario.Period.Duration > Duration.FromDays(2 * DetailDays);

    public Chart MonthlyBill()
    {
        string Month(TraceStep trace) => Local(trace.Step).ToString("MMM yy", CultureInfo.InvariantCulture);
        var chart = Chart.OverCategories(
            $"Bill by month, {first.Scenario.Site.Currency}",
            [.. first.Trace.Select(Month).Distinct()]
        );
        foreach (var outcome in outcomes)
        {
            chart.Bars(
                outcome.Name,
                outcome.Trace.GroupBy(Month).Select(month => month.Sum(trace => trace.Bill)),
                outcomes.Count
            );
        }

        return chart;
    }

    public Chart MonthlyShares()
    {
        var months = first.Indicators.Months();
        IEnumerable<double> Percent(Func<Indicators, double?> share) => months.Select(month => 100 * share(month) ?? 0);
        return Chart
            .OverCategories($"Shares by month under {first.Name}, %", [.. months.Select(FigureTable.MonthName)])
            .Bars("self-sufficiency", Percent(month => month.SelfSufficiency), 3)
            .Bars("self-consumption", Percent(month => month.SelfConsumption), 3)
            .Bars("grid purchase ratio", Percent(month => month.GridPurchaseRatio), 3);
    }

    public IEnumerable<Chart> DailyMeans() =>
        Figures(
            days: true,
            (outcome, value) =>
                outcome
                    .Trace.GroupBy(trace => Local(trace.Step).Date)
                    .Select(day => (day.Key, day.Average(trace => value(trace.Step))))
        );

    /// <summary>The whole of a short period, or else the week with the most to shift: both heat and sun.</summary>
    public (DateTime From, IEnumerable<Chart> Charts) Detail()
    {
        var length = IsLong ? DetailDays * 24 * 60 / first.Scenario.Site.Control.StepMinutes : first.Trace.Count;
        var week = first
            .Trace.Chunk(length)
            .Index()
            .Where(chunk => chunk.Item.Length == length)
            .MaxBy(chunk =>
                chunk.Item.Sum(trace => first.Scenario.Site.HasHeating ? trace.Step.HeatKw : 1)
                * (1 + chunk.Item.Sum(trace => trace.Step.PvKw))
            )
            .Index;
        return (
            Local(first.Trace[week * length].Step),
            Figures(
                days: length * first.Scenario.Site.Control.StepMinutes > 4 * 24 * 60,
                (outcome, value) =>
                    outcome
                        .Trace.Skip(week * length)
                        .Take(length)
                        .Select(trace => (Local(trace.Step), value(trace.Step)))
            )
        );
    }

    private IEnumerable<Chart> Figures(
        bool days,
        Func<Outcome, Func<Step, double?>, IEnumerable<(DateTime, double?)>> points
    )
    {
        var site = first.Scenario.Site;
        if (site.HasHeating)
        {
            var rooms = Chart.OverTime("Room, °C", days);
            foreach (var outcome in outcomes)
            {
                rooms.Line(outcome.Name, points(outcome, step => step.Zones[0].RoomC));
            }

            yield return rooms.Line("bottom of the band", points(first, step => step.Zones[0].LowC));
            yield return Chart
                .OverTime($"Temperatures under {first.Name}, °C", days)
                .Line("outdoor", points(first, step => step.OutdoorC))
                .Line("slab", points(first, step => step.Zones[0].SlabC))
                .Line("tank", points(first, step => step.TankC));
        }

        yield return Chart
            .OverTime($"Power under {first.Name}, kW", days)
            .Line("grid", points(first, step => step.GridKw))
            .Line("PV", points(first, step => site.Pv.Count == 0 ? null : step.PvKw))
            .Line("heat pump", points(first, step => site.HasHeating ? step.HeatPumpKw : null))
            .Line("battery", points(first, step => site.Battery is null ? null : step.BatteryKw));
        if (site.Batteries.Count > 0)
        {
            yield return site.Batteries.Aggregate(
                Chart.OverTime($"Charge under {first.Name}, %", days),
                (chart, battery) => chart.Line(battery.Name, points(first, step => 100 * step.Socs[battery.Key]))
            );
        }

        yield return Chart
            .OverTime($"Prices, {site.Currency} per kWh", days)
            .Line("import", points(first, step => step.ImportPrice))
            .Line("export", points(first, step => step.ExportPrice));
    }

    private DateTime Local(Step step) =>
        step.Time.InZone(first.Scenario.Site.Location.TimeZone).ToDateTimeUnspecified();
}
