using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Model.Series;
using Hems.Simulation.Loads;
using Hems.Simulation.Results;
using NodaTime;

namespace Hems.Simulation.Tests;

public sealed class LoadLoopTests
{
    private static readonly Car Car = new("car") { MinKw = 1.4 };
    private static readonly Stay Night = new(Car.Name, Day.At(16.5), Day.At(31), 20);

    /// <summary>Without heating and battery, so that all else is known. Power is dear from 16 to 21 h.</summary>
    private static Scenario Bare(int days, params ILoad[] loads)
    {
        var march = Scenarios.March(days);
        var site = march.Site with
        {
            Zones = [],
            HeatPump = HeatPump.None,
            HotWater = null,
            Battery = null,
            Loads = loads,
        };
        return march with { Site = site, Stays = [], Forecast = ForecastKind.Perfect };
    }

    [Theory]
    [InlineData(ControllerKind.HeatingCurve, 0.30)]
    [InlineData(ControllerKind.PvSurplus, 0.06)]
    [InlineData(ControllerKind.Mpc, 0.06)]
    public void A_car_costs_what_the_hours_of_its_controller_cost(ControllerKind controller, double spot)
    {
        var empty = Bare(2, Car) with { Controller = controller, TellsDepartures = true };
        empty = empty with { Site = empty.Site with { Pv = [] } };

        var run = ClosedLoop.Run(empty with { Stays = [Night] });

        // Hems takes half a kilowatt-hour at once, to see how fast the car is.
        Assert.Equal((20, 0), (Math.Round(run.CarKwh, 6), Math.Round(run.CarShortfallKwh, 6)));
        Assert.Equal(20 * (spot + 0.15) * 1.19, run.Bill - ClosedLoop.Run(empty).Bill, 0.2);
    }

    [Theory]
    [InlineData(3.7, false)]
    [InlineData(11, true)]
    public void A_car_that_is_slow_or_asleep_is_ready_in_time(double mostKw, bool sleeps)
    {
        var scenario = Bare(2, Car) with
        {
            Stays = [Night with { MostKw = mostKw, Sleeps = sleeps }],
            TellsDepartures = true,
        };
        scenario = scenario with
        {
            Recording = scenario.Recording with
            {
                Prices = new SpotPrices(Day.Series(hour => hour is 5 or 6 ? 10 : 200, 20)),
            },
        };

        Assert.Equal(20, ClosedLoop.Run(scenario).CarKwh, 1e-6);
    }

    [Fact]
    public void Without_targets_a_car_is_charged_at_once_until_its_habits_are_known_and_then_at_night()
    {
        var stays = Enumerable
            .Range(0, 14)
            .Select(day => new Stay(Car.Name, Day.At((24 * day) + 17), Day.At((24 * day) + 30), 10));
        var scenario = Bare(15, Car) with { Stays = [.. stays] };
        var trace = new List<TraceStep>();

        var run = ClosedLoop.Run(scenario, trace.Add);

        double DearKwh(int day) => trace.Skip((96 * day) + 64).Take(20).Sum(each => each.Step.LoadsKw / 4);
        Assert.Equal(0, run.CarShortfallKwh, 1e-6);
        Assert.Equal(10, DearKwh(0), 1e-6);
        Assert.InRange(Enumerable.Range(9, 5).Count(day => DearKwh(day) == 0), 3, 5);
    }

    [Fact]
    public void In_solar_mode_it_follows_the_real_sun_on_one_and_three_phases_with_pauses()
    {
        var scenario = Bare(1, Car) with
        {
            Stays = [new(Car.Name, Day.At(4), Day.At(22), 200)],
            Forecast = ForecastKind.Realistic,
        };
        scenario = scenario with { Site = scenario.Site with { Pv = [scenario.Site.Pv[0] with { PeakKw = 25 }] } };
        var wishes = new Wishes { Cars = Wishes.None.Cars.With(Car.Name, new(CarMode.Solar, null)) };
        var conditions = new Forecast.Conditions(scenario.Site, scenario.Recording, scenario.Period);
        var plant = ClosedLoop.PlantOf(scenario, conditions);
        var hems = new Controllers.MpcController(scenario.Site, ClosedLoop.ForecasterOf(scenario, conditions))
        {
            Wishes = wishes,
        };

        var minutes = Enumerable
            .Range(0, 1440)
            .Select(_ => hems.Decide(plant.Read()))
            .Select(command => (Kw: command.AssetsKw[Car.Name]!.Value, Flows: plant.Advance(command)))
            .ToList();

        var usableKwh =
            minutes.Select(each => each.Flows.Loads.Kw - each.Flows.GridKw).Sum(kw => kw < 1.4 ? 0 : Math.Min(11, kw))
            / 60;
        Assert.InRange(minutes.Sum(each => each.Flows.Loads.Kw) / 60 / usableKwh, 0.93, 1.03);
        Assert.InRange(
            minutes.Sum(each => Math.Clamp(each.Flows.GridKw, 0, each.Flows.Loads.Kw)) / 60,
            0,
            0.03 * usableKwh
        );
        Assert.Equal([1, 3], minutes.Where(each => each.Kw > 0).Select(each => Car.PhasesAt(each.Kw)).Distinct());
        Assert.All(
            minutes.Zip(minutes.Skip(1)).Where(pair => pair.First.Kw > 0 && pair.Second.Kw > 0),
            pair => Assert.Equal(Car.PhasesAt(pair.First.Kw), Car.PhasesAt(pair.Second.Kw))
        );
    }

