using System.Net;
using Hems.Files;
using Hems.Model;
using Hems.Model.Sites;

namespace Hems.Controller.Sites;

internal static class LiveKeys
{
    /// <param name="folder">The site file's, from which relative paths count.</param>
    public static LiveSettings Read(Section file, Site site, string folder)
    {
        var devices = file.Children("devices", new DeviceKeys(folder).Read);
        var twice = devices.CountBy(device => device.Name).FirstOrDefault(count => count.Value > 1).Key;
        file.Check(twice is null, "devices", $"two devices are named {twice}. Rename one.");
        return (file.Child("forecast", Forecast) ?? new LiveSettings()) with
        {
            Mqtt = file.Child("mqtt", mqtt => Mqtt(mqtt, folder)) ?? new(),
            AsksForWeb = file.Child("web", web => Web(web, folder)) is not null,
            Devices = devices,
            Sensors = file.Child("sensors", sensors => SensorKeys.Read(sensors, site)) ?? [],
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
}
