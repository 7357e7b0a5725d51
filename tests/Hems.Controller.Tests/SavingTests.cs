using Hems.Controller.Tests.Rig;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Storage.History;
using NodaTime;
using Span = Hems.Storage.History.Span;

namespace Hems.Controller.Tests;

/// <summary>The saving that residents are told, against sums done by hand and against the simulator.</summary>
public sealed class SavingTests
{
    /// <summary>At 0 °C it needs 150 W/K × 21 K − 400 W = 2.75 kW, which takes 0.6875 kW at its constant COP.</summary>
    private static readonly Site House = ExampleSites.FamilyHouse with
    {
        Battery = null,
        HotWater = null,
        HeatPump = new()
        {
            MaxHeatKw = 9,
            ConstantCop = 4,
            MinLoad = 0,
        },
    };

    private static readonly LocalDate March = new(2024, 3, 1);

    [Fact]
    public void A_home_that_runs_like_a_curve_saves_nothing_and_a_day_without_control_is_left_out()
    {
        var view = View(House, time => Hour(time, heatKw: 2.75, steered: time < Day.At(24 * 10) ? 0 : 1));

        Assert.Equal(0, view.Total.Saving!.Value, 0.05);
        Assert.Null(view.Lines[5].Saving);
        Assert.Equal(18, view.SavingDays);
    }

    [Fact]
    public void Heat_that_only_made_the_home_warmer_counts_against_the_saving()
    {
        // Two kelvin more take 0.3 kW of heat, or 1.8 kWh of electricity a day at a mean of 0.30.
        var view = View(House, time => Hour(time, heatKw: 3.05, roomC: 23));

        Assert.Equal(-1.8 * 0.30, view.Lines[20].Saving!.Value, 0.02);
    }

    [Fact]
    public void A_wrong_cop_in_the_site_file_saves_nothing()
    {
        var hopeful = House with { HeatPump = House.HeatPump with { ConstantCop = 2 } };

        Assert.Equal(0, View(hopeful, time => Hour(time, heatKw: 2.75)).Lines[20].Saving!.Value, 0.01);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_load_that_waited_for_the_cheap_night_saves_the_difference_on_its_energy(bool isCar)
    {
        // It could have begun at 18:00 for 0.40, and took its 10 kWh at 02:00 for 0.20.
        var (wished, ran) = (Day.At(18), Day.At(26));
        ILoad load = isCar ? new Car("load") { MaxKw = 10 } : new Appliance("load", 10, 60);
        var session = new Session("load", isCar ? wished : ran) { Kwh = 10, CountsFor = wished };

        var view = View(
            House with
            {
                Loads = [load],
            },
            time => Hour(time, 2.75, loadsKwh: time == ran ? 10 : 0),
            session
        );

        Assert.Equal(10 * 0.20, view.Total.Saving!.Value, 0.05);
        Assert.All(view.Lines, line => Assert.InRange(line.Saving!.Value, -0.05, 2.05));
    }

    [Fact]
    public void A_day_has_one_saving_in_whatever_period_it_is_shown()
    {
        static HistoryRow Row(Instant time) => Hour(time, heatKw: time.InUtc().Hour < 12 ? 5.5 : 0);
        var (month, day) = (View(House, Row), HistoryView.Of(House, Span.Day, March.PlusDays(9), Hours(Row)));

        Assert.Equal(month.Lines[9].Saving, day.Total.Saving);
        Assert.Equal(
            month.Total.Saving!.Value,
            HistoryView.Of(House, Span.Year, March, Hours(Row)).Lines[2].Saving!.Value,
            1e-9
        );

        // A curve would take half of the day's 16.5 kWh at 0.20 more.
        Assert.Equal(8.25 * 0.20, day.Total.Saving!.Value, 0.1);
    }

    /// <summary>One winter month is harder than the whole years of the benchmark, above all with a battery.</summary>
    [Theory]
    [InlineData("battery=null", 0.1)]
    [InlineData("battery.capacity_kwh=8", 0.15)]
    public void A_month_s_estimate_is_near_what_the_simulator_saves(string battery, double error)
    {
        var (estimated, simulated) = SavingTrial.Of(
            MadeUpSeason.Of("family-house", month: 2, days: 28, warmerK: 0, battery)
        );

        Assert.InRange(estimated / simulated, 1 - error, 1 + error);
    }

    private static HistoryView View(Site site, Func<Instant, HistoryRow> rowAt, params Session[] sessions) =>
        HistoryView
            .Of(site, Span.Month, March, Hours(rowAt))
            .WithSessions(site, _ => [.. sessions.Select(session => new PricedSession(session))]);

    private static Func<Instant, Instant, IEnumerable<HistoryRow>> Hours(Func<Instant, HistoryRow> rowAt) =>
        (from, to) => Enumerable.Range(0, (int)(to - from).TotalHours).Select(i => rowAt(from + Duration.FromHours(i)));

    private static HistoryRow Hour(
        Instant time,
        double heatKw,
        double roomC = 21,
        double steered = 1,
        double loadsKwh = 0
    ) =>
        new HistoryRow(time).Add(
            60,
            figure =>
                figure switch
                {
                    Figure.OutdoorC => 0,
                    Figure.RoomC => roomC,
                    Figure.SetpointC => 21,
                    Figure.Steered => steered,
                    Figure.HeatKwh => heatKw,
                    Figure.HeatPumpKwh => heatKw / 4,
                    Figure.LoadsKwh => loadsKwh,
                    Figure.ImportKwh => 0.3 + (heatKw / 4) + loadsKwh,
                    Figure.ImportPrice => time.InUtc().Hour < 12 ? 0.20 : 0.40,
                    Figure.ExportPrice => 0.08,
                    _ => null,
                }
        );
}
