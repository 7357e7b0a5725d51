using Hems.Drivers;
using Hems.Drivers.Sensors;

namespace Hems.Controller.Sites;

/// <summary>The part of a site file that only the service uses.</summary>
internal sealed record LiveSettings
{
    public ProviderSettings Weather { get; init; } = new();

    public ProviderSettings? Prices { get; init; }

    public MqttSettings Mqtt { get; init; } = new();

    /// <summary>Whether the file has a <c>web</c> section. It is checked, and nothing is served.</summary>
    public bool AsksForWeb { get; init; }

    public IReadOnlyList<DeviceSettings> Devices { get; init; } = [];

    public IReadOnlyList<Sensor> Sensors { get; init; } = [];

    public bool Supplies(string reading, string zone) =>
        Sensors.Any(sensor => sensor.Reading == reading || sensor.Reading == $"{zone}.{reading}")
        || Devices.Any(device => device.Profile.Readings.ContainsKey(reading));
}

/// <param name="Origin">Replaces the provider's scheme, host and port.</param>
internal sealed record ProviderSettings(Uri? Origin = null, string? BiddingZone = null);

/// <summary>A class and not a record, so that nothing ever prints the password.</summary>
internal sealed class MqttSettings
{
    public const int UsualPort = 1883;

    /// <summary>Null starts the embedded broker.</summary>
    public string? Host { get; init; }

    public int Port { get; init; } = UsualPort;

    public string? Username { get; init; }

    public string? Password { get; init; }
}
