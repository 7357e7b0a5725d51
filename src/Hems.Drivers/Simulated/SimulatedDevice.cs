using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Drivers.Simulated;

/// <summary>The service's own driver, writing to a device in memory. It opens no connection.</summary>
internal sealed class SimulatedDevice
{
    /// <summary>To save time, a driver that had nothing to write gets the same intents only this often.</summary>
    private static readonly Duration IdlePause = Duration.FromMinutes(5);

    /// <summary>A longer wait ends in one of the plant's later cycles.</summary>
    private static readonly Duration LongestWait = Duration.FromMinutes(1);

    private readonly Profile profile;
    private readonly HeatPumpControl control;
    private readonly MemoryPoints points;
    private readonly Device driver;
    private readonly IntentDecoder decoder;

    /// <summary>The readings and states that formulas use.</summary>
    private readonly string[] terms;

    private List<(Intent Intent, double Value)> sent = [];
    private Instant idleUntil = Instant.MinValue;

    public SimulatedDevice(DeviceSettings settings, HeatPumpControl control, Ratings ratings)
    {
        profile = settings.Profile;
        this.control = control;
        points = MemoryPoints.Of(settings, new OwnersValues(profile, control, ratings));
        driver = settings.Open(control, points, memory: null);
        decoder = new IntentDecoder(profile, points);
        terms =
        [
            .. profile
                .Intents.Values.SelectMany(writes => writes)
                .SelectMany(write => write.Formula.Terms.Select(term => term.Term).Append(write.Formula.Divisor))
                .Intersect(profile.Readings.Keys),
        ];
    }

    /// <summary>What the settings amount to, after the last command.</summary>
    public IReadOnlyDictionary<Intent, double> Holding { get; private set; } = new Dictionary<Intent, double>();

    /// <summary>Told of each write to a setting that wears.</summary>
    public Action<Setting, Instant>? Worn { get; init; }

    /// <param name="measure">Gives a reading by its name in profiles, or null for one that the plant lacks.</param>
    public void Apply(Command command, Instant now, Func<string, double?> measure)
    {
        var hasLapsed = points.SetTime(now);
        var hasMoved = Measure(measure);
        var wanted = Intents.Of(command, control, profile).ToList();
        var isSame = wanted.SequenceEqual(sent) && !(hasMoved && wanted.Count > 0);
        if (isSame && now < idleUntil && !hasLapsed && !IsRepeatDue(now))
        {
            return;
        }

        sent = wanted;
        var hasWritten = Write(command, now);

        // The service would come back within seconds, once the device has had the time that it needs.
        if (points.Written.Max(setting => setting.Wait) is { } wait && wait < LongestWait)
        {
            now += wait;
            points.SetTime(now);
            Write(command, now);
        }

        idleUntil = hasWritten ? now : now + IdlePause;
        Holding = decoder.Decode();
    }

    private bool Measure(Func<string, double?> measure)
    {
        var hasMoved = false;
        foreach (var name in terms)
        {
            if (measure(name) is { } value && value != points.Values[name])
            {
                points.Values[name] = value;
                hasMoved = true;
            }
        }

        return hasMoved;
    }

    private bool IsRepeatDue(Instant now)
    {
        foreach (var place in points.Places)
        {
            if (now - place.WrittenAt >= place.Setting.Repeat && place.IsInForce)
            {
                return true;
            }
        }

        return false;
    }

    /// <returns>Whether the driver has written anything.</returns>
    private bool Write(Command command, Instant now)
    {
        try
        {
            // Nothing in memory waits, so the task has ended when it is returned.
            driver.ApplyAsync(command, now, CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (DeviceException error) when (error.Refused)
        {
            // The service raises an alarm and goes on. What was refused is missing from the settings.
        }

        foreach (var setting in points.Written.Where(setting => setting.Wears))
        {
            Worn?.Invoke(setting, now);
        }

        return points.Written.Count > 0;
    }
}
