using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Mpc.Planning;
using Hems.Oracles;
using NodaTime;

namespace Hems.Mpc.Tests;

public sealed class LoadPlanTests
{
    private static readonly Car Car = new("car");
    private static readonly Appliance Dishwasher = new("dishwasher", 1.1, 120);

    /// <summary>From midnight, with the cheapest hours at 3, 1 and 5 o'clock.</summary>
    private static readonly Setup Night = new()
    {
        Site = ExampleSites.FamilyHouse with { Battery = null, Grid = new() },
        Import = hour =>
            hour switch
            {
                3 => 0.10,
                1 => 0.15,
                5 => 0.16,
                4 => 0.20,
                _ => 0.30,
            },
    };

    [Fact]
    public void A_car_takes_its_energy_in_the_cheapest_hours_before_its_deadline()
    {
        var steps = Setup.Steps(Charging(Night, Car, kwh: 16.5, byHour: 7));

        Assert.Equal(11, steps.During(3, 4).Kwh(Of(Car)), 0.01);
        Assert.Equal(5.5, steps.During(1, 2).Kwh(Of(Car)), 0.01);
        Assert.Equal(16.5, steps.Kwh(step => step.LoadsKw), 0.01);
        Assert.All(steps, step => Assert.True(step.KwOf(Car) is 0 or > 4.19, $"{step.KwOf(Car)} kW"));
    }

    [Fact]
    public void A_deadline_out_of_reach_charges_at_once_and_says_when_it_can_be_met()
    {
        var request = Charging(Night, Car, kwh: 33, byHour: 1);
        var plan = new Planner().Plan(request);
        var outlook = Outlook(request, plan);

        Assert.Equal(33, plan.Steps.During(0, 3).Kwh(Of(Car)), 0.01);
        Assert.True(outlook.IsLate);
        Assert.Equal(3, (outlook.ReadyAt!.Value - Day.Start).TotalHours, 0.01);
    }

    [Fact]
    public void An_operators_limit_counts_in_the_time_by_which_a_deadline_can_be_met()
    {
        var limit = new GridSignal("l", SignalKind.ImportLimit, Day.Start, Day.At(2)) { LimitKw = 4.2 };
        var request = Charging(Night, Car, kwh: 19.4, byHour: 2.5) with { Signals = [limit] };

        // Two hours give 8.4 kWh, and the other 11 kWh take one more.
        Assert.Equal(3, (Outlook(request, null).ReadyAt!.Value - Day.Start).TotalHours, 0.01);
        Assert.False(Outlook(request with { Signals = [] }, null).IsLate);
    }

    [Fact]
    public void A_target_of_charge_becomes_energy_with_the_losses_of_charging()
    {
        var request = Charging(Night, Car, kwh: 0, byHour: 7, soc: (0.5, 0.8));
        var steps = Setup.Steps(request);

        Assert.Equal(0.3 * 60 / 0.9, steps.Kwh(Of(Car)), 0.01);
        Assert.Equal(0.8, steps[^1].Socs[Car.Name]!.Value, 0.001);
    }

    [Theory]
    [InlineData(false, 0.60, 0)]
    [InlineData(true, 0.60, 6)]
    [InlineData(true, 0.05, 0)]
    public void The_battery_feeds_a_car_only_where_that_is_allowed_and_pays(bool allowed, double price, double fedKwh)
    {
        var car = Car with { FromBattery = allowed, MinKw = 1.4, MaxKw = 3 };
        var site = ExampleSites.FamilyHouse with
        {
            Zones = [],
            HeatPump = Model.Heating.HeatPump.None,
            HotWater = null,
        };
        var setup = new Setup
        {
            Site = site,
            Soc = 1,
            Import = hour => hour < 3 ? price : 0.25,
        };

        var steps = Setup.Steps(Charging(setup, car, kwh: 6, byHour: 3));

        var beyondHouseKwh = steps.During(0, 3).Kwh(step => Math.Max(0, -step.BatteryKw - step.HouseholdKw));
        Assert.Equal(6, steps.During(0, 3).Kwh(Of(car)), 0.01);
        Assert.Equal(fedKwh, beyondHouseKwh, 0.1);
    }

