using Hems.Drivers;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Outputs;
using Hems.Drivers.Sensors;
using Hems.Model.Loads;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>The part of a site file that only the service uses.</summary>
internal sealed record LiveSettings
{
    /// <summary>In the order in which they are tried.</summary>
    public IReadOnlyList<ProviderSettings> Weather { get; init; } = [new("open-meteo")];

    public IReadOnlyList<ProviderSettings> Prices { get; init; } = [];

    public IReadOnlyList<ProviderSettings> Pv { get; init; } = [];

    public IReadOnlyList<ProviderSettings> Co2 { get; init; } = [];

    public ProviderSettings ExchangeRate { get; init; } = new("ecb");

    public MqttSettings Mqtt { get; init; } = new();

    /// <summary>Null serves no page.</summary>
    public WebSettings? Web { get; init; }

    public HomeAssistantLink? HomeAssistant { get; init; }

    public IReadOnlyList<FlatAccount> Accounts { get; init; } = [];

    public IReadOnlyList<DeviceSettings> Devices { get; init; } = [];

    public IReadOnlyList<Contact> Contacts { get; init; } = [];

    public IReadOnlyList<NotifyTarget> Notify { get; init; } = [];

    public VenSettings? OpenAdr { get; init; }

    public OcppSettings? Ocpp { get; init; }

    public EebusSettings? Eebus { get; init; }

    /// <summary>A combined sensor is followed by its parts.</summary>
    public IReadOnlyList<Sensor> Sensors { get; init; } = [];

    public IReadOnlyList<SiteOutput> Outputs { get; init; } = [];

    /// <summary>All outputs but the bare topics, as devices.</summary>
    public IEnumerable<DeviceSettings> OutputDevices =>
        BusOutput.AsDevices(Outputs.OfType<BusOutput>()).Concat(PointOutput.AsDevices(Outputs.OfType<PointOutput>()));

    public IEnumerable<DeviceSettings> AllDevices => Devices.Concat(OutputDevices);

    /// <summary>
    /// Without any of these, the site file is for plans, or another program carries out the commands.
    /// </summary>
    public bool IsWired => Devices.Count > 0 || Outputs.Count > 0;

    public bool Steers(params string[] names) => Outputs.Any(output => names.Contains(output.Name));

    public DeviceSettings? ChargerOf(Car car) => Devices.FirstOrDefault(device => device.Car?.Name == car.Name);

    /// <summary>For the first zone, a reading needs no name in front.</summary>
    public bool Supplies(string reading, Site site) =>
        Supplies(reading) || (site.Zones is [var first, ..] && Supplies($"{first.Name}.{reading}"));

    public bool Supplies(string reading) =>
        Sensors.Any(sensor => sensor.Reading == reading)
        || Devices.Any(device => device.Profile.Readings.ContainsKey(reading));
}
