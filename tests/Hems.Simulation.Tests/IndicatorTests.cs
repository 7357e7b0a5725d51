using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Costs;
using Hems.Model.Heating;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Solar;
using Hems.Model.Tariffs;
using Hems.Simulation.Plants;
using Hems.Simulation.Results;
using NodaTime;

namespace Hems.Simulation.Tests;

public sealed class IndicatorTests
{
    private static readonly Site Home = ExampleSites.FamilyHouse with
    {
        Location = ExampleSites.FamilyHouse.Location with { TimeZone = DateTimeZone.Utc },
        Control = new ControlSettings { StepMinutes = 60 },
        Tariff = new Tariff
        {
            Import = new Rate { PricePerKwh = 0.30 },
            Export = new Rate { PricePerKwh = 0.10 },
        },
    };

    /// <summary>CombiVolt's battery and its combined tank, and a loan without interest.</summary>
    [Theory]
    [InlineData(8800, 0.01, 15, 723)]
    [InlineData(2800, 0.01, 30, 136)]
    [InlineData(1000, 0, 10, 110)]
    public void The_annuity_is_that_of_the_study(double investment, double interest, double years, double expected) =>
        Assert.Equal(expected, new Economics { Interest = interest }.Annuity(investment, years), 0.5);

    [Fact]
    public void A_cold_store_costs_what_Nytsch_Geusen_gives() =>
        Assert.Equal(5.5 * 1649.81 * Math.Pow(5.5, -0.464), new Economics().ColdStore.Price(5500), 2.0);

    [Fact]
    public void Raising_800_litres_by_10_kelvin_stores_as_much_as_a_battery_of_3_1_kWh()
    {
        var tank = new HotWaterTank { VolumeL = 800, MinC = 50, MaxC = 60 };

        Assert.Equal(3.1, StorageEquivalent.Kwh(Home with { HotWater = tank }), 0.005);
    }

    /// <summary>3000 of 6000 kWh are the home's own.</summary>
    [Theory]
    [InlineData(6000, 0.5)]
    [InlineData(12_000, 0.425)]
    [InlineData(4000, null)]
    [InlineData(13_000, null)]
    public void The_net_zero_estimate_holds_only_near_net_zero(double pvKwh, double? expected)
    {
        var year = new Indicators { HouseholdKwh = 6000, PvKwh = pvKwh, ImportKwh = 3000 };

        Assert.Equal(expected, year.NetZeroEstimate is { } estimate ? Math.Round(estimate, 9) : null);
    }

    [Theory]
    [InlineData(TappingCycle.S, 2.1)]
    [InlineData(TappingCycle.M, 5.845)]
    [InlineData(TappingCycle.L, 11.655)]
    [InlineData(TappingCycle.Xl, 19.07)]
    [InlineData(TappingCycle.Xxl, 24.53)]
    public void Each_tapping_cycle_draws_its_reference_energy(TappingCycle cycle, double kwh) =>
        Assert.Equal(kwh, Enumerable.Range(0, 24).Sum(hour => cycle.Kwh(hour)), 1e-9);

    [Fact]
    public void A_battery_covers_load_with_what_PV_put_in_and_not_with_what_the_grid_did()
    {
        // 2 kWh from PV and 2 from the grid go in, so half of the 4 that come out are the home's own.
        var day = Run(
            Home,
            Hour(household: 1, pv: 5, battery: 2, storedKwh: 2),
            Hour(household: 0, battery: 2, storedKwh: 4),
            Hour(household: 4, battery: -4)
        );

        Assert.Equal(3.0 / 5, day.Electricity.Oef!.Value, 1e-9);
        Assert.Equal(3.0 / 5, day.Electricity.Oem!.Value, 1e-9);
        Assert.Equal((5 * 0.30) - day.Bill, day.PvAndBatterySaving, 1e-9);
    }

