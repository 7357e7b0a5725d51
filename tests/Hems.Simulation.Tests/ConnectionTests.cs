using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Model.Series;
using Hems.Simulation.Controllers;
using Hems.Simulation.Plants;
using NodaTime;

namespace Hems.Simulation.Tests;

/// <summary>
/// The electricity of a frosty night in cycles of two seconds, as the service has them. The heating is the detailed
/// plant's, by minutes. Cars follow an offer after six seconds, and their chargers report late.
/// </summary>
public sealed class ConnectionTests
{
    private const double LimitKw = 11;
    private const int CycleSeconds = 2;
    private const int PerMinute = 60 / CycleSeconds;

    [Theory]
    [InlineData(HeatPumpControl.Power, false, 10, 1.0)]
    [InlineData(HeatPumpControl.Power, true, 60, 1.04)]
    [InlineData(HeatPumpControl.SgReady, false, 30, 1.0)]
    public void Heat_pump_battery_and_two_cars_never_pass_it_for_over_ten_seconds(
        HeatPumpControl control,
        bool atOnce,
        int reportSeconds,
        double voltage
    )
    {
        LaggingCar[] cars = [new(new("car") { MinKw = 1.4 }, 25, voltage), new(new("van"), 20, voltage)];
        var scenario = Frost(control, cars);
        var conditions = new Conditions(scenario.Site, scenario.Recording, scenario.Period);
        var heating = ClosedLoop.PlantOf(
            scenario with
            {
                Site = scenario.Site with { Loads = [], Battery = null },
            },
            conditions
        );
        var hems = new MpcController(scenario.Site, conditions)
        {
            Wishes = Wished(cars, atOnce ? CarMode.Now : CarMode.Plan),
        };
        var (inverter, random) = (new Inverter(scenario.Site), new Random(reportSeconds));
        var (thermal, battery) = (heating.Read(), default(InverterCycle));
        var (householdKw, pumpKw, gridKw, overSeconds, longestSeconds, storedKwh) = (0.3, 0.0, 0.0, 0, 0, 0.0);

        for (var cycle = 0; cycle < 12 * 60 * PerMinute; cycle++)
        {
            var readings = thermal with
            {
                Time = Day.Start + Duration.FromSeconds(cycle * CycleSeconds),
                HouseholdKw = null,
                HeatPumpKw = pumpKw,
                BatteryKw = battery.BatteryKw,
                GridKw = gridKw,
            };
            readings = cars.Aggregate(readings, (all, car) => car.Read(all, cycle * CycleSeconds % reportSeconds == 0));
            var command = hems.Decide(inverter.Read(readings, battery, kw => kw, soc => soc));
            if (cycle % PerMinute == 0)
            {
                pumpKw = heating.Advance(command).HeatPumpKw;
                thermal = heating.Read();
            }

            // An oven, a kettle or both come on about every five minutes.
            householdKw = random.Next(5 * PerMinute) > 0 ? householdKw : 0.3 + (2.2 * Math.Max(0, random.Next(-2, 3)));
            var loadKw = householdKw + pumpKw + cars.Sum(car => car.Advance(command));
            battery = inverter.Advance(command, 0, loadKw, CycleSeconds / 3600.0);
            gridKw = loadKw + battery.BatteryKw;
            storedKwh += Math.Max(0, battery.BatteryKw) * CycleSeconds / 3600;

            // Two contacts cannot turn down a backup heater, so it may pass the limit together with the oven.
            var allowedKw = control == HeatPumpControl.SgReady ? Math.Max(LimitKw, householdKw + pumpKw) : LimitKw;
            overSeconds = gridKw > allowedKw + 0.02 ? overSeconds + CycleSeconds : 0;
            longestSeconds = Math.Max(longestSeconds, overSeconds);
        }

        Assert.InRange(longestSeconds, CycleSeconds, 10);
        Assert.All(cars, car => Assert.Equal(0, car.LeftKwh, 0.5));
        Assert.All(cars, car => Assert.InRange(car.Starts, 1, 25));
        Assert.True(storedKwh > 1, $"The battery took {storedKwh} kWh.");
    }

