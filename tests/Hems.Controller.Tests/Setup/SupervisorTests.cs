using System.Net;
using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Runtime.State;
using Hems.Testing.Peers;
using Hems.Web;
using Microsoft.AspNetCore.Http;

namespace Hems.Controller.Tests.Setup;

public sealed class SupervisorTests : IDisposable
{
    private const string Home = "version: 1\nsite: {id: home, latitude: 51, longitude: 7, time_zone: UTC}\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_gives_broker_and_token_which_the_last_good_copy_takes_anew()
    {
        using var standIn = new SupervisorStandIn(brokerPort: 1884);
        var source = Source(
            standIn.Url,
            "mqtt: {discovery_prefix: ha}\nsensors: {outdoor_c: {entity: sensor.outdoors}}"
        );

        var (file, copy) = source.Load();
        copy.KeepIn(source.StateFolder!);

        Assert.All(
            [file.Live, source.LastGood()!.Live],
            live =>
                Assert.Equal(
                    ("127.0.0.1", 1884, "addons", "broker-password", false, "ha", $"{standIn.Url}core"),
                    (
                        live.Mqtt.Host,
                        live.Mqtt.Port,
                        live.Mqtt.Username,
                        live.Mqtt.Password,
                        live.Mqtt.Tls,
                        live.Mqtt.DiscoveryPrefix,
                        $"{live.HomeAssistant!.Url}"
                    )
                )
        );
        Assert.DoesNotMatch($"{SupervisorStandIn.Token}|broker-password", File.ReadAllText(source.LastGood()!.Path));
    }

    [Fact]
    public void The_site_file_outranks_it()
    {
        using var standIn = new SupervisorStandIn(brokerPort: 1884);

        var live = Source(
                standIn.Url,
                "mqtt: {host: localhost}\nhome_assistant: {url: \"http://localhost:1\", token: own}"
            )
            .Load()
            .File.Live;

        Assert.Equal(
            ("localhost", 1883, null, 1),
            (live.Mqtt.Host, live.Mqtt.Port, live.Mqtt.Username, live.HomeAssistant!.Url.Port)
        );
    }

    [Fact]
    public void Without_a_broker_or_an_answer_the_embedded_one_runs()
    {
        using var standIn = new SupervisorStandIn(brokerPort: null);
        var (without, silent) = (
            Source(standIn.Url, ""),
            Source(new Uri($"http://127.0.0.1:{Loopback.FreePort()}"), "")
        );

        Assert.Equal((null, null), (without.Load().File.Live.Mqtt.Host, without.Supervisor!.Trouble));
        Assert.Null(silent.Load().File.Live.Mqtt.Host);
        Assert.Contains("does not tell its broker", silent.Supervisor!.Trouble, StringComparison.Ordinal);
    }

    /// <summary>The requests are objects, so no connection is made.</summary>
    [Theory]
    [InlineData("127.0.0.2", 8099, "https://home.example", false, null)]
    [InlineData("127.0.0.2", 8099, "https://home.example", true, 401)]
    [InlineData("127.0.0.2", 8099, "https://other.example", false, 403)]
    [InlineData("127.0.0.3", 8099, "https://home.example", false, 403)]
    [InlineData("127.0.0.2", 8080, "https://home.example", false, 403)]
    public void Ingress_signs_in_a_resident_and_never_an_installer(
        string peer,
        int port,
        string origin,
        bool forInstaller,
        int? refusal
    )
    {
        var settings = new WebSettings { Ingress = new(new(IPAddress.Loopback, 8099), IPAddress.Parse("127.0.0.2")) };
        var gate = new Gate(settings, [], ServiceClock.Real);
        var context = new DefaultHttpContext
        {
            Connection = { RemoteIpAddress = IPAddress.Parse(peer), LocalPort = port },
            Request = { Host = new("home.example"), Headers = { Origin = origin } },
        };

        var reply =
            gate.Host(context.Request)
            ?? gate.Admit(context, forInstaller ? Role.Installer : Role.Resident, changes: true, out _);

        Assert.Equal(refusal, reply?.Status);
    }

    private SiteSource Source(Uri supervisor, string keys) =>
        new(folder.Write("site.yaml", Home + keys), [], folder.Path("state"))
        {
            Supervisor = new(supervisor, SupervisorStandIn.Token),
        };
}
