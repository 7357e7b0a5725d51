using Hems.Drivers.Profiles;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Drivers;

/// <param name="Amps">On each phase. 0 is a pause.</param>
/// <param name="SwitchTo">The phases to set now. It comes only with a pause that has taken effect.</param>
internal readonly record struct ChargerOrder(double Amps, int? SwitchTo = null);

/// <summary>Turns a car's power into a current and phases, for any charger. Phases never change under load.</summary>
internal sealed class ChargerOrders(Car car)
{
    /// <summary>Below this, a car only feeds its own electronics.</summary>
    private const double IdleKw = 0.3;

    /// <summary>IEC 61851 gives a car 6 s to stop, and a meter needs some more to show it.</summary>
    private static readonly Duration StopTime = Duration.FromSeconds(15);

    private static readonly Duration StopTimeWithoutMeter = Duration.FromMinutes(1);

    /// <summary>Some chargers switch only once in five minutes.</summary>
    private static readonly Duration SwitchPatience = Duration.FromMinutes(6);

    private ChargerOrder? latest;
    private double? takenAmps;
    private Instant? pausedSince;
    private Instant? misfitSince;

    public Car Car => car;

    /// <summary>Without it, the least current takes the place of a pause.</summary>
    public bool CanPause { get; set; }

    public bool CanSwitch { get; set; }

    /// <summary>As the charger is set. Null while that is not known.</summary>
    public int? Phases { get; set; }

    /// <summary>Why the last order has fallen short of its power for a long time.</summary>
    public string? Trouble { get; private set; }

    /// <summary>The last order may be for less than the charger has taken before, so nothing should hold it up.</summary>
    public bool Lowers => !(latest?.Amps >= takenAmps);

    /// <summary>The last order has not been taken, or is a step on the way to other phases.</summary>
    public bool IsUnderWay => misfitSince is not null || latest?.Amps != takenAmps;

    private Car Usable => CanSwitch && CanPause ? car : car.OnFixedPhases();

    public bool NeedsSwitch(double? kw) =>
        kw is { } known && Usable.SwitchesPhases && AmpsAt(known) > 0 && car.PhasesAt(known) != Phases;

    /// <param name="kw">Null releases the charger.</param>
    /// <param name="measuredKw">What the car takes, if that is known.</param>
    public ChargerOrder? Next(double? kw, double? measuredKw, Instant now)
    {
        misfitSince = NeedsSwitch(kw) ? misfitSince ?? now : null;
        var isOverdue = now - misfitSince >= SwitchPatience;
        Trouble = isOverdue
            ? $"it does not switch its phases. If it cannot, set min_kw of {car.Name} to {car.OnFixedPhases().MinKw}"
            : null;
        latest = kw is { } known ? OrderFor(known, measuredKw, now, isOverdue) : null;
        pausedSince = latest?.Amps == 0 ? pausedSince : null;
        takenAmps = latest is null ? null : takenAmps;
        return latest;
    }

    /// <summary>The charger has taken all of the last order.</summary>
    public void Confirm(Instant now)
    {
        takenAmps = latest?.Amps;
        pausedSince = takenAmps == 0 ? pausedSince ?? now : null;
        Phases = latest?.SwitchTo ?? Phases;
    }

    /// <summary>The charger may have dropped what it had taken.</summary>
    public void Doubt()
    {
        pausedSince = null;
        takenAmps = null;
    }

    /// <summary>Where writes must take turns, a lower current goes first, and otherwise the failsafe.</summary>
    public List<(Intent Intent, double Value)> IntentsOf(ChargerOrder order)
    {
        List<(Intent, double)> intents = [(order.Amps > 0 ? Intent.CarCharge : Intent.CarPause, order.Amps)];
        intents.Insert(Lowers ? 1 : 0, (Intent.CarFailsafe, car.SafeAmps));
        if (order.SwitchTo is { } phases)
        {
            intents.Add((phases == 1 ? Intent.CarOnePhase : Intent.CarThreePhases, phases));
        }

        return intents;
    }

    private ChargerOrder OrderFor(double kw, double? measuredKw, Instant now, bool isOverdue)
    {
        var amps = AmpsAt(kw);
        if (amps == 0)
        {
            return new(CanPause ? 0 : Car.LeastAmps);
        }

        // A charger that is stuck on one phase gives a third of the power, which is better than none.
        if (misfitSince is null || (isOverdue && Phases == 1))
        {
            return new(amps);
        }

        var hasStopped = measuredKw is { } known
            ? known < IdleKw && now - pausedSince >= StopTime
            : now - pausedSince >= StopTimeWithoutMeter;
        return new(0, hasStopped ? car.PhasesAt(kw) : null);
    }

    /// <summary>A power that the least current would pass gets none.</summary>
    private double AmpsAt(double kw)
    {
        var usable = Usable;
        var leastKw = Math.Min(usable.MinKw, Car.LeastAmps * usable.PhasesAt(kw) * Car.KwPerAmp);
        return kw < leastKw - 1e-6 ? 0 : usable.AmpsAt(kw);
    }
}