    [Fact]
    public void Without_a_meter_two_cars_still_share_it()
    {
        LaggingCar[] cars = [new(new("car"), 25, 1), new(new("van"), 20, 1)];
        var site = Frost(HeatPumpControl.Power, cars).Site;
        var pilot = new Mpc.Pilot(site);

        pilot.Observe(cars.Aggregate(new Readings(Day.Start), (all, car) => car.Read(all, true)), null);
        var command = pilot.Decide(null, Wished(cars, CarMode.Now), []).Command;

        Assert.InRange(cars.Sum(car => command.AssetsKw[car.Car.Name] ?? 11), 9, LimitKw - 1.5);
    }

    [Fact]
    public void A_car_that_reports_late_goes_on_at_the_least_power_of_an_operators_limit()
    {
        var car = new LaggingCar(new("car"), 50, 1);
        var site = Frost(HeatPumpControl.Power, [car]).Site with
        {
            Zones = [],
            HeatPump = HeatPump.None,
            Battery = null,
        };
        var (pilot, wishes) = (new Mpc.Pilot(site), Wished([car], CarMode.Now));
        var limit = new GridSignal("l", SignalKind.ImportLimit, Day.At(0.1), Day.At(1)) { LimitKw = 4.2 };
        var kw = 0.0;

        for (var second = 0; second < 600; second += CycleSeconds)
        {
            var readings = new Readings(Day.Start + Duration.FromSeconds(second)) { HeatPumpKw = 0, GridKw = 0.4 + kw };
            pilot.Observe(car.Read(readings, second % 60 == 0), null);
            kw = car.Advance(pilot.Decide(null, wishes, [limit]).Command);
        }

        Assert.Equal((4.2, 1), (kw, car.Starts));
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(null, 4.2)]
    public void A_charger_whose_plug_reading_has_died_offers_the_least_power(bool? connected, double expectedKw)
    {
        var site = Frost(HeatPumpControl.Power, [new(new("car"), 0, 1)]).Site;
        var pilot = new Mpc.Pilot(site);
        double? kw = null;

        for (var minute = 0; minute < 6; minute++)
        {
            var readings = new Readings(Day.Start + Duration.FromMinutes(minute));
            pilot.Observe(readings with { Connected = readings.Connected.With("car", minute == 0 ? false : connected) }, null);
            kw = pilot.Decide(null, Wishes.None, []).Command.AssetsKw["car"];
        }

        Assert.Equal(expectedKw, kw);
    }

    private static Wishes Wished(LaggingCar[] cars, CarMode mode) =>
        cars.Aggregate(
            Wishes.None,
            (wishes, each) =>
                wishes with
                {
                    Cars = wishes.Cars.With(
                        each.Car.Name,
                        new(mode, new(null, each.LeftKwh, Deadline.Once(Day.At(11)), Day.Start))
                    ),
                }
        );

    private static Scenario Frost(HeatPumpControl control, LaggingCar[] cars)
    {
        var march = Scenarios.March(days: 1);
        return march with
        {
            Site = march.Site with
            {
                Pv = [],
                HeatPump = march.Site.HeatPump with { Control = control },
                Grid = new() { MaxImportKw = LimitKw },
                Loads = [.. cars.Select(each => each.Car)],
            },
            Recording = march.Recording with
            {
                Weather = new Weather(Day.Series(_ => -6, 20)) { GhiWM2 = Day.Series(_ => 0, 20) },
            },
        };
    }

    /// <param name="voltage">As a share of 230 V. A charger is told a current, so its power grows with that.</param>
    private sealed class LaggingCar(Car car, double kwh, double voltage)
    {
        private readonly Queue<double> offers = new([0, 0, 0]);
        private double kw;
        private double reportedKw;

        public Car Car => car;

        public double LeftKwh { get; private set; } = kwh;

        public int Starts { get; private set; }

        public Readings Read(Readings readings, bool reports) =>
            readings with
            {
                AssetsKw = readings.AssetsKw.With(car.Name, reportedKw = reports ? kw : reportedKw),
                Connected = readings.Connected.With(car.Name, true),
            };

        public double Advance(Command command)
        {
            offers.Enqueue(command.AssetsKw[car.Name]!.Value);
            var offeredKw = offers.Dequeue();
            Starts += kw == 0 && offeredKw > 0 && LeftKwh > 0 ? 1 : 0;
            kw = LeftKwh > 0 ? offeredKw * voltage : 0;
            LeftKwh -= kw * CycleSeconds / 3600;
            return kw;
        }
    }
}
