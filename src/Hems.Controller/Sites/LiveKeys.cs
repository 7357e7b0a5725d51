using System.Net;
using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Drivers.Sensors;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Controller.Sites;

internal static class LiveKeys
{
    /// <param name="folder">The site file's, from which relative paths count.</param>
    public static LiveSettings Read(Section file, Site site, string folder)
    {
        var devices = file.Children("devices", device => Device(device, folder));
        var twice = devices.CountBy(device => device.Name).FirstOrDefault(count => count.Value > 1).Key;
        file.Check(twice is null, "devices", $"two devices are named {twice}. Rename one.");
        return (file.Child("forecast", Forecast) ?? new LiveSettings()) with
        {
            Mqtt = file.Child("mqtt", mqtt => Mqtt(mqtt, folder)) ?? new(),
            AsksForWeb = file.Child("web", web => Web(web, folder)) is not null,
            Devices = devices,
            Sensors = file.Child("sensors", sensors => Sensors(sensors, site)) ?? [],
        };
    }

    private static LiveSettings Forecast(Section forecast) =>
        new()
        {
            Weather = forecast.Child("weather", weather => Provider(weather, "open-meteo")) ?? new(),
            Prices = forecast.Child("prices", prices =>
                Provider(prices, "energy-charts") with
                {
                    BiddingZone = prices.Name("zone") ?? prices.Missing("zone", "", "DE-LU"),
                }
            ),
        };

    private static ProviderSettings Provider(Section provider, string name)
    {
        provider.Word("provider", name);
        return new ProviderSettings(Address(provider, "url", "http://192.168.1.5:8080", "http", "https"));
    }

    /// <summary>The message leaves the text out, since an address may hold a password.</summary>
    private static Uri? Address(Section section, string key, string example, params string[] schemes) =>
        section.Text(key) is not { } text ? null
        : Uri.TryCreate(text, UriKind.Absolute, out var uri)
        && schemes.Contains(uri.Scheme)
        && uri is { Host: not "", UserInfo: "" }
            ? uri
        : throw new InputException(
            section.WhereIs(key),
            $"{key} is not an address that can be used. Write it as in {example}."
        );

    private static MqttSettings Mqtt(Section mqtt, string folder)
    {
        var read = new MqttSettings
        {
            Host = mqtt.Text("host"),
            Port = mqtt.Whole("port", 1, 65535) ?? MqttSettings.UsualPort,
            Username = mqtt.Text("username"),
            Password = mqtt.Secret("password", folder),
        };
        var usable = read.Host is null || Uri.CheckHostName(read.Host) != UriHostNameType.Unknown;
        mqtt.Check(usable, "host", "host is not a host name or an IP address. Leave out any scheme and port.");
        mqtt.Check(
            read.Password is null || read.Username is not null,
            "password",
            "a password needs a username. Add one."
        );
        return read;
    }

    private static IPEndPoint Web(Section web, string folder)
    {
        web.Secret("resident_token", folder);
        web.Secret("operator_token", folder);
        return IPEndPoint.TryParse(web.Text("listen") ?? "127.0.0.1:8080", out var listen)
            ? listen
            : throw web.Wrong("listen", "an address and port, such as 127.0.0.1:8080");
    }

    private static DeviceSettings Device(Section device, string folder)
    {
        var profile =
            device.Text("profile") is { } file && file.EndsWith(".yaml", StringComparison.Ordinal)
                ? ProfileFile.Load(Path.Combine(folder, file))
                : ProfileFile.BuiltIn(
                    device.Word("profile", ProfileFile.BuiltInNames)
                        ?? device.Missing("profile", "luxtronik", "luxtronik")
                );
        var highest = profile.OnGpio ? 27 : ushort.MaxValue;
        var read = new DeviceSettings(device.Name("name") ?? profile.Name, profile)
        {
            Modbus = Address(device, "modbus", "tcp://pump.local:502", "tcp"),
            Unit = device.Whole("unit", 0, 255),
            SgReady =
            [
                .. device
                    .Texts("sg_ready")
                    .Select(text =>
                        int.TryParse(text, out var n) && n >= 0 && n <= highest
                            ? n
                            : throw device.Wrong("sg_ready", $"two numbers from 0 to {highest}")
                    ),
            ],
            ActiveLow = device.Flag("active_low") ?? false,
        };
        device.Check(
            profile.OnGpio || read.Modbus is not null,
            "modbus",
            $"{read.Name} has no address. Add modbus: \"tcp://host:{profile.Port}\"."
        );
        device.Check(
            !profile.OnGpio || read.Modbus is null,
            "modbus",
            $"{profile.Name} is not on Modbus. Remove modbus."
        );
        device.Check(profile.OnGpio || !read.ActiveLow, "active_low", "active_low is for relays on GPIO. Remove it.");
        device.Check(
            profile.HasRelays ? read.SgReady is [var first, var second] && first != second : read.SgReady.Count == 0,
            "sg_ready",
            profile.HasRelays
                ? "sg_ready must list two different relays, as in [0, 1]."
                : $"{profile.Name} has no relays. Remove sg_ready."
        );
        return read;
    }

    private static List<MqttSensor> Sensors(Section sensors, Site site) =>
        [
            .. ReadingNames
                .Of(site)
                .Select(name => sensors.Child(name, sensor => Sensor(name, sensor)))
                .OfType<MqttSensor>(),
        ];

    private static MqttSensor Sensor(string name, Section sensor)
    {
        var read = new MqttSensor(name, sensor.Text("mqtt") ?? sensor.Missing("mqtt", "-", "zigbee2mqtt/living"));
        var plain = read.Topic.Length is > 0 and <= 512 && !read.Topic.Any(c => c is '+' or '#' || char.IsControl(c));
        sensor.Check(plain, "mqtt", "mqtt must be one topic of up to 512 characters. Remove any + and #.");
        return read with
        {
            Field = sensor.Text("field"),
            Scale = sensor.Number("scale", -1e6, 1e6) ?? read.Scale,
            MaxAge = Duration.FromMinutes(sensor.Number("max_age_minutes", 0.01, 10_080) ?? read.MaxAge.TotalMinutes),
        };
    }
}
