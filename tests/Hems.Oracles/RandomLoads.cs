using Hems.Model.Loads;
using Hems.Mpc.Planning;
using NodaTime;

namespace Hems.Oracles;

/// <summary>Adds cars and appliances to a request, with wishes that may be overdue or out of reach.</summary>
internal sealed class RandomLoads(int seed) : Dice(seed)
{
    public PlanRequest AddTo(PlanRequest request)
    {
        for (var i = OneOf(1, 1, 2, 4); i > 0; i--)
        {
            request = Chance(0.6) ? WithCar(request, $"load{i}") : WithAppliance(request, $"load{i}");
        }

        return request;
    }

    private static PlanRequest With(PlanRequest request, ILoad load, LoadState state) =>
        request with
        {
            Site = request.Site with { Loads = [.. request.Site.Loads, load] },
            State = request.State with { Loads = request.State.Loads.With(load.Key, state) },
        };

    private PlanRequest WithCar(PlanRequest request, string name)
    {
        var now = request.State.Time;
        var (minKw, maxKw) = OneOf((1.4, 3.7), (1.4, 11), (4.2, 11), (4.2, 22), (11, 11));
        var car = new Car(name)
        {
            MinKw = minKw,
            MaxKw = maxKw,
            FromBattery = Chance(0.5),
        };
        var arrival = Chance(0.8) ? now : Later(now, 0, 20);
        var departures = Enumerable.Range(0, 8).Select(_ => Later(arrival, 0.1, 40)).Order();
        var state = new LoadState
        {
            Session = arrival == now ? new Session(name, Later(now, -5, 0)) : null,
            Soc = Chance(0.5) ? Between(0, 1) : null,
            MostKw = Chance(0.3) ? Between(0.5, maxKw) : null,
            Expected = Chance(0.7) ? new Visit(arrival, Decades(0.1, 80), [.. departures]) : null,
        };
        var by = Deadline.Once(Later(now, -1, 100));
        var target = OneOf<CarTarget?>(null, new(Between(0, 1), null, by, now), new(null, Decades(0.01, 200), by, now));
        var wish = new CarWish(OneOf(CarMode.Plan, CarMode.Plan, CarMode.Plan, CarMode.Solar, CarMode.Now), target);
        return With(request, car, state) with
        {
            Wishes = request.Wishes with { Cars = request.Wishes.Cars.With(name, wish) },
        };
    }

    private PlanRequest WithAppliance(PlanRequest request, string name)
    {
        var now = request.State.Time;
        var appliance = new Appliance(name, Decades(0.02, 50), Decades(5, 1440)) { IsInterruptible = Chance(0.5) };
        var daily = Deadline.Repeating(new LocalTime(Below(24), Below(60)), []);
        var wish = new RunWish(Later(now, -2, 0), OneOf(null, daily, Deadline.Once(Later(now, -1, 100))));
        var run = new Session(name, wish.Since) { CountsFor = wish.Since, CountedKwh = Between(0, appliance.RunKwh) };
        return With(request, appliance, new LoadState { Session = Chance(0.3) ? run : null }) with
        {
            Wishes = request.Wishes with { Runs = request.Wishes.Runs.With(name, wish) },
        };
    }

    private Instant Later(Instant time, double leastHours, double mostHours) =>
        time + Duration.FromHours(Between(leastHours, mostHours));
}