    [Fact]
    public void In_solar_mode_a_car_never_buys()
    {
        var sunny = Night with
        {
            PvKw = hour =>
                hour is >= 10 and < 14 ? 8
                : hour is 9 ? 2
                : 0,
        };
        var request = Charging(sunny, Car, kwh: 30, byHour: 7, mode: CarMode.Solar);

        var charging = Setup.Steps(request).Where(step => step.KwOf(Car) > 0).ToList();

        Assert.InRange(charging.Kwh(Of(Car)), 25, 30.01);
        Assert.All(charging, step => Assert.True(step.GridKw < 0.01 && step.PvKw > 7));
    }

    [Fact]
    public void A_battery_that_may_feed_the_car_charges_for_a_visit_that_is_expected()
    {
        var car = Car with { FromBattery = true, MinKw = 1.4 };
        var site = ExampleSites.FamilyHouse with
        {
            Zones = [],
            HeatPump = Model.Heating.HeatPump.None,
            HotWater = null,
        };
        var request = new Setup
        {
            Site = site with { Loads = [car] },
            Import = hour => hour is >= 17 and < 21 ? 0.5 : 0.2,
        }.Request;
        var expected = new LoadState { Expected = new Visit(Day.At(17), 5, [Day.At(21)]) };
        double GivenKwh(PlanRequest each) => Setup.Steps(each).During(17, 21).Kwh(step => -step.BatteryKw);

        var prepared = request with
        {
            State = request.State with { Loads = request.State.Loads.With(car.Name, expected) },
        };

        Assert.Equal(5, GivenKwh(prepared) - GivenKwh(request), 0.1);
    }

    [Theory]
    [InlineData(false, 3, 4)]
    [InlineData(true, 1, 3)]
    public void An_appliance_runs_in_its_cheapest_hours_and_is_split_only_if_it_may_be(
        bool splits,
        int first,
        int second
    )
    {
        var load = Dishwasher with { IsInterruptible = splits };
        var wish = new RunWish(Day.Start, Deadline.Once(Day.At(7)));
        var request = (Night with { Site = Night.Site with { Loads = [load] } }).Request with
        {
            Wishes = new() { Runs = Wishes.None.Runs.With(load.Name, wish) },
        };

        var steps = Setup.Steps(request);

        Assert.Equal(1.1, steps.During(first, first + 1).Kwh(Of(load)), 0.01);
        Assert.Equal(1.1, steps.During(second, second + 1).Kwh(Of(load)), 0.01);
        Assert.Equal(2.2, steps.Kwh(Of(load)), 0.01);
    }

    [Fact]
    public void A_weekly_deadline_keeps_to_the_clock_across_its_change()
    {
        var (berlin, saturday) = (DateTimeZoneProviders.Tzdb["Europe/Berlin"], Instant.FromUtc(2024, 3, 30, 12, 0));

        var next = Deadline.Repeating(new LocalTime(7, 0), [IsoDayOfWeek.Monday]).After(saturday, berlin);

        Assert.Equal(Instant.FromUtc(2024, 4, 1, 5, 0), next);
    }

    [Fact]
    public void Random_sites_with_cars_and_appliances_all_have_a_verified_plan()
    {
        var planner = new Planner();
        var count = int.TryParse(Environment.GetEnvironmentVariable("HEMS_LOAD_PLANS"), out var asked) ? asked : 150;

        var failures = Enumerable
            .Range(0, count)
            .Select(seed => (seed, planner.Plan(RandomRequests.DrawWithLoads(seed)).Failure))
            .Where(each => each.Failure is not null);

        Assert.Equal("", string.Join('\n', failures));
    }

    private static Func<Step, double> Of(ILoad load) => step => step.KwOf(load);

    private static LoadOutlook Outlook(PlanRequest request, Plan? plan) =>
        LoadOutlook.Of(
            request.Site,
            Car,
            (Day.Start, request.State.Loads[Car.Name]!.Value),
            request.Wishes,
            request.Signals,
            plan
        )!;

    private static PlanRequest Charging(
        Setup setup,
        Car car,
        double kwh,
        double byHour,
        (double Now, double Target)? soc = null,
        CarMode mode = CarMode.Plan
    )
    {
        var request = (setup with { Site = setup.Site with { Loads = [car] } }).Request;
        var state = new LoadState { Session = new(car.Name, Day.Start), Soc = soc?.Now };
        var target = new CarTarget(soc?.Target, soc is null ? kwh : null, Deadline.Once(Day.At(byHour)), Day.Start);
        return request with
        {
            State = request.State with { Loads = request.State.Loads.With(car.Name, state) },
            Wishes = new() { Cars = Wishes.None.Cars.With(car.Name, new(mode, target)) },
        };
    }
}
