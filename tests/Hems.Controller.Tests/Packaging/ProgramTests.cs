using System.Net;
using System.Text.Json;
using Hems.Configuration;
using Hems.Controller.Tests.Ocpp;
using Hems.Runtime.Diagnosis;
using Hems.Storage;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests.Packaging;

/// <summary>
/// The real process on the ways that other tests take only inside their own, and that a native compiler can break.
/// </summary>
public sealed class ProgramTests(OcppPeer peer) : IClassFixture<OcppPeer>
{
    [FactWith(Needs.Mosquitto | Needs.Pymodbus | Needs.Socat)]
    public async Task Over_tls_it_asks_providers_and_serves_every_route_and_its_plans_replay_in_another_build()
    {
        const string Token = "the-installers-own-word";
        using var authority = new Authority();
        using var home = new LiveHome();
        var port = Loopback.FreePort();
        using var http = authority.Client($"https://127.0.0.1:{port}");
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        home.Broker.Start();
        home.ReportRoom("20.5");
        string[] keys =
        [
            .. home.SecureProviders(authority),
            Demo.DemoSite.Car,
            $"web={{listen: \"127.0.0.1:{port}\", cert_file: {authority.ServerFile}, "
                + $"resident_token: the-residents-own-word, installer_token: {Token}}}",
        ];

        home.Start(keys);
        home.AwaitState("mode", "mpc");

        Loopback.AwaitServer(port, home.Service);
        Assert.Equal(2, home.Forecasts.Requests.Select(url => url.AbsolutePath).Distinct().Count());
        foreach (
            var path in Routes("openapi.json").Concat(Routes("installer/openapi.json")).Concat(["/", "/installer/"])
        )
        {
            using var reply = await http.GetAsync(new Uri($"{path}?host=hems.local", UriKind.Relative));
            Assert.True(reply.StatusCode < HttpStatusCode.InternalServerError, $"{path}: {reply}");
        }

        var access = await http.GetStringAsync(new Uri("/api/installer/access?host=hems.local", UriKind.Relative));
        Assert.Contains("11111110", access, StringComparison.Ordinal);
        Assert.Equal(0, home.Service.Terminate());
        Assert.All(Replayed(home, SiteFile.Load(home.SitePath, keys)).Plans, plan => Assert.True(plan.Same, $"{plan}"));
    }

    [FactWith(Needs.Mosquitto | Needs.Pymodbus | Needs.Socat)]
    public void A_provider_with_a_certificate_of_an_unknown_authority_is_not_asked()
    {
        using var authority = new Authority();
        using var home = new LiveHome();
        var keys = home.SecureProviders(authority);
        home.Variables.Clear();
        home.Broker.Start();

        home.Start(keys);

        home.Await("it says why", () => home.Service.Errors.Contains("SSL", StringComparison.Ordinal));
        Assert.Empty(home.Forecasts.Requests);
    }

    [FactWith(Needs.OcppRpc)]
    public async Task A_charger_dials_in_and_is_given_its_profiles()
    {
        using var bench = new OcppBench(peer, start: DateTimeOffset.UtcNow);
        using var hems = new ChildProcess(
            LiveHome.Program,
            "run",
            "--site",
            bench.SitePath,
            "--state-dir",
            bench.State
        );
        Eventually.True(() => bench.IsListening, () => hems.Errors);

        await bench.CreateAsync();
        await bench.AskAsync("connect");
        await bench.AskAsync("boot");
        await bench.AskAsync("plug", true);

        Eventually.True(
            () =>
                peer.TickAsync(bench.Id, TimeProvider.System).Result
                    is { Profiles.Length: 2, Transactions.Length: > 0 },
            () => hems.Errors
        );
        Assert.Equal(0, hems.Terminate());
    }

    [FactWith(Needs.Pymodbus | Needs.Socat)]
    public void A_device_is_read_over_a_serial_line()
    {
        using var folder = new TempFolder();
        var (ours, theirs) = (folder.Path("ours"), folder.Path("theirs"));
        using var cable = new ChildProcess("socat", $"pty,raw,echo=0,link={ours}", $"pty,raw,echo=0,link={theirs}");
        Eventually.True(() => File.Exists(ours) && File.Exists(theirs), () => cable.Errors);

        // An SDM630 has its total power in W as a float at input register 52. 0x449C4000 is 1250.
        var registers = Enumerable.Range(0, 80).ToDictionary(address => address, _ => 0);
        (registers[52], registers[53]) = (0x449C, 0x4000);
        using var meter = new PymodbusDevice(theirs, "rtu", "1", new() { ["input"] = registers });
        var site = folder.Write(
            "site.yaml",
            $$"""
            version: 1
            site: {id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin}
            devices: [{name: meter, profile: eastron-sdm630, modbus: "rtu://{{ours}}?baud=9600"}]
            """
        );
        var shown = "";

        Eventually.True(
            () =>
            {
                using var check = new ChildProcess(LiveHome.Program, "check", "--site", site, "--devices");
                var status = check.Wait();
                shown = $"{string.Join('\n', check.Output)}\n{check.Errors}";
                Assert.True(status != 2, shown);
                return status == 0;
            },
            () => shown
        );

        Assert.Matches(@"grid_kw\W+1\.25", shown);
    }

    [Fact]
    public void A_new_site_takes_the_machines_time_zone()
    {
        using var folder = new TempFolder();
        var path = folder.Path("site.yaml");
        const string Answers = "--yes --latitude 60 --longitude 25 --floor-area-m2 140 --built 2015";

        ChildProcess.Run(
            "env",
            ["TZ=Europe/Helsinki", LiveHome.Program, "init", "--site", path, .. Answers.Split(' ')]
        );

        Assert.Equal("Europe/Helsinki", SiteFile.Load(path).Site.Location.TimeZone.Id);
    }

    private static IEnumerable<string> Routes(string file) =>
        JsonElement
            .Parse(File.ReadAllText(Repository.File($"src/Hems.Web/Page/{file}")))
            .GetProperty("paths")
            .EnumerateObject()
            .Where(path => path.Value.TryGetProperty("get", out _))
            .Select(path => path.Name.Replace("{zone}", "house").Replace("{car}", "car"));

    /// <summary>The plans that the process has recorded, made again by the tests' own build.</summary>
    private static ReplayReport Replayed(LiveHome home, SiteFile file)
    {
        var now = SystemClock.Instance.GetCurrentInstant();

        // The store counts whole seconds, and the first plan may be from this one.
        var period = new Interval(now - Duration.FromHours(1), now + Duration.FromSeconds(1));
        var path = Path.Combine(home.StateFolder, "plans.zip");
        using (var database = new Database(home.StateFolder, now))
        using (var zip = File.Create(path))
        {
            var report = DiagnosisReport.Of(file.Site, period, DiagnosisReport.Read(database, period));
            DiagnosisArchive.Write(zip, file, report, DiagnosisArchive.ReadPlans(database, period));
        }

        return Replay.Of(path);
    }
}
