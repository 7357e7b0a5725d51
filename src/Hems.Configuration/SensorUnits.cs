using Hems.Drivers.Sensors;

namespace Hems.Configuration;

/// <summary>The units that a site file can name for a sensor.</summary>
internal static class SensorUnits
{
    private static readonly Dictionary<string, Unit> Temperatures = new()
    {
        ["C"] = new(1),
        ["°C"] = new(1),
        ["F"] = new(1 / 1.8, -32 / 1.8),
        ["°F"] = new(1 / 1.8, -32 / 1.8),
        ["K"] = new(1, -273.15),
    };

    private static readonly Dictionary<string, Unit> Powers = new() { ["kW"] = new(1), ["W"] = new(0.001) };
    private static readonly Dictionary<string, Unit> Shares = new()
    {
        ["share"] = new(1),
        ["percent"] = new(0.01),
        ["%"] = new(0.01),
    };

    private static readonly Dictionary<string, Unit> Percentages = new()
    {
        ["share"] = new(100),
        ["percent"] = new(1),
        ["%"] = new(1),
    };

    private static readonly Dictionary<string, Unit> Speeds = new() { ["m/s"] = new(1), ["km/h"] = new(1 / 3.6) };

    public static Dictionary<string, Unit> Of(string reading) =>
        Sensor.UnitOf(reading) switch
        {
            "°C" => Temperatures,
            "kW" => Powers,
            "m/s" => Speeds,
            "%" => Percentages,
            _ => Shares,
        };

    /// <summary>Ours is the sender's value times the scale, plus the offset.</summary>
    internal readonly record struct Unit(double Scale, double Offset = 0);
}
