using Hems.Controller.Operators;
using Hems.Controller.Operators.OpenAdr;
using Hems.Drivers;
using Hems.Drivers.Sensors;

namespace Hems.Controller.Sites;

/// <summary>The part of a site file that only the service uses.</summary>
internal sealed record LiveSettings
{
    /// <summary>In the order in which they are tried.</summary>
    public IReadOnlyList<ProviderSettings> Weather { get; init; } = [new("open-meteo")];

    public IReadOnlyList<ProviderSettings> Prices { get; init; } = [];

    public MqttSettings Mqtt { get; init; } = new();

    /// <summary>Null serves no page.</summary>
    public WebSettings? Web { get; init; }

    public IReadOnlyList<DeviceSettings> Devices { get; init; } = [];

    public IReadOnlyList<Contact> Contacts { get; init; } = [];

    public VenSettings? OpenAdr { get; init; }

    public IReadOnlyList<Sensor> Sensors { get; init; } = [];

    public bool Supplies(string reading, string zone) =>
        Sensors.Any(sensor => sensor.Reading == reading || sensor.Reading == $"{zone}.{reading}")
        || Devices.Any(device => device.Profile.Readings.ContainsKey(reading));
}
