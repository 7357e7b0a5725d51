using System.Text.Json.Nodes;
using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Mqtt;

/// <summary>Home Assistant's thermostats and its water heater.</summary>
internal sealed class ClimateEntities(Discovery device, Site site)
{
    /// <summary>Off is a holiday of a year, which keeps the home from freezing and the setpoint for later.</summary>
    private const string OffAsAway =
        "{{ (now() + timedelta(days=365)).strftime('%Y-%m-%d %H:%M') if value | lower == 'off' else 'off' }}";

    /// <param name="away">The path of the wish that turning it off makes.</param>
    public JsonObject Thermostat(Zone zone, string away) =>
        new()
        {
            ["platform"] = "climate",
            ["name"] = zone.Label.English,
            ["modes"] = new JsonArray(EntityTopics.OnMode(site), EntityTopics.Off),
            ["mode_state_topic"] = device.Under(EntityTopics.ModeOf(zone)),
            ["mode_state_template"] = "{{ value }}",
            ["mode_command_topic"] = device.Under($"{away}/set"),
            ["mode_command_template"] = OffAsAway,
            ["power_command_topic"] = device.Under($"{away}/set"),
            ["power_command_template"] = OffAsAway,
            ["temperature_state_topic"] = device.Under($"zone/{zone.Name}/setpoint"),
            ["temperature_command_topic"] = device.Under($"zone/{zone.Name}/setpoint/set"),
            ["current_temperature_topic"] = device.Under("state"),
            ["current_temperature_template"] = Discovery.Rounded(Discovery.Reading($"{zone.Name}.room_c"), 1),
            ["action_topic"] = device.Under($"zone/{zone.Name}/state"),
            ["action_template"] = "{{ value_json.action }}",
            ["min_temp"] = zone.Comfort.MinSetpointC,
            ["max_temp"] = zone.Comfort.MaxSetpointC,
            ["temp_step"] = 0.5,
            ["precision"] = 0.1,
            ["temperature_unit"] = "C",
        };

    public JsonObject WaterHeater(HotWaterTank tank) =>
        new()
        {
            ["platform"] = "water_heater",
            ["name"] = "Hot water",
            ["modes"] = new JsonArray("eco", "performance"),
            ["mode_state_topic"] = device.Under("hot-water/boost"),
            ["mode_state_template"] = "{{ 'performance' if value == 'on' else 'eco' }}",
            ["mode_command_topic"] = device.Under("hot-water/boost/set"),
            ["mode_command_template"] = "{{ 'on' if value == 'performance' else 'off' }}",
            ["temperature_state_topic"] = device.Under(EntityTopics.TankTarget),
            ["current_temperature_topic"] = device.Under("state"),
            ["current_temperature_template"] = Discovery.Rounded(Discovery.Reading("tank_c"), 1),
            ["min_temp"] = tank.MinC,
            ["max_temp"] = tank.MaxC,
            ["precision"] = 0.1,
            ["temperature_unit"] = "C",
        };
}
