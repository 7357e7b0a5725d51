namespace Hems.Drivers.HomeAssistant;

/// <summary>Home Assistant's units in ours. Case matters: mW is not MW.</summary>
internal static class EntityUnits
{
    private const double KelvinPerFahrenheit = 5.0 / 9;

    /// <param name="ourUnit">°C, K for a difference, kW, share, % or m/s.</param>
    /// <param name="entityUnit">Without one, the value is taken as ours, and a share as a percentage.</param>
    /// <returns>Ours is theirs times the scale, plus the offset. Null if the entity's unit does not fit.</returns>
    public static (double Scale, double Offset)? ToOurs(string ourUnit, string? entityUnit) =>
        (ourUnit, entityUnit?.Trim()) switch
        {
            ("share", null or "" or "%") => (0.01, 0),
            (_, null or "") => (1, 0),
            ("°C", "°C") => (1, 0),
            ("°C", "°F") => (KelvinPerFahrenheit, -32 * KelvinPerFahrenheit),
            ("°C", "K") => (1, -273.15),
            ("K", "K" or "°C") => (1, 0),
            ("K", "°F") => (KelvinPerFahrenheit, 0),
            ("kW", "mW") => (1e-6, 0),
            ("kW", "W") => (1e-3, 0),
            ("kW", "kW") => (1, 0),
            ("kW", "MW") => (1e3, 0),
            ("kW", "GW") => (1e6, 0),
            ("kW", "BTU/h") => (0.00029307107, 0),
            ("%", "%") => (1, 0),
            ("m/s", "m/s") => (1, 0),
            ("m/s", "km/h") => (1 / 3.6, 0),
            ("m/s", "mph") => (0.44704, 0),
            ("m/s", "kn") => (1852.0 / 3600, 0),
            ("m/s", "ft/s") => (0.3048, 0),
            _ => null,
        };
}
