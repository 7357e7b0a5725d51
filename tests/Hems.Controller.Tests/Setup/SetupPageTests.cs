using System.Text.RegularExpressions;
using Hems.Configuration;
using Hems.Grid.Eebus;
using Hems.Storage;
using Hems.Testing.Peers;
using PuppeteerSharp;

namespace Hems.Controller.Tests.Setup;

/// <summary>An installer with a phone's screen and nothing but a keyboard, in Chromium.</summary>
public sealed class SetupPageTests : IAsyncLifetime, IDisposable
{
    private const int MostTabs = 80;

    private readonly Machine machine = new();
    private Browser? browser;

    private Browser Browser => browser!;

    private IPage Page => Browser.Page;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (browser?.DisposeAsync() ?? default);

    public void Dispose() => machine.Dispose();

    [FactWith(Needs.Chromium)]
    public async Task A_retrofit_with_radiators_goes_from_an_empty_machine_to_steering_and_each_fault_is_named()
    {
        using var house = new RetrofitDevices { MeterIsReversed = true, BlockingRelay = "1" };
        browser = await Browser.OpenAsync($"{machine.Start().Page}/", 390, 780);
        await FillAsync("#token", "not-the-token\n");
        await Browser.ShowsAsync("#view", "This token does not hold here");
        await Browser.LookAsync("installer-sign-in");
        await FillAsync("#token", $"{machine.Token}\n");

        await AnswerAsync("place", ("id", "retrofit"), ("latitude", "51,3"));
        await Browser.ShowsAsync("#problem-longitude", "This needs an answer");
        await AnswerAsync("place", ("longitude", "6.8"));
        await AnswerAsync("building", ("floor-area-m2", "160"), ("built", "gas"), ("gas-kwh", "22000"));
        await AnswerAsync("heating", ("heating", "radiators"), ("buffer-l", "500"));
        await AnswerAsync("equipment");
        await AnswerAsync("tariff", ("tariff", "spot"));
        await GiveAsync(
            ("meter", "shelly-em"),
            ("meter-address", $"http://127.0.0.1:{Loopback.FreePort()}"),
            ("relays", "shelly-relay"),
            ("relays-address", $"{house.Relays.Url}"),
            ("relays-password", RetrofitDevices.Password),
            ("room-sensor", $"{house.Meters.Url}room"),
            ("buffer-sensor", $"{house.Meters.Url}buffer"),
            ("pump-power-sensor", $"{house.Meters.Url}pump")
        );
        await PressAsync("#read");
        await Browser.ShowsAsync("#readings .failed", "No usable answer. Check the address");
        await Browser.ShowsAsync("#readings .failed b", "meter");
        await Browser.LookAsync("installer-wrong-address");
        await GiveAsync(("meter-address", $"{house.Meters.Url}"));
        await PressAsync("#read");
        await Browser.ShowsAsync("#readings", "-2.40");
        await Browser.ShowsAsync("#readings", "21.4");
        await AnswerAsync("devices");
        await AnswerAsync("access");
        await SaveAsync("Hems observes");

        await ExerciseAsync("The relays are swapped", "The grid meter is reversed");
        await Browser.LookAsync("installer-faults");
        house.MeterIsReversed = false;
        await PressAsync("nav a[href='#setup']");
        await PressAsync("#to-devices");
        await GiveAsync(("relay-numbers", "1,0"));
        await PressAsync("#to-review");
        await Browser.ShowsAsync("#differences ins", "sg_ready: [1,0]");
        await Browser.LookAsync("installer-differences");
        await File.AppendAllTextAsync(machine.Site, "# A note that is added meanwhile.\n");
        await PressAsync("#save");
        await Browser.ShowsAsync("#outcome", "has changed since it was shown");
        await PressAsync("#save");
        await Browser.ShowsAsync("#outcome", "The change is in force");
        await PressAsync("nav a[href='#commissioning']");
        await ExerciseAsync("runs when raised, and stops when blocked", "counts import as positive");
        await PressAsync("#steer");
        await Browser.ShowsAsync("#status", "Hems is steering");

        await PressAsync("nav a[href='#changes']");
        await Browser.ShowsAsync("#log", "devices.relays.sg_ready");
        await Browser.LookAsync("installer-changes");
        await PressAsync("nav a[href='#handover']");
        await Browser.ShowsAsync("#view", machine.Secret("resident-token"));
        await Browser.LookAsync("installer-handover");
        var site = SiteFile.Load(machine.Site).Site;
        Assert.Equal(
            (true, 500, false),
            (site.Zones[0].Radiators is not null, site.Buffer!.VolumeL, site.Control.ObserveOnly)
        );
        AssertNoScriptFailed();
    }

