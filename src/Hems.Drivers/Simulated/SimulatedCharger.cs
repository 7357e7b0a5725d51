using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Drivers.Simulated;

/// <summary>The service's own driver, writing to a charger in memory.</summary>
internal sealed class SimulatedCharger
{
    /// <summary>The service comes back this soon to a charger that has not taken all of an order.</summary>
    private static readonly Duration Retry = Duration.FromSeconds(2);

    /// <summary>A longer wait ends in one of the plant's later cycles.</summary>
    private static readonly Duration LongestWait = Duration.FromMinutes(1);

    private readonly MemoryPoints points;
    private readonly Device driver;
    private readonly IntentDecoder decoder;
    private Instant? lastCycle;
    private int phases;

    public SimulatedCharger(DeviceSettings settings)
    {
        Car = settings.Profile.SwitchesPhases() ? settings.Car! : settings.Car!.OnFixedPhases();
        phases = Car.PhasesAt(Car.MaxKw);
        points = MemoryPoints.Of(settings, new OwnersValues(settings.Profile, default, new Ratings()));
        points.Values[ChargerProfiles.Phases] = phases;
        driver = settings.Open(default, points, memory: null);
        decoder = new IntentDecoder(settings.Profile, points);

        // From here on the driver sees the values as they change. Nothing in memory waits.
        driver.ReadAsync(CancellationToken.None).GetAwaiter().GetResult();
    }

    public Car Car { get; }

    /// <summary>Told of each write to a setting that wears.</summary>
    public Action<Setting, Instant>? Worn { get; init; }

    /// <param name="measuredKw">What the car takes.</param>
    /// <returns>The power that the charger's settings offer.</returns>
    public double Apply(double? kw, double? measuredKw, Instant now)
    {
        var command = Command.HandsOff with { AssetsKw = Command.HandsOff.AssetsKw.With(Car.Name, kw) };
        var end = now + Duration.Min(LongestWait, now - lastCycle ?? LongestWait);
        lastCycle = now;
        points.Values[ChargerProfiles.Power] = measuredKw ?? 0;
        var isDone = Write(command, now);
        for (now += Retry; !isDone && now < end; now += Retry)
        {
            isDone = Write(command, now);
        }

        var amps = decoder.Amps();
        var (leastKw, mostKw) = Car.RangeKw(phases);

        // The car's least and most power stand for whole currents, as 4.2 kW does for 6 A.
        return amps < Car.LeastAmps ? 0 : Math.Clamp(Math.Round(amps * phases * Car.KwPerAmp, 6), leastKw, mostKw);
    }

    /// <returns>Whether the charger has all that the command asks for, or has refused it.</returns>
    private bool Write(Command command, Instant now)
    {
        points.SetTime(now);
        var isPending = false;
        try
        {
            driver.ApplyAsync(command, now, CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (DeviceException error) when (error.Refused)
        {
            isPending = error.IsPending;
        }

        foreach (var setting in points.Written.Where(setting => setting.Wears))
        {
            Worn?.Invoke(setting, now);
        }

        phases = decoder.Phases() ?? phases;
        points.Values[ChargerProfiles.Phases] = phases;
        return !isPending && !driver.Charger!.IsUnderWay;
    }
}
