using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

public sealed class BridgeTests
{
    private const string Site = "sites/mill-lane-4/";

    [FactWith(Needs.Mosquitto | Needs.Pymodbus)]
    public void The_office_gets_status_and_alarms_from_the_embedded_broker_and_sees_the_link_fail()
    {
        using var folder = new TempFolder();
        using var home = new LiveHome();
        using var office = new Mosquitto(Loopback.FreePort());
        var bridge = File.ReadAllText(Repository.File("deploy/mosquitto/bridge.conf"))
            .Replace("10.8.0.11:1883", $"127.0.0.1:{home.Broker.Port}", StringComparison.Ordinal);
        home.Start($"mqtt={{port: {home.Broker.Port}, listen: 127.0.0.1, resident_password: RESIDENT-PASSWORD}}");
        Loopback.AwaitServer(home.Broker.Port, home.Service);

        office.Serve(
            "-c",
            folder.Write("office.conf", $"listener {office.Port} 127.0.0.1\nallow_anonymous true\n{bridge}")
        );
        office.Listen();

        home.Await("the site's topics", () =>
            office.Seen($"{Site}status") is [.., "online"]
            && office.Seen($"{Site}alarms").Count > 0
            && office.Seen($"{Site}link") is [.., "1"]
        );
        Assert.Empty(
            office.Topics.Except(["ready", $"{Site}status", $"{Site}alarms", $"{Site}energy", $"{Site}link"])
        );
        home.Service.Signal("KILL");
        home.Await("the loss of the link", () => office.Seen($"{Site}link") is [.., "0"]);
    }
}
