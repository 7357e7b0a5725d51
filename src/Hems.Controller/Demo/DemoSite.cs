using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Hems.Configuration;
using Hems.Files;

namespace Hems.Controller.Demo;

/// <summary>The family house, as an installer would connect it.</summary>
internal static class DemoSite
{
    private const string Name = "family-house.yaml";

    /// <summary>The assignment that gives it a car.</summary>
    public const string Car = "cars=[{name: car, capacity_kwh: 60, max_kw: 11, annual_kwh: 4000}]";

    /// <param name="folder">Where the file is taken to lie.</param>
    public static SiteFile Load(IEnumerable<string>? assignments = null, string folder = "")
    {
        using var reader = new StreamReader(typeof(DemoSite).Assembly.GetManifestResourceStream(Name)!);
        return SiteFile.Read(
            Path.Combine(folder, Name),
            YamlText.Parse(reader.ReadToEnd(), line => $"{Name}:{line}"),
            assignments ?? []
        );
    }

    /// <summary>The assignments that connect it to ports on loopback.</summary>
    public static string[] Wiring(Uri forecasts, int pump, int inverter, int relays) =>
        [
            $"forecast.weather.url={forecasts}",
            $"forecast.prices={{zone: DE-LU, url: \"{forecasts}\"}}",
            $"mqtt.port={FreePort()}",
            $"devices.0={{name: pump, profile: luxtronik, modbus: \"tcp://127.0.0.1:{pump}\"}}",
            $"devices.1={{name: inverter, profile: kostal-plenticore, modbus: \"tcp://127.0.0.1:{inverter}\"}}",
            $"devices.2={{name: relays, profile: waveshare-relay, modbus: \"tcp://127.0.0.1:{relays}\", sg_ready: [0, 1]}}",
            $"sensors={{house.room_c: {{mqtt: {DemoClient.RoomTopic}, field: temperature}}}}",
        ];

    /// <summary>After <see cref="Wiring"/>.</summary>
    public static string Charger(int port) =>
        $"devices.3={{name: wallbox, profile: alfen, modbus: \"tcp://127.0.0.1:{port}\"}}";

    public static string Page() =>
        $"web={{listen: \"127.0.0.1:{FreePort()}\", resident_token: {RandomNumberGenerator.GetHexString(32, lowercase: true)}}}";

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
