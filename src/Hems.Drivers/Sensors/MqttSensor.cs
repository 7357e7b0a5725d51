namespace Hems.Drivers.Sensors;

/// <summary>A reading that arrives on a topic, as a bare number or as a field of a JSON object.</summary>
public sealed record MqttSensor(string Reading, string Topic) : Sensor(Reading)
{
    /// <summary>A path, such as <c>DS18B20.Temperature</c>, <c>ENERGY.Power[1]</c> or <c>SML.16.7.0</c>.</summary>
    public string? Field { get; init; }

    public override string Source => $"topic {Topic}";

    /// <returns>
    /// Whether the message is about this reading at all. A value that is not a number is null, never 0.
    /// </returns>
    public bool TryRead(byte[] payload, out double? value)
    {
        var message = SensorMessage.Of(this, Field, payload);
        value = message.Value;
        return message.OtherFields is null;
    }
}
