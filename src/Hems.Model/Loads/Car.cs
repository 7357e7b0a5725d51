using Hems.Model.Control;
using NodaTime;

namespace Hems.Model.Loads;

internal enum CarMode
{
    Plan,
    Solar,
    Now,
    Off,
}

/// <summary>A charge to reach, or else an energy to take in each stay.</summary>
/// <param name="Since">When it was set. Energy counts from then, or from plugging in.</param>
internal sealed record CarTarget(double? Soc, double? EnergyKwh, Deadline By, Instant Since);

internal readonly record struct CarWish(CarMode Mode, CarTarget? Target);

/// <summary>An electric car with its charger.</summary>
internal sealed record Car(string Name) : ILoad
{
    /// <summary>IEC 61851 knows no current between 0 and this.</summary>
    public const double LeastAmps = 6;

    /// <summary>At 230 V.</summary>
    public const double KwPerAmp = 0.23;

    /// <summary>32 A on one phase. A charger with more has three.</summary>
    public const double MostOnOnePhaseKw = 7.4;

    /// <summary>From the charger into the car's battery.</summary>
    public const double Efficiency = 0.9;

    /// <summary>A least power from here on is that of three phases.</summary>
    private const double LeastOnThreePhasesKw = 4;

    /// <summary>A car that has not shown that it is full is given at least this.</summary>
    private const double TopUpKwh = 0.5;

    /// <summary>A target that was missed is worked off for this long, before its next turn counts.</summary>
    private static readonly Duration Overdue = Duration.FromHours(12);

    public string? GivenLabel { get; init; }

    public double CapacityKwh { get; init; } = 60;

    public double MaxKw { get; init; } = 11;

    public double MinKw { get; init; } = 4.2;

    /// <summary>The current for a charger that no longer hears from Hems.</summary>
    public double SafeAmps { get; init; } = LeastAmps;

    public bool FromBattery { get; init; }

    /// <summary>For simulations without recorded stays.</summary>
    public double AnnualKwh { get; init; } = 2500;

    public string? Device { get; init; }

    /// <summary>Nothing can make it wait, so plans count on its charging at once, whatever is wished.</summary>
    public bool CannotPause { get; init; }

    public string PowerName => $"{Name}.power_kw";

    public string? SocName => $"{Name}.soc";

    public string? ConnectedName => $"{Name}.connected";

    public bool IsControllable => true;

    /// <summary>Its least power is on one phase, and its most on three.</summary>
    public bool SwitchesPhases => MinKw < LeastOnThreePhasesKw && MaxKw > MostOnOnePhaseKw;

    /// <summary>The same car at a charger that cannot switch.</summary>
    public Car OnFixedPhases() => SwitchesPhases ? this with { MinKw = RangeKw(3).Least } : this;

    public int PhasesAt(double kw) =>
        (SwitchesPhases ? kw >= RangeKw(3).Least - 1e-9 : MinKw >= LeastOnThreePhasesKw) ? 3 : 1;

    /// <summary>On each phase. The most power is that of a whole current: 11 kW stands for 16 A.</summary>
    public double AmpsAt(double kw)
    {
        var phases = PhasesAt(kw);
        var amps = Math.Min(kw, MaxKw) / (phases * KwPerAmp);
        var mostAmps = Math.Round(MaxKw / (PhasesAt(MaxKw) * KwPerAmp));
        return kw <= 0
            ? 0
            : Math.Max(LeastAmps, kw >= RangeKw(phases).Most ? Math.Min(mostAmps, Math.Round(amps)) : amps);
    }

    /// <summary>The power says the phases, so the range of one phase ends below that of three.</summary>
    public (double Least, double Most) RangeKw(int phases) =>
        (SwitchesPhases, phases) switch
        {
            (false, _) => (MinKw, MaxKw),
            (_, 1) => (MinKw, Math.Max(MinKw, Math.Min(MaxKw / 3, (3 * MinKw) - 0.1))),
            _ => (Math.Min(Math.Round(3 * MinKw, 6), MaxKw), MaxKw),
        };

    public Need? NeedAt(Instant now, LoadState state, Wishes wishes, DateTimeZone zone)
    {
        var wish = CannotPause ? new CarWish(CarMode.Now, null) : wishes.Cars[Name] ?? default;
        var mostKw = Math.Clamp(state.MostKw ?? MaxKw, 1, MaxKw);
        if (wish.Mode == CarMode.Off || state.IsFull)
        {
            return null;
        }

        var visit = state.Expected;
        if (state.Session is not { } stay)
        {
            return visit is null || wish.Mode == CarMode.Solar
                ? null
                : ByHabit(
                    new(wish.Mode == CarMode.Now ? Haste.AtOnce : Haste.Planned, visit.Arrival, visit.Kwh, mostKw)
                );
        }

        var toFullKwh = KwhTo(1, state) ?? visit?.Kwh ?? (CapacityKwh / 2) - stay.Kwh;
        var toFull = new Need(Haste.AtOnce, now, Math.Max(TopUpKwh, toFullKwh), mostKw);
        if (wish.Mode != CarMode.Plan)
        {
            return wish.Mode == CarMode.Solar ? toFull with { Haste = Haste.Surplus } : toFull;
        }

        if (wish.Target is not { } target || DeadlineOf(target, stay, now, zone) is not { } by)
        {
            return visit is null ? toFull : ByHabit(toFull with { Haste = Haste.Planned });
        }

        // Where the charge is unknown, the car may have come empty.
        var kwh = target.Soc is { } soc
            ? KwhTo(soc, state) ?? (soc * CapacityKwh / Efficiency) - stay.Kwh
            : target.EnergyKwh - (stay.CountsFor == target.Since ? stay.CountedKwh : 0) ?? 0;
        kwh = state.Soc is null ? kwh : Math.Min(kwh, toFull.Kwh);
        var toTarget = new Need(by <= now ? Haste.AtOnce : Haste.Planned, now, kwh, mostKw)
        {
            By = by,
            IsUpperBound = target.Soc is not null && state.Soc is null,
        };
        return kwh <= 1e-6 ? null : toTarget;

        Need ByHabit(Need need) => need with { By = visit!.UsualDeparture, Departures = visit.Departures };
    }

    public double? SocAfter(double? soc, double kwh) =>
        soc is { } from ? Math.Min(1, from + (kwh * Efficiency / CapacityKwh)) : null;

    private static Instant? DeadlineOf(CarTarget target, Session stay, Instant now, DateTimeZone zone)
    {
        var from = Instant.Max(target.Since, stay.Start);
        return target.By.After(target.By.At is null ? Instant.Max(from, now - Overdue) : from, zone);
    }

    private double? KwhTo(double soc, LoadState state) => (soc - state.Soc) * CapacityKwh / Efficiency;
}