    [FactWith(Needs.Chromium)]
    public async Task A_home_with_only_PV_and_a_battery_does_the_same_in_German()
    {
        using var battery = new SonnenBattery { MeterIsReversed = true };
        browser = await Browser.OpenAsync(machine.Start().Link, 360, 740);
        await Browser.ShowsAsync("#view", "Latitude");
        await PressAsync("#language");
        await Browser.ShowsAsync("#view", "Breitengrad");

        await AnswerAsync("place", ("latitude", "48,1"), ("longitude", "11,6"));
        await AnswerAsync("building", ("heat-pump", "no"));
        await AnswerAsync(
            "equipment",
            ("pv-kw", "6"),
            ("second-pv-kw", "3,5"),
            ("second-pv-azimuth-deg", "270"),
            ("battery-kwh", "10")
        );
        await AnswerAsync(
            "tariff",
            ("tariff", "module-3"),
            ("energy", "spot"),
            ("fee-per-kwh", "0,08"),
            ("high-fee-per-kwh", "0,13"),
            ("high-fee-times", "17:00-21:00"),
            ("low-fee-per-kwh", "0,02"),
            ("low-fee-times", "23:00-05:00")
        );
        await GiveAsync(
            ("inverter", "sonnen"),
            ("inverter-address", "127.0.0.1"),
            ("inverter-token", SonnenBattery.Token),
            ("inverter-may-stay", "yes")
        );
        await PressAsync("#read");
        await Page.WaitForFunctionAsync("() => document.activeElement.name === 'inverter-address'");
        await Browser.ShowsAsync("#problem-inverter-address", "dieses Modell nutzt HTTP");
        await GiveAsync(("inverter-address", $"{battery.Url}"));
        await PressAsync("#read");
        await Browser.ShowsAsync("#readings", "Ladestand55");
        await AnswerAsync("devices");
        await AnswerAsync("access", ("ntfy", $"http://127.0.0.1:{Loopback.FreePort()}/k3v9x2m7"));
        await SaveAsync("Hems beobachtet");
        Assert.True(SiteFile.Load(machine.Site).Live.Notify[0].IsGerman);
        await Browser.ShowsAsync("#readiness", "Hems sollte weiter beobachten");
        await PressAsync("#sendTest");
        await Browser.ShowsAsync("#sent", "Der Server ist nicht erreichbar.");

        await ExerciseAsync("Der Netzzähler ist verkehrt herum", "Die Batterie folgt ihren Betriebsarten");
        Assert.False(battery.IsManual);
        battery.MeterIsReversed = false;
        await PressAsync("#steer");
        await Browser.ShowsAsync("#status", "Hems steuert.");
        await Page.WaitForFunctionAsync("() => !document.querySelector('#readiness').checkVisibility()");
        await Browser.LookAsync("installer-steering");
        Assert.Equal([6, 3.5], SiteFile.Load(machine.Site).Site.Pv.Select(array => array.PeakKw));
        AssertNoScriptFailed();
    }

    /// <summary>Nothing is saved, so no service announces itself.</summary>
    [FactWith(Needs.Chromium)]
    public async Task A_peer_that_was_seen_on_EEBUS_is_paired_by_approving_its_SKI()
    {
        const string Box = "0123456789abcdef0123456789abcdef01234567";
        var seen = new PairingStatus(new string('f', 40), [new(Box, null, false, "127.0.0.1", "<i>Steuerbox</i>")]);
        Directory.CreateDirectory(machine.State);
        await File.WriteAllBytesAsync(Path.Combine(machine.State, EebusFiles.Peers), seen.ToJson());
        browser = await Browser.OpenAsync(machine.Start().Link, 390, 780);
        await Browser.ShowsAsync("#view", "Latitude");
        await PressAsync("#language");
        await Browser.ShowsAsync("#view", "Breitengrad");
        await AnswerAsync("place", ("label", "Mühlenweg 4"), ("latitude", "6,8"), ("longitude", "51,3"));
        await AnswerAsync("building", ("floor-area-m2", "160"), ("built", "1970"));
        await PressAsync("#to-devices");

        await PressAsync("#findPeers");
        await Browser.ShowsAsync("#peers .peer", "<i>Steuerbox</i>");
        await Browser.ShowsAsync("#peers .peer", "0123 4567 89AB");
        await Browser.LookAsync("installer-pairing");
        await PressAsync("#peers .asControlBox");
        await Page.WaitForFunctionAsync("box => document.activeElement.value === box", Box);
        await PressAsync("#to-review");

        await Browser.ShowsAsync("#differences", $"control_box_ski: \"{Box}\"");
        await Browser.ShowsAsync("#view", "Sie scheinen vertauscht zu sein.");
        await Browser.LookAsync("installer-german-warnings");
        AssertNoScriptFailed();
    }