    [Theory]
    [InlineData(ControllerKind.Mpc, 21)]
    [InlineData(ControllerKind.HeatingCurve, 17)]
    public void A_dishwasher_runs_once_and_without_a_break(ControllerKind controller, double earliestHour)
    {
        var load = new Appliance("dishwasher", 1.1, 100);
        var wish = new RunWish(Day.At(17), Deadline.Once(Day.At(30)));
        var scenario = Bare(3, load) with
        {
            Controller = controller,
            Wishes = [new(wish.Since, wishes => wishes with { Runs = wishes.Runs.With(load.Name, wish) })],
        };

        var on = scenario.Trace().Select(each => each.Step).Where(step => step.KwOf(load) > 0).ToList();

        Assert.Equal(1.1 * 100 / 60, on.Sum(step => step.LoadsKw * step.Hours), 1e-6);
        Assert.InRange(on[0].Time, Day.At(earliestHour), Day.At(28));
        Assert.Equal(Duration.FromMinutes(105), on[^1].End - on[0].Time);
    }

    [Fact]
    public void A_pool_pump_runs_once_before_each_turn_of_its_deadline_and_in_the_sun()
    {
        var load = new Appliance("pool", 0.6, 180) { IsInterruptible = true };
        var wish = new RunWish(Day.Start, Deadline.Repeating(new LocalTime(23, 0), []));
        var scenario = Bare(3, load) with
        {
            Wishes = [new(wish.Since, wishes => wishes with { Runs = wishes.Runs.With(load.Name, wish) })],
        };

        var steps = scenario.Trace().ConvertAll(each => each.Step);

        Assert.All(steps.Chunk(96), day => Assert.Equal(1.8, day.Sum(step => step.LoadsKw * step.Hours), 0.02));
        Assert.All(steps.Where(step => step.LoadsKw > 0), step => Assert.True(step.GridKw < 0));
    }

    [Theory]
    [InlineData(HeatPumpControl.Power)]
    [InlineData(HeatPumpControl.SgReady)]
    public void Under_a_limit_in_frost_two_cars_take_nothing_that_the_rooms_need(HeatPumpControl control)
    {
        var march = Scenarios.March(days: 3);
        var second = new Car("van");
        var frost = march with
        {
            Site = march.Site with
            {
                Pv = [],
                HeatPump = march.Site.HeatPump with { Control = control },
                Loads = [Car, second],
            },
            Recording = march.Recording with
            {
                Weather = new Weather(Day.Series(_ => -9, 20)) { GhiWM2 = Day.Series(_ => 0, 20) },
            },
            CurveLevelK = 0.5,
            Stays = [],
            TellsDepartures = true,
            Signals =
            [
                new(
                    Day.At(40),
                    "l",
                    new GridSignal("l", SignalKind.ImportLimit, Day.At(40), Day.At(56)) { LimitKw = 7.56 }
                ),
            ],
        };

        var alone = ClosedLoop.Run(frost);
        var shared = ClosedLoop.Run(
            frost with
            {
                Stays = [new(Car.Name, Day.At(40), Day.At(55), 60), new(second.Name, Day.At(41), Day.At(55), 60)],
            }
        );

        Assert.InRange(shared.ColdKh, 0, alone.ColdKh + 0.2);
        Assert.InRange(shared.HotWaterShortfallKwh, 0, alone.HotWaterShortfallKwh + 0.01);
        Assert.InRange(shared.SignalExcessKwh, 0, 0.5);

        // At full output the heat pump takes about 4 of the 7.56 kW.
        Assert.InRange(shared.CarKwh, 15 * 3.5, 15 * 7.56);
    }

    [Fact]
    public void A_recorded_year_is_laid_over_another_by_weekday_and_clock()
    {
        var berlin = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
        Instant At(LocalDate date, int hour) => date.At(new(hour, 0)).InZoneStrictly(berlin).ToInstant();
        var tuesdays = Enumerable.Range(0, 51).Select(week => new LocalDate(2019, 1, 8).PlusWeeks(week));
        var year = new Interval(At(new(2024, 1, 1), 0), At(new(2025, 1, 1), 0));

        var laid = Stay.LaidOver(
                [.. tuesdays.Select(day => new Stay("car", At(day, 18), At(day, 22), day.Month))],
                year,
                berlin
            )
            .Where(stay => year.Contains(stay.Arrive))
            .Select(stay => (Local: stay.Arrive.InZone(berlin), stay.Kwh))
            .ToList();

        Assert.InRange(laid.Count, 51, 53);
        Assert.All(laid, each => Assert.Equal((IsoDayOfWeek.Tuesday, 18), (each.Local.DayOfWeek, each.Local.Hour)));
        Assert.All(laid, each => Assert.InRange((each.Kwh - each.Local.Month + 13) % 12, 0, 2));
    }
}
