using Hems.Files;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Drivers.Sensors;

/// <summary>The source of a single reading.</summary>
public abstract record Sensor(string Reading)
{
    /// <summary>With <see cref="Offset"/>, turns the sender's unit and sign into ours.</summary>
    public double Scale { get; init; } = 1;

    public double Offset { get; init; }

    public Duration MaxAge { get; init; } = Duration.FromMinutes(180);

    /// <summary>Where the value comes from, for messages.</summary>
    public abstract string Source { get; }

    /// <summary>Its place among the parts of a combined sensor, from 1. It is 0 if it gives the reading itself.</summary>
    internal int Part { get; init; }

    /// <summary>It is a part of a sum.</summary>
    internal bool IsSummed { get; init; }

    /// <summary>Widens the plausible powers in a large block.</summary>
    internal int SizeFactor { get; init; } = 1;

    /// <summary>Tells it from the site's other sensors.</summary>
    internal string Name => Part == 0 ? Reading : $"{Reading} ({Part})";

    public double? Convert(double? sent) => (sent * Scale) + Offset;

    /// <returns>°C, kW, m/s, % or share. Null for a reading that is on or off.</returns>
    internal static string? UnitOf(string reading) =>
        reading.Split('_', '.') switch
        {
            [.., "c"] => "°C",
            [.., "kw"] => "kW",
            [.., "m", "s"] => "m/s",
            [.., "pct"] => "%",
            [.., "soc"] => "share",
            _ => null,
        };

    /// <summary>A part of a sum may be subtracted, so it may be negative where the whole may not.</summary>
    internal bool IsPlausible(double value) =>
        ReadingNames.IsPlausible(Reading, value, SizeFactor)
        || (IsSummed && ReadingNames.IsPlausible(Reading, -value, SizeFactor));

    /// <returns>In our units. Null for what is not a number.</returns>
    internal double? FromText(string text) =>
        (Typed.Number(text), Reading, Typed.Flag(text)) switch
        {
            (null, "compressor_running", { } on) => on ? 1 : 0,
            (null, _, var on) when Reading.EndsWith(".connected", StringComparison.Ordinal) =>
                (on ?? IsPlugged(text)) is { } isPlugged ? System.Convert.ToDouble(isPlugged) : null,
            var (number, _, _) => Convert(number),
        };

    /// <summary>The letters are the states of IEC 61851.</summary>
    private static bool? IsPlugged(string text) =>
        string.Concat(text.Where(char.IsLetter)).ToUpperInvariant() switch
        {
            "CONNECTED" or "PLUGGED" or "PLUGGEDIN" or "CHARGING" or "B" or "C" or "D" => true,
            "DISCONNECTED" or "NOTCONNECTED" or "UNPLUGGED" or "A" => false,
            _ => null,
        };
}

/// <summary>A thermometer on the Pi's own pins.</summary>
public abstract record WiredSensor(string Reading) : Sensor(Reading)
{
    /// <summary>Nothing is touched before the first reading.</summary>
    public abstract IThermometer Open();
}
