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

    /// <summary>The mean of a period's first or last few hours is not that of a day.</summary>
    private const int LeastDayHours = 23;

    private readonly Outcome first = outcomes[0];

    /// <summary>Too long for every step to be told apart.</summary>
    public bool IsLong => first.Scenario.Period.Duration > Duration.FromDays(2 * DetailDays);

    public Chart MonthlyBill()
    {
        var chart = Chart.OverCategories(
            $"Bill by month, {first.Scenario.Site.Currency}",
            [.. first.Indicators.Months().Select(FigureTable.MonthName)]
        );
        foreach (var outcome in outcomes)
        {
            chart.Bars(outcome.Title, outcome.Indicators.Months().Select(month => month.Bill), outcomes.Count);
        }

        return chart;
    }

    public Chart MonthlyShares()
    {
        var months = first.Indicators.Months();
        IEnumerable<double> Percent(Func<Indicators, double?> share) => months.Select(month => 100 * share(month) ?? 0);
        return Chart
            .OverCategories($"Shares by month ({first.Title}), %", [.. months.Select(FigureTable.MonthName)])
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
                    .Where(day => day.Sum(trace => trace.Step.Hours) >= LeastDayHours)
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
            var count = site.Zones.Count;
            var rooms = Chart.OverTime(count > 1 ? $"Mean of the {count} zones, °C" : "Room, °C", days);
            foreach (var outcome in outcomes)
            {
                rooms.Line(outcome.Title, points(outcome, step => step.Zones.Average(zone => zone.RoomC)));
            }

            yield return rooms.Line("bottom of the band", points(first, step => step.Zones.Average(zone => zone.LowC)));
            if (count > 1)
            {
                yield return Chart
                    .OverTime($"The zones' range ({first.Title}), °C", days)
                    .Line("coldest", points(first, step => step.Zones.Min(zone => zone.RoomC)))
                    .Line("warmest", points(first, step => step.Zones.Max(zone => zone.RoomC)));
            }

            yield return Chart
                .OverTime($"Temperatures ({first.Title}), °C", days)
                .Line("outdoor", points(first, step => step.OutdoorC))
                .Line(count > 1 ? "mean slab" : "slab", points(first, step => step.Zones.Average(zone => zone.SlabC)))
                .Line("tank", points(first, step => step.TankC));
        }

        yield return Chart
            .OverTime($"Power ({first.Title}), kW", days)
            .Line("grid", points(first, step => step.GridKw))
            .Line("PV", points(first, step => site.Pv.Count == 0 ? null : step.PvKw))
            .Line("heat pump", points(first, step => site.HasHeating ? step.HeatPumpKw : null))
            .Line("battery", points(first, step => site.Battery is null ? null : step.BatteryKw))
            .Line("cars and appliances", points(first, step => site.Loads.Count == 0 ? null : step.LoadsKw));
        if (site.Batteries.Count > 0)
        {
            yield return site.Batteries.Aggregate(
                Chart.OverTime($"Charge ({first.Title}), %", days),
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
