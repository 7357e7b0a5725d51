using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Simulation.Loads;

/// <param name="EachKw">By the loads' names.</param>
/// <param name="ShortfallKwh">What cars that have just left lack, of what they could have taken in their stay.</param>
internal readonly record struct LoadsCycle(double Kw, double CarsKw, AssetValues<double> EachKw, double ShortfallKwh)
{
    public AssetValues<bool> Connected { get; init; }
}

/// <summary>The plant's cars and appliances. Their meters are exact, and no car tells its charge.</summary>
internal sealed class SimulatedLoads(Scenario scenario)
{
    private readonly Charger[] chargers =
    [
        .. scenario.Site.Cars.Select(car => new Charger(car, new(scenario.StaysOf(car)))),
    ];

    private LoadsCycle last;

    public Readings Read(Readings readings)
    {
        foreach (var load in scenario.Site.Loads)
        {
            readings = readings with { AssetsKw = readings.AssetsKw.With(load.Key, last.EachKw[load.Key] ?? 0) };
        }

        foreach (var charger in chargers)
        {
            readings = readings with
            {
                Connected = readings.Connected.With(charger.Car.Name, charger.Has(readings.Time)),
            };
        }

        return readings;
    }

    /// <summary>Without a command, a car charges at once, and an appliance is off.</summary>
    public LoadsCycle Advance(Command command, Instant now, Duration cycle)
    {
        last = default;
        foreach (var charger in chargers)
        {
            var connected = last.Connected.With(charger.Car.Name, charger.Has(now));
            var (kw, shortKwh) = charger.Advance(command.AssetsKw[charger.Car.Name] ?? charger.Car.MaxKw, now, cycle);
            last = new(
                last.Kw + kw,
                last.CarsKw + kw,
                last.EachKw.Plus(charger.Car.Name, kw),
                last.ShortfallKwh + shortKwh
            )
            {
                Connected = connected,
            };
        }

        for (var i = chargers.Length; i < scenario.Site.Loads.Count; i++)
        {
            var load = scenario.Site.Loads[i];
            var kw = command.AssetsKw[load.Key] > 0 ? load.MaxKw : 0;
            last = last with { Kw = last.Kw + kw, EachKw = last.EachKw.Plus(load.Key, kw) };
        }

        return last;
    }

    private sealed class Charger(Car car, Queue<Stay> stays)
    {
        private static readonly Duration FallsAsleep = Duration.FromHours(1);

        private double takenKwh;
        private double possibleKwh;
        private double offeredBeforeKw;
        private Duration waited;

        public Car Car => car;

        public bool Has(Instant now)
        {
            // Only a stay that no cycle has seen can still be there after its end.
            while (stays.TryPeek(out var over) && over.Depart <= now)
            {
                stays.Dequeue();
            }

            return stays.TryPeek(out var stay) && stay.Arrive <= now;
        }

        public (double Kw, double ShortfallKwh) Advance(double offeredKw, Instant now, Duration cycle)
        {
            if (!Has(now))
            {
                offeredBeforeKw = 0;
                return (0, 0);
            }

            var stay = stays.Peek();
            var hours = Duration.Min(cycle, stay.Depart - now).TotalHours;
            var kwh = Math.Min(DrawKw(stay, offeredKw, cycle) * hours, stay.Kwh - takenKwh);
            takenKwh += kwh;
            possibleKwh += Math.Min(car.MaxKw, stay.MostKw) * hours;
            var shortKwh = 0.0;
            if (stay.Depart <= now + cycle)
            {
                shortKwh = Math.Max(0, Math.Min(stay.Kwh, possibleKwh) - takenKwh);
                stays.Dequeue();
                takenKwh = possibleKwh = offeredBeforeKw = 0;
                waited = Duration.Zero;
            }

            return (kwh / cycle.TotalHours, shortKwh);
        }

        /// <summary>Where the phases change without a pause, the charger makes one of its own.</summary>
        private double DrawKw(Stay stay, double offeredKw, Duration cycle)
        {
            offeredKw = offeredKw < car.MinKw - 1e-6 ? 0 : offeredKw;
            var phases = car.PhasesAt(offeredKw);
            var switches = offeredBeforeKw > 0 && phases != car.PhasesAt(offeredBeforeKw);
            var isAsleep = stay.Sleeps && waited >= FallsAsleep;
            waited = (offeredKw > 0, offeredBeforeKw > 0) switch
            {
                (false, true) => Duration.Zero,
                (false, false) => waited + cycle,
                _ => isAsleep ? waited : Duration.Zero,
            };
            offeredBeforeKw = offeredKw;
            var share = switches ? Math.Max(0, 1 - (Duration.FromMinutes(1) / cycle)) : 1;
            return isAsleep ? 0 : share * Math.Min(Math.Min(offeredKw, car.RangeKw(phases).Most), stay.MostKw);
        }
    }
}
