using System.IO.Compression;
using System.Net;
using System.Text.Json;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Diagnosis;

/// <summary>The running service's records, through its routes and its pages.</summary>
public sealed class DiagnosisServiceTests : RigTests, IDisposable
{
    /// <summary>Every secret in these tests holds this word.</summary>
    private const string Mark = "hushhush";
    private const string Installer = $"{Mark}-installer-0123456789";
    private const string Resident = $"{Mark}-resident-0123456789";

    private readonly int port = Loopback.FreePort();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    public void Dispose() => http.Dispose();

    [Fact]
    public async Task Only_the_installer_gets_a_day_and_no_archive_holds_a_secret()
    {
        var closed = $"127.0.0.1:{Loopback.FreePort()}";
        Rig.Assignments.Add($"sensors.wind_m_s={{http: \"http://{closed}/{Mark}?key={Mark}\", field: wind}}");
        await StartAsync();
        Rig.Shared.Alarms.Set(AlarmKind.Forecast, $"https://{Mark}:{Mark}@example.org/{Mark}", $"refused {Mark}");
        Rig.Shared.Alarms.Set(AlarmKind.SiteFile, "site file", $"'{Mark}' is not valid");
        await Rig.PassAsync(1.3);
        await Rig.StartAsync();
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port));

        var day = JsonElement.Parse(await (await GetAsync("diagnosis", Installer)).Content.ReadAsByteArrayAsync());
        var served = Rig.Folder.Path("served.zip");
        await File.WriteAllBytesAsync(
            served,
            await (await GetAsync("diagnosis/archive", Installer)).Content.ReadAsByteArrayAsync()
        );
        var written = Rig.Folder.Path("written.zip");
        var outcome = Cli.Run(
            "diagnose",
            "--site",
            SiteWithEverySecret(closed),
            "--state-dir",
            Rig.Folder.Path("state"),
            "--out",
            written
        );

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Equal(HttpStatusCode.Forbidden, (await GetAsync("diagnosis", Resident)).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await GetAsync("diagnosis?date=Tuesday", Installer)).StatusCode);
        var steps = day.GetProperty("steps").EnumerateArray().ToList();
        Assert.Equal(78, steps.Sum(step => step.GetProperty("minutes").GetDouble()), 0.01);
        Assert.All(steps, step => Assert.InRange(step.GetProperty("means").GetProperty("flow_c").GetDouble(), 15, 65));
        Assert.Contains(
            day.GetProperty("decisions").EnumerateArray(),
            each => $"{each.GetProperty("reason")}" == "plan"
        );
        Assert.Contains($"refused {Mark}", $"{day.GetProperty("alarms")}", StringComparison.Ordinal);
        foreach (var path in (string[])[served, written])
        {
            using var zip = await ZipFile.OpenReadAsync(path);
            Assert.All(
                zip.Entries,
                entry => Assert.DoesNotContain(Mark, ReplayTests.TextOf(entry), StringComparison.Ordinal)
            );
            var replay = Cli.Run("replay", path, "--json").Json;
            Assert.InRange(replay.GetProperty("plans").GetArrayLength(), 6, 18);
            Assert.Equal(0, replay.GetProperty("differing").GetInt32());
        }
    }

    [Fact]
    public async Task The_pages_show_readiness_and_a_cold_day_in_both_languages()
    {
        using (var before = new RecordedHome())
        {
            before.Pass(8);
            before.PumpIsLocked = true;
            before.Pass(16);
            before.Stop();
            Directory.CreateDirectory(Rig.Folder.Path("state"));
            File.Copy($"{before.State}/{Database.FileName}", Rig.Folder.Path($"state/{Database.FileName}"));
        }

        Rig.Assignments.Add("control.mode=observe");
        await StartAsync();
        await using var browser = await Browser.OpenAsync($"http://127.0.0.1:{port}/", 360, 740);
        await browser.ShowsAsync("#readiness:not([hidden])", "Open: Days recorded: 1. At least 3");
        await browser.PressAsync("#language");
        await browser.ShowsAsync("#readiness:not([hidden])", "Hems sollte weiter beobachten");
        await browser.LookAsync("readiness");

        await browser.Page.GoToAsync($"http://127.0.0.1:{port}/installer/#token={Installer}");
        await browser.Page.WaitForSelectorAsync("#setup-view");

        // The rig serves none of the set-up's routes, whose answer shows the links.
        await browser.Page.EvaluateExpressionAsync("document.querySelector('nav').hidden = false");
        await browser.VisitAsync("diagnosis", "keine Aufzeichnung", "empty");
        await browser.Page.EvaluateExpressionAsync(
            "Object.assign(document.querySelector('#date'), { value: '2025-01-02' }).dispatchEvent(new Event('change'))"
        );
        await browser.ShowsAsync("#findings", "Ursache: Die Wärmepumpe hat keine Wärme geliefert.");
        await browser.ShowsAsync("#roomChart", "Geplant");
        await browser.LookAsync("cold-day");
        Assert.All(browser.Complaints, line => Assert.Contains("404", line, StringComparison.Ordinal));
    }

    private async Task StartAsync()
    {
        Rig.Assignments.Add(
            $"web={{listen: \"127.0.0.1:{port}\", resident_token: {Resident}, installer_token: {Installer}}}"
        );
        await Rig.StartAsync();
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port));
    }

    private async Task<HttpResponseMessage> GetAsync(string route, string token)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"http://127.0.0.1:{port}/api/installer/{route}");
        request.Headers.Authorization = new("Bearer", token);
        return await http.SendAsync(request);
    }

    /// <summary>It is only read, so none of its addresses is called.</summary>
    private string SiteWithEverySecret(string host)
    {
        Rig.Folder.Write("a.secret", $"{Mark}-from-a-file-0123456789");
        return Rig.Folder.Write(
            "secrets.yaml",
            $$"""
            {{File.ReadAllText(Repository.File("config/apartment-block.yaml"))}}
            # The old password was {{Mark}}.
            mqtt: {username: {{Mark}}, password: {{Mark}}-1, resident_password: {{Mark}}-2-0123456789, operator_password: {{Mark}}-3-0123456789}
            web: {listen: "{{host}}", resident_token: {{Resident}}, installer_token: {{Installer}}, operator_token: {{Mark}}-4-0123456789}
            accounts: [{zone: flat-1, token: {{Mark}}-5-0123456789}]
            home_assistant: {url: "http://{{host}}/{{Mark}}", token_file: a.secret}
            ocpp: {listen: "{{host}}", password: {{Mark}}-6-0123456789}
            openadr: {url: "https://{{host}}/{{Mark}}", client_id: {{Mark}}, client_secret: {{Mark}}-7}
            cars: [{name: car, capacity_kwh: 60, max_kw: 11, device: wallbox}]
            forecast:
              weather: {provider: open-meteo, url: "https://{{host}}/{{Mark}}", token: {{Mark}}-8}
              prices: {provider: tibber, token: {{Mark}}-9, home_id: {{Mark}} }
            devices:
              - {name: relays, profile: shelly-relay, http: "http://{{host}}", password: {{Mark}}-10, sg_ready: [0, 1]}
              - {name: wallbox, profile: ocpp, id: {{Mark}} }
            sensors:
              grid_kw: {http: "http://{{host}}/{{Mark}}?key={{Mark}}", field: power, token: {{Mark}}-11}
              pv_kw: {http: "http://{{host}}/pv", field: power, username: {{Mark}}, password: {{Mark}}-12}
              flat-1.room_c: {mqtt: {{Mark}}/room}
            """
        );
    }
}
