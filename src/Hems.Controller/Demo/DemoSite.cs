using System.Net;
using System.Net.Sockets;
using Hems.Controller.Sites;
using Hems.Files;

namespace Hems.Controller.Demo;

/// <summary>The family house, as an installer would connect it.</summary>
internal static class DemoSite
{
    private const string Name = "family-house.yaml";

    public static SiteFile Load(params string[] assignments)
    {
        using var reader = new StreamReader(typeof(DemoSite).Assembly.GetManifestResourceStream(Name)!);
        return SiteFile.Read(Name, YamlText.Parse(reader.ReadToEnd(), line => $"{Name}:{line}"), assignments);
    }

    public static SiteFile Connected(DemoDevices devices, string forecastUrl) =>
        Load(
            $"forecast.weather.url={forecastUrl}",
            $"forecast.prices={{zone: DE-LU, url: \"{forecastUrl}\"}}",
            $"mqtt.port={FreePort()}",
            $"devices.0={{name: pump, profile: luxtronik, modbus: \"{devices.Pump.Address}\"}}",
            $"devices.1={{name: inverter, profile: kostal-plenticore, modbus: \"{devices.Inverter.Address}\"}}",
            $"devices.2={{name: relays, profile: waveshare-relay, modbus: \"{devices.Relays.Address}\", sg_ready: [0, 1]}}",
            $"sensors={{house.room_c: {{mqtt: {DemoClient.RoomTopic}, field: temperature}}}}"
        );

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