    [FactWith(Needs.Chromium)]
    public async Task A_dropped_password_a_hand_edit_and_a_broken_file_are_each_named()
    {
        using var house = new RetrofitDevices();
        machine.Start().Change("site", house.Answers);
        machine.Change("site", new() { ["tank-l"] = "200" });
        browser = await Browser.OpenAsync($"{machine.Page}/installer/#token={machine.Token}", 390, 780);
        await PressAsync("#to-devices");
        await GiveAsync(("relays-password", "another-password"));
        await Page.ReloadAsync();
        await PressAsync("#to-review");
        await Browser.ShowsAsync("#problem-relays-password", "Type it again");
        await GiveAsync(("relays-password", "another-password"));
        await PressAsync("#to-review");
        await Browser.ShowsAsync("#building", "kW at -10 °C");
        await Browser.LookAsync("installer-summary");

        await PressAsync("nav a[href='#changes']");
        await Browser.ShowsAsync("#log", "hot_water.volume_l");
        var text = await File.ReadAllTextAsync(machine.Site);
        await File.WriteAllTextAsync(machine.Site, text.Replace("volume_l: 200", "volume_l: 250"));
        await PressAsync("#undo");
        await Browser.ShowsAsync("#outcome", "has changed since it was shown");
        await Page.WaitForFunctionAsync("() => document.activeElement.tagName === 'H2'");
        await PressAsync("#undo");
        await Browser.ShowsAsync("#outcome", "set by hand:hot_water.volume_l");
        await Page.WaitForFunctionAsync("() => document.activeElement.tagName === 'H2'");
        await Browser.LookAsync("installer-undo");
        await PressAsync("#undoAnyway");
        await Browser.ShowsAsync("#log", "Undone");

        await File.WriteAllTextAsync(machine.Site, "site: [");
        await PressAsync("nav a[href='#commissioning']");
        await Browser.ShowsAsync("#commissioning-view", "site.yaml:");
        Assert.Null(await Page.QuerySelectorAsync("#view button"));
        await PressAsync("nav a[href='#setup']");
        await Browser.ShowsAsync("#setup-view", "Mend it on the machine");
        await Browser.LookAsync("installer-broken-file");
        await PressAsync("#startAnew");
        await Browser.ShowsAsync("#setup-view", "Latitude");
        AssertNoScriptFailed();
    }

    [FactWith(Needs.Chromium)]
    public async Task The_code_that_reaches_every_flat_is_handed_to_the_caretaker()
    {
        using var house = new RetrofitDevices();
        machine.Start().Change("site", new(house.Answers) { ["flats"] = "up; 80; ; t/up\ndown; 80; ; t/down" });
        browser = await Browser.OpenAsync($"{machine.Page}/installer/#token={machine.Token}", 390, 780);

        await PressAsync("nav a[href='#handover']");

        await Browser.ShowsAsync($"section:has(a[href$='{machine.Secret("resident-token")}']) h2", "Caretaker");
        await Browser.ShowsAsync($"section:has(a[href$='{machine.Secret("flat-up-token")}'])", "in to their page");
    }

