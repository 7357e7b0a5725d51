namespace Hems.Drivers.Sensors;

/// <summary>A part of a combined sensor that is one device's reading of the same name.</summary>
internal sealed record DeviceSensor(string Reading, string Device) : Sensor(Reading)
{
    /// <summary>The name in the device's profile, which knows nothing of the site's zones and batteries.</summary>
    public string DeviceReading =>
        Reading.Split('.') switch
        {
            [_, "power_kw"] => "battery_kw",
            var words => words[^1],
        };

    public override string Source => $"device {Device}";
}
