using Hems.Forecast;
using Hems.Model.Series;
using Hems.Simulation.Sizing;
using NodaTime;

namespace Hems.Simulation.Tests;

public sealed class SizingTests
{
    private static readonly Axis[] Axes =
    [
        Axis.Range("a", 0, 20),
        Axis.Range("b", 100, 900),
        Axis.List("c", [3, 1, 2]),
    ];

    [Theory]
    [InlineData(0, 1, false, 21, 0.05)]
    [InlineData(2.5, 14.2, false, 14, 3)]
    [InlineData(200, 800, false, 13, 250)]
    [InlineData(2, 5, true, 4, 3)]
    [InlineData(-0.005, 0, false, 11, -0.0045)]
    public void A_range_has_both_ends_and_round_values(double low, double high, bool whole, int count, double second)
    {
        var values = Axis.Range("a", low, high, whole).Values;

        Assert.Equal((count, low, second, high), (values.Count, values[0], values[1], values[^1]));
    }

    [Theory]
    [InlineData(7, 350, 3)]
    [InlineData(20, 100, 1)]
    [InlineData(1, 850, 2)]
    public void The_search_finds_the_bottom_of_a_bowl_with_a_twentieth_of_the_designs(double a, double b, double c)
    {
        var scored = 0;
        double Bowl(Design design)
        {
            scored++;
            var (x, y, z) = (design.Values[0] - a, (design.Values[1] - b) / 50, design.Values[2] - c);
            return (x * x) + (y * y) + (z * z) + (0.5 * x * y);
        }

        var found = new PatternSearch(Axes, designs => designs.Select(Bowl)).From(Design.Middle(Axes));

        Assert.Equal([a, b, c], found.Values);
        Assert.InRange(scored, 1, 21 * 17 * 3 / 20);
    }

    [Fact]
    public void The_search_finds_that_no_part_beats_the_best_part_with_a_fixed_price()
    {
        static double Cost(Design design) => design.Values[0] == 0 ? 5 : 10 + Math.Abs(design.Values[0] - 12);

        Assert.Equal([0], new PatternSearch(Axes[..1], designs => designs.Select(Cost)).From(new([10])).Values);
    }

    [Fact]
    public void Representative_days_stand_for_the_whole_period()
    {
        var scenario = Spring();
        var days = new RepresentativeDays(scenario);
        var (estimate, full) = (days.Estimate(scenario), ClosedLoop.Run(scenario));

        Assert.Equal(full.Days.Count, days.Runs.Sum(run => run.Days * run.Weight), 1e-9);
        Assert.Equal(full.ImportKwh, estimate.ImportKwh, 0.05 * full.ImportKwh);
        Assert.Equal(full.PvKwh, estimate.PvKwh, 0.05 * full.PvKwh);
    }

    [Fact]
    public void The_monthly_balance_closes_and_meets_the_steady_heat_loss()
    {
        var dark = Scenarios.March(days: 10) with { Recording = new(new Weather(Day.Series(_ => 1)), Prices) };
        var (winter, spring) = (MonthlyBalance.Estimate(dark), MonthlyBalance.Estimate(Spring()));

        Assert.Equal(((0.150 * 20) - 0.4) * 240, winter.HeatKwh, 1e-6);
        Assert.Equal(winter.HouseholdKwh + winter.HeatPumpKwh + (0.010 * 240), winter.ImportKwh, 1e-6);
        Assert.Equal(
            spring.HouseholdKwh + spring.HeatPumpKwh + spring.BatteryLossKwh - spring.PvKwh,
            spring.ImportKwh - spring.ExportKwh,
            1e-6
        );
        Assert.Equal(ClosedLoop.Run(Spring()).SelfSufficiency!.Value, spring.SelfSufficiency!.Value, 0.1);
    }

    [Fact]
    public void A_search_ends_with_full_runs_of_its_favourite_and_a_rival()
    {
        var study = SizerOf(Axis.Range("pv", 0, 4, whole: true)).Search(Method.Full);

        // At 700 per kW, every kW earns more than its annuity from export alone.
        Assert.Equal([4, 3], study.Candidates.Select(trial => trial.Design.Values[0]));
        Assert.Equal(ClosedLoop.Run(WithPv(new([4]))).Bill, study.Best!.Indicators.Bill);
        Assert.Equal([0, 2, 3, 4], study.Along(0).Select(trial => trial.Design.Values[0]));
        Assert.Equal([4], study.TradeOff().Select(trial => trial.Design.Values[0]));
    }

    [Fact]
    public void A_stopped_sweep_keeps_the_designs_that_it_has_finished()
    {
        using var stop = new CancellationTokenSource();
        var axis = Axis.List("pv", Enumerable.Range(0, 10 + Environment.ProcessorCount).Select(kw => (double)kw));
        var study = new Sizer([axis], WithPv, new Goal(Aim.AnnualCost))
        {
            Cancel = stop.Token,
            Progressed = (_, _, _, _) => stop.Cancel(),
        }.Sweep(Method.Monthly);

        Assert.True(study.Interrupted);
        Assert.InRange(study.Candidates.Count, 1, Environment.ProcessorCount);
    }

    private static SpotPrices Prices => new(Day.Series(hour => hour is >= 16 and < 21 ? 300 : 60, 70));

    private static Sizer SizerOf(Axis axis) => new([axis], WithPv, new Goal(Aim.AnnualCost));

    private static Scenario WithPv(Design design)
    {
        var site = ExampleSites.FamilyHouse;
        return Spring() with { Site = site with { Pv = [site.Pv[0] with { PeakKw = design.Values[0] }] } };
    }

    /// <summary>66 days that get warmer, with cold spells and dull days, under the curve since that is quick.</summary>
    private static Scenario Spring()
    {
        static TimeSeries Hourly(Func<double, int, double> at) =>
            new(Day.Start, Duration.FromHours(1), [.. Enumerable.Range(0, 70 * 24).Select(i => at(i / 24, i % 24))]);
        var weather = new Weather(Hourly((day, hour) => (day / 8) + (3 * Math.Sin(day / 2)) + (5 * Day.Light(hour))))
        {
            GhiWM2 = Hourly((day, hour) => (250 + (2 * day) + (170 * Math.Sin(1.7 * day))) * Day.Light(hour)),
        };
        var localDays = new Interval(Day.At(-1), Day.At((66 * 24) - 1));
        return new Scenario(ExampleSites.FamilyHouse, new Recording(weather, Prices), localDays)
        {
            Controller = ControllerKind.HeatingCurve,
            Plant = PlantKind.Model,
            CurveLevelK = 0.3,
        };
    }
}
