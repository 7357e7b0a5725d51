using System.Text.Json;
using Hems.Drivers.HomeAssistant;
using Hems.Files;

namespace Hems.Drivers.Sensors;

/// <summary>A reading that is the state or an attribute of one of Home Assistant's entities.</summary>
internal sealed record EntitySensor(string Reading, string Entity) : Sensor(Reading)
{
    private const int MostListedAttributes = 20;

    /// <summary>Null reads the state. That of a thermostat is its mode, so it gives what it measures.</summary>
    public string? Attribute { get; init; } =
        (IsThermostat(Entity), UnitOf(Reading)) switch
        {
            (true, "°C") => "current_temperature",
            (true, "%") => "current_humidity",
            _ => null,
        };

    /// <summary>The site file names the unit, which is then part of the scale. The entity's is not looked at.</summary>
    public bool HasOwnUnit { get; init; }

    /// <summary>Whether the value is in Home Assistant's own unit of temperature.</summary>
    public bool NeedsTemperatureUnit =>
        !HasOwnUnit && Attribute is not null && IsThermostat(Entity) && UnitOf(Reading) == "°C";

    public override string Source => $"entity {Entity}";

    /// <param name="temperatureUnit">Home Assistant's: °C or °F.</param>
    /// <returns>In our units. Null if there is no usable value.</returns>
    public double? Read(EntityState state, string temperatureUnit) => Interpret(state, temperatureUnit).Value;

    /// <returns>The value in our units, or why there is none.</returns>
    public (double? Value, string? Trouble) Interpret(EntityState state, string temperatureUnit)
    {
        if (!state.IsAvailable)
        {
            return (null, "it is unavailable in Home Assistant. Check its device there");
        }

        if ((Attribute is null ? state.State : TextOf(state, Attribute)) is not { } text)
        {
            return (null, $"it has no attribute {Typed.Quote(Attribute!)}. It has: {AttributesOf(state)}");
        }

        if (HasOwnUnit || UnitOf(Reading) is not { } ours)
        {
            return FromText(text) is { } value ? (value, null) : (null, NoNumber(state));
        }

        if (Typed.Number(text) is not { } number)
        {
            return (null, NoNumber(state));
        }

        var theirs = NeedsTemperatureUnit ? temperatureUnit : EntityUnit(state);
        return EntityUnits.ToOurs(ours, theirs) is var (scale, offset)
            ? (Convert((number * scale) + offset), null)
            : (null, $"its unit {Typed.Quote(theirs ?? "")} does not fit {Reading}. Choose another entity, or set unit");
    }

    private static bool IsThermostat(string entity) => entity.Split('.')[0] is "climate" or "water_heater";

    private static string? TextOf(EntityState state, string attribute) =>
        state.Attributes.TryGetValue(attribute, out var value) ? Shown(value) : null;

    private static string Shown(JsonElement value)
    {
        try
        {
            return value.ToString();
        }
        catch (InvalidOperationException)
        {
            // The text is not valid Unicode.
            return "";
        }
    }

    private static string AttributesOf(EntityState state)
    {
        var names = state.Attributes.Keys.Order(StringComparer.Ordinal).Select(name => Typed.Quote(name)[1..^1]);
        return state.Attributes.Count switch
        {
            0 => "none",
            > MostListedAttributes => $"{string.Join(", ", names.Take(MostListedAttributes))}, …",
            _ => string.Join(", ", names),
        };
    }

    private string NoNumber(EntityState state) =>
        Attribute is null
            ? $"its state is no number. Choose another entity, or one of its attributes: {AttributesOf(state)}"
            : $"its attribute {Typed.Quote(Attribute)} is no number";

    /// <summary>The entity's unit is its state's. A weather entity names those of its attributes beside them.</summary>
    private string? EntityUnit(EntityState state) =>
        Attribute is null
            ? state.Unit
            : TextOf(state, $"{Attribute}_unit") ?? (UnitOf(Reading) == "°C" ? TextOf(state, "temperature_unit") : null);
}
