using System.Text.Json;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Sensors;

namespace Hems.Drivers.Tests;

public sealed class EntitySensorTests
{
    private const string Thermostat = """{"current_temperature": 68, "current_humidity": 45, "temperature": 77}""";
    private const string Weather =
        """{"dew_point": 5, "temperature_unit": "°C", "wind_speed": 36, "wind_speed_unit": "km/h"}""";

    [Theory]
    [InlineData("grid_kw", "sensor.a", null, "-450", """{"unit_of_measurement": "W"}""", -0.45)]
    [InlineData("outdoor_c", "sensor.a", null, "32", """{"unit_of_measurement": "°F"}""", 0)]
    [InlineData("outdoor_c", "sensor.a", null, "32", "{}", 32)]
    [InlineData("garage.soc", "sensor.a", null, "80", """{"unit_of_measurement": "%"}""", 0.8)]
    [InlineData("compressor_running", "binary_sensor.a", null, "on", "{}", 1)]
    [InlineData("compressor_running", "sensor.a", null, "0", "{}", 0)]
    [InlineData("house.room_c", "climate.a", null, "heat", Thermostat, 20)]
    [InlineData("house.humidity_pct", "climate.a", null, "heat", Thermostat, 45)]
    [InlineData("tank_c", "water_heater.a", "temperature", "eco", Thermostat, 25)]
    [InlineData("wind_m_s", "weather.a", "wind_speed", "sunny", Weather, 10)]
    [InlineData("dew_point_c", "weather.a", "dew_point", "sunny", Weather, 5)]
    [InlineData("tank_c", "sensor.a", "top", "900", """{"unit_of_measurement": "W", "top": "55"}""", 55)]
    public void A_value_comes_in_our_units(
        string reading,
        string entity,
        string? attribute,
        string state,
        string attributes,
        double expected
    )
    {
        var sensor = new EntitySensor(reading, entity);
        sensor = sensor with { Attribute = attribute ?? sensor.Attribute };

        Assert.Equal(expected, sensor.Read(State(state, attributes), "°F")!.Value, 9);
    }

    [Fact]
    public void A_unit_from_the_site_file_replaces_the_entitys()
    {
        var sensor = new EntitySensor("grid_kw", "sensor.a") { HasOwnUnit = true, Scale = 0.001 };

        Assert.Equal(0.5, sensor.Read(State("500", """{"unit_of_measurement": "VA"}"""), "°C"));
    }

    [Theory]
    [InlineData(null, "unknown", "{}", "it is unavailable")]
    [InlineData(null, "12", """{"unit_of_measurement": "kWh"}""", "its unit \"kWh\" does not fit grid_kw")]
    [InlineData(null, "on", """{"power": 1}""", "its state is no number")]
    [InlineData("powr", "on", """{"power": 1, "icon": "a"}""", "it has no attribute \"powr\". It has: icon, power")]
    [InlineData("power", "on", """{"power": null}""", "its attribute \"power\" is no number")]
    public void What_is_wrong_is_told_apart(string? attribute, string state, string attributes, string expected)
    {
        var sensor = new EntitySensor("grid_kw", "sensor.a") { Attribute = attribute };

        var (value, trouble) = sensor.Interpret(State(state, attributes), "°C");

        Assert.Null(value);
        Assert.StartsWith(expected, trouble, StringComparison.Ordinal);
    }

    private static EntityState State(string state, string attributes) =>
        new("sensor.a", state, JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(attributes)!);
}
