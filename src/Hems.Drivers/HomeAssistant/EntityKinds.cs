namespace Hems.Drivers.HomeAssistant;

/// <summary>Entities that can be set, by the services that set them.</summary>
internal enum EntityKind
{
    Switch,
    Number,
    Select,
    Climate,
    WaterHeater,
}

internal static class EntityKinds
{
    public const string Settable = "a switch, number, select, climate or water_heater entity, or such an input helper";

    /// <returns>Null for one that cannot be set.</returns>
    public static EntityKind? Of(string entity) =>
        entity.Split('.')[0] switch
        {
            "switch" or "input_boolean" => EntityKind.Switch,
            "number" or "input_number" => EntityKind.Number,
            "select" or "input_select" => EntityKind.Select,
            "climate" => EntityKind.Climate,
            "water_heater" => EntityKind.WaterHeater,
            _ => null,
        };

    /// <summary>Its state is its mode, and its temperatures are attributes.</summary>
    public static bool HasTemperature(string entity) => Of(entity) is EntityKind.Climate or EntityKind.WaterHeater;
}
