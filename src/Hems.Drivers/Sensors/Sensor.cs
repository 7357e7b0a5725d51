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

    public double? Convert(double? sent) => (sent * Scale) + Offset;
}

/// <summary>A thermometer on the Pi's own pins.</summary>
public abstract record WiredSensor(string Reading) : Sensor(Reading)
{
    /// <summary>Nothing is touched before the first reading.</summary>
    public abstract IThermometer Open();
}