    [Fact]
    public void Heat_and_cold_are_the_sites_own_as_far_as_their_electricity_was()
    {
        var day = Run(
            Home,
            Hour(household: 1, pv: 1) with { HeatPumpKw = 1, HeatKw = 4 },
            Hour(household: 0) with { HeatPumpKw = 1, HotWaterKw = 3, Second = new(0, 0, 0, 1, 0, 0) },
            Hour(household: 0, pv: 1) with { HeatPumpKw = 4, HeatKw = -12, Cools = true }
        );

        Assert.Equal((3.0 / 8, 1, 0.25, 1), (day.Heat.Oef, day.Heat.Oem, day.Cold.Oef, day.Cold.Oem));
        Assert.Equal(((2.0 / 7) + 1 + (3.0 / 8) + 1 + 0.25 + 1) / 6, Matching.Wmi(day, new())!.Value, 1e-9);
        Assert.Equal(((3 * 3.0 / 8) + 0.25) / 4, Matching.Wmi(day, new(0, 0, 3, 0, 1, 0))!.Value, 1e-9);
        Assert.Equal(1 - (5.0 / 21), day.RenewableShare!.Value, 1e-9);
    }

    [Fact]
    public void Sun_that_a_full_tank_refuses_lowers_the_matching_of_heat()
    {
        var site = Home with { Collector = new Collector { AreaM2 = 10 } };
        var day = Run(site, [.. Enumerable.Repeat(Hour(household: 0) with { TankC = 60 }, 24)]);

        Assert.Equal((null, 0), (day.Heat.Oef, day.Heat.Oem));
    }

    [Fact]
    public void Cover_grows_with_the_span_over_which_it_is_balanced()
    {
        // From Monday 4 March: 1 kW of load for 35 days, and PV in one hour of four of them.
        var pvKwh = new Dictionary<int, double> { [0] = 10, [1] = 200, [7] = 600, [30] = 20 };
        var period = Run(
            Home,
            [.. Enumerable.Range(0, 35 * 24).Select(i => Hour(1, i % 24 == 12 ? pvKwh.GetValueOrDefault(i / 24) : 0))]
        );
        double[] ownKwh = [4, 10 + 24 + 24 + 20, 168 + 168 + 20, (28 * 24) + 20, 830];

        Assert.Equal(
            ownKwh.Select(kwh => new Cover(kwh / 840, kwh / 830)),
            Enum.GetValues<Balancing>().Select(span => Cover.Of(period, span))
        );
        Assert.Equal([(28 * 24) - 3, (7 * 24) - 1], period.Months().Select(month => month.ImportKwh));
    }

    [Fact]
    public void Emissions_follow_the_factor_of_each_month_and_hour()
    {
        double[] months = [.. Enumerable.Range(1, 12).Select(month => 100.0 * month)];
        double[] hours = [600, .. Enumerable.Repeat(300.0, 22), 0];
        double Kg(Model.Electricity.GridConnection grid) => Run(Home with { Grid = grid }, Hour(2), Hour(1)).Co2Kg;

        Assert.Equal(3 * 0.3, Kg(new() { Co2ByMonth = months }), 1e-9);
        Assert.Equal((2 * 0.6) + 0.3, Kg(new() { Co2ByHour = hours }), 1e-9);
        Assert.Equal(3, Kg(new() { Co2ByHour = hours, Co2ByMonth = [.. months.Select(g => 2 * g)] }), 1e-9);
        Assert.Equal((2 * 0.05) + 0.1, Kg(new() { Co2Series = Day.Series(hour => 50 * (hour + 1)) }), 1e-9);
    }