    [FactWith(Needs.Chromium | Needs.Mosquitto)]
    public async Task As_an_add_on_it_is_set_up_in_a_frame_below_a_path_and_takes_the_supervisor_s_broker()
    {
        using var broker = new Mosquitto(Loopback.FreePort()).Start();
        using var homeAssistant = new SupervisorStandIn(broker.Port);
        machine.Variables.AddRange(homeAssistant.Variables);
        machine.BrokerKeys.Clear();
        machine.Start("run");
        browser = await Browser.OpenAsync($"{homeAssistant.Frontend}", 390, 780);
        await Page.WaitForFunctionAsync("() => frames[0].document.activeElement?.id === 'token'");

        // From here on the frame's page fills the tab, so that the keys need not be followed into it.
        await Page.GoToAsync(await Page.EvaluateExpressionAsync<string>("frames[0].location.href"));
        await FillAsync("#token", $"{machine.Token}\n");
        await AnswerAsync("place", ("latitude", "51.3"), ("longitude", "6.8"));
        await AnswerAsync("building", ("heat-pump", "no"));
        await PressAsync("#to-review");
        await SaveAsync("Hems observes");

        Eventually.True(() => broker.Seen("hems/home/state").Count > 0, () => machine.Hems.Errors);
        await Page.GoToAsync($"{homeAssistant.Frontend}");
        await Page.WaitForFunctionAsync("() => frames[0].document.querySelector('#site-name')?.textContent === 'Home'");
        Assert.DoesNotContain("mqtt:", await File.ReadAllTextAsync(machine.Site), StringComparison.Ordinal);
    }

    /// <summary>Chromium also reports each request that fails, as some must during a reload, and advises on forms.</summary>
    private void AssertNoScriptFailed() =>
        Assert.DoesNotContain(Browser.Complaints, line => !Regex.IsMatch(line, @"^(Failed to load resource|\[DOM\] )"));

    private async Task TabToAsync(string selector)
    {
        await Page.WaitForFunctionAsync(
            "selector => document.querySelector(selector)?.checkVisibility() && !document.querySelector('[aria-busy]')",
            selector
        );
        for (var tabs = 0; tabs < MostTabs; tabs++)
        {
            var way = await Page.EvaluateFunctionAsync<string>(
                """
                selector => {
                  const [from, to] = [document.activeElement, document.querySelector(selector)];
                  return from === to ? 'here' : from.compareDocumentPosition(to) & Node.DOCUMENT_POSITION_FOLLOWING ? 'on' : 'back';
                }
                """,
                selector
            );
            if (way == "here")
            {
                return;
            }

            await (way == "on" ? Page.Keyboard.PressAsync("Tab") : WithAsync("Shift", "Tab"));
        }

        Assert.Fail($"The Tab key does not reach {selector}.");
    }

    private async Task WithAsync(string modifier, string key)
    {
        await Page.Keyboard.DownAsync(modifier);
        await Page.Keyboard.PressAsync(key);
        await Page.Keyboard.UpAsync(modifier);
    }

    private async Task PressAsync(string selector)
    {
        await TabToAsync($"{selector}:not([aria-disabled])");
        await Page.Keyboard.PressAsync("Enter");
    }

    private async Task FillAsync(string selector, string text)
    {
        await TabToAsync(selector);
        var index = await Page.EvaluateFunctionAsync<int>(
            "text => [...document.activeElement.options ?? []].findIndex(option => option.value === text)",
            text
        );
        await (index < 0 ? WithAsync("Control", "a") : Page.Keyboard.PressAsync("Home"));
        await (index < 0 ? Page.Keyboard.TypeAsync(text) : Task.CompletedTask);
        for (; index > 0; index--)
        {
            await Page.Keyboard.PressAsync("ArrowDown");
        }
    }

    private async Task GiveAsync(params (string Question, string Answer)[] answers)
    {
        foreach (var (question, answer) in answers)
        {
            await FillAsync($"#q-{question}", answer);
            await Page.Keyboard.PressAsync("Tab");
        }
    }

    private async Task AnswerAsync(string step, params (string Question, string Answer)[] answers)
    {
        await GiveAsync(answers);
        await TabToAsync($"#step-{step} #next");
        await Browser.LookAsync($"installer-{step}");
        await Page.Keyboard.PressAsync("Enter");
    }

    private async Task SaveAsync(string status)
    {
        await TabToAsync("#save");
        await Browser.LookAsync("installer-review");
        await Page.Keyboard.PressAsync("Enter");
        await Browser.ShowsAsync("#status", status);
    }

    private async Task ExerciseAsync(params string[] findings)
    {
        await FillAsync("#hold", "1");
        await PressAsync("#start");
        await Page.WaitForSelectorAsync("#start:not([aria-disabled])");
        var shown = await Page.EvaluateExpressionAsync<string>("document.querySelector('#findings').textContent");
        Assert.All(findings, finding => Assert.True(shown.Contains(finding, StringComparison.Ordinal), shown));
    }
}
