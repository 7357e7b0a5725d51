using System.Text;
using Hems.Drivers.Sensors;

namespace Hems.Drivers.Tests;

public sealed class MqttSensorTests
{
    [Theory]
    [InlineData(null, "21,4\n", true, 21.4)]
    [InlineData("temperature", """{"temperature": 21.4, "humidity": 48}""", true, 21.4)]
    [InlineData("DS18B20-1.Temperature", """{"DS18B20-1": {"Temperature": "21.4"}}""", true, 21.4)]
    [InlineData("temperature", """{"linkquality": 80}""", false, null)]
    [InlineData("temperature", """{"temperature": null}""", true, null)]
    [InlineData("temperature", "unavailable", true, null)]
    [InlineData(null, "unknown", true, null)]
    [InlineData(null, "NaN", true, null)]
    [InlineData(null, "", true, null)]
    public void What_is_no_number_is_missing_and_never_zero(
        string? field,
        string payload,
        bool concerns,
        double? expected
    )
    {
        var sensor = new MqttSensor("room_c", "topic") { Field = field };

        Assert.Equal((concerns, expected), (sensor.TryRead(Encoding.UTF8.GetBytes(payload), out var value), value));
    }
}