    [Fact]
    public void The_annual_cost_is_bill_annuity_and_discomfort()
    {
        // 2 K too cold for one hour of the year, and 4 K too warm for another.
        PlantCycle[] year = [Hour(1, roomC: 19), Hour(1, roomC: 27), .. Enumerable.Repeat(Hour(1, pv: 1), 8758)];
        var prices = new Economics
        {
            Interest = 0,
            Pv = new(1000, 20, 1000),
            Battery = new(0, 10, 0),
            HeatPump = new(0, 10, 0),
            Tank = new(0, 10, 0),
        };
        var costs = new Appraisal(Home with { Economics = prices }, Run(Home, year));
        var withSummer = costs with { Site = Home with { Economics = prices with { CountOverheating = true } } };

        Assert.Equal(1, costs.Indicators.OverheatingHours);
        Assert.Equal(0.6 + (7000 / 20) + 70 + 4, costs.AnnualCost, 1e-6);
        Assert.Equal(costs.AnnualCost + (0.1 * 16), withSummer.AnnualCost, 1e-6);
        Assert.Equal(7000 / ((8758 * 0.30) - 70), costs.PaybackYears!.Value, 1e-6);
        Assert.Equal((2 * 0.38) + (7000 / 20), costs.LifeCycleCo2KgPerYear, 1e-6);
    }

    [Fact]
    public void Without_PV_nothing_is_covered_and_no_share_of_the_supply_is_defined()
    {
        var scenario = Scenarios.March(days: 1) with { Site = ExampleSites.FamilyHouse with { Pv = [] } };
        var day = ClosedLoop.Run(scenario);

        Assert.Equal((0, 0, null), (day.Electricity.Oef, day.Heat.Oef, day.Electricity.Oem));
        Assert.Equal((null, null), (day.SelfConsumption, day.NetZeroEstimate));
        Assert.All(Enum.GetValues<Balancing>(), span => Assert.Equal(new Cover(0, null), Cover.Of(day, span)));
    }

    [Theory]
    [InlineData(3, 0.0)]
    [InlineData(0, null)]
    public void Without_load_no_share_of_the_load_is_defined(double pvKw, double? supplyShare)
    {
        var day = Run(Home with { Battery = null }, Hour(household: 0, pvKw));

        Assert.All(
            [day.SelfSufficiency, day.GridPurchaseRatio, day.RenewableShare, day.NetZeroEstimate, day.Electricity.Oef],
            Assert.Null
        );
        Assert.All(
            [day.SelfConsumption, day.Electricity.Oem, Matching.Wmi(day, new()), Cover.Of(day, Balancing.Day).Supply],
            share => Assert.Equal(supplyShare, share)
        );
    }

    [Fact]
    public void No_figure_of_a_day_is_lost_in_the_totals()
    {
        string[] ofTheWholeRun = ["MonthlyPeakImportKw", "Plans", "FailedPlans"];
        var figures = typeof(Indicators)
            .GetProperties()
            .Where(each => each.CanWrite && each.PropertyType.IsPrimitive && !ofTheWholeRun.Contains(each.Name))
            .ToList();
        var day = new Indicators();
        figures.ForEach(figure => figure.SetValue(day, 3));

        Assert.All(figures, figure => Assert.Equal(figure.GetValue(day), figure.GetValue(Totals.Of([day]))));
    }

    private static PlantCycle Hour(
        double household,
        double pv = 0,
        double battery = 0,
        double storedKwh = 0,
        double roomC = 21
    ) =>
        new()
        {
            Zones = [new(roomC, roomC, 0)],
            HouseholdKw = household,
            Inverter = new(pv, 0, battery, 0.05 + (storedKwh / 8)),
        };

    private static Indicators Run(Site site, params PlantCycle[] hours)
    {
        var weather = new Weather(Day.Series(_ => 10)) { GhiWM2 = Day.Series(hour => 600 * Day.Light(hour)) };
        var load = new TimeSeries(Day.Start, Duration.FromHours(1), [.. hours.Select(hour => hour.HouseholdKw)]);
        var period = new Interval(Day.Start, Day.At(hours.Length));
        var conditions = new Conditions(site, new Recording(weather, null, new Usage(load, null)), period);
        var ledger = new Ledger(site, conditions, Duration.FromHours(1));
        Array.ForEach(hours, hour => ledger.Add(hour, Command.HandsOff));
        return ledger.Indicators;
    }
}
