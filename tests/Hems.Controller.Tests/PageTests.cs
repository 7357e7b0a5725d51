using Hems.Runtime.State;
using Hems.Testing.Peers;
using PuppeteerSharp;

namespace Hems.Controller.Tests;

/// <summary>The page in Chromium, against the running service.</summary>
public sealed class PageTests : RigTests
{
    private const string Token = "resident-0123456789";

    private readonly int port = Loopback.FreePort();
    private Browser? browser;

    private Browser Browser => browser!;

    private IPage Page => Browser.Page;

    public override async Task DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? default);
        await base.DisposeAsync();
    }

    [FactWith(Needs.Chromium)]
    public async Task A_resident_changes_the_setpoint_sees_the_plan_change_and_an_alarm_appear()
    {
        await OpenAsync(1200, 800, $"#token={Token}");
        await Rig.PassAsync(34);
        await Browser.ShowsAsync("#clock", "Tue 11:00");
        await Browser.ShowsAsync(".setpoint", "21.0");
        Assert.Equal($"http://127.0.0.1:{port}/", Page.Url);
        await Browser.LookAsync("now");
        var before = await PlannedKwhAsync();
        await Browser.LookAsync("plan");

        await Page.ClickAsync("nav a[href='#now']");
        await Page.WaitForSelectorAsync(".warmer", new() { Visible = true });
        await Page.FocusAsync(".warmer");
        for (var press = 0; press < 4; press++)
        {
            await Page.Keyboard.PressAsync("Enter");
        }

        await Rig.Service.UntilAsync(() => Rig.Shared.Plan!.Plan.Steps[^1].Zones[0].LowC == 23);
        await Page.EvaluateExpressionAsync("document.querySelector('#plan-summary').textContent = ''");
        Assert.True(await PlannedKwhAsync() > before + 5);

        await Page.ClickAsync("nav a[href='#history']");
        await Browser.ShowsAsync("#saving", "EUR");
        await Page.ClickAsync("#periods [value=day]");
        await Browser.ShowsAsync("#period-name", "7 Jan 2025");
        await Page.ClickAsync("#earlier");
        await Browser.ShowsAsync("#period-name", "6 Jan 2025");
        await Page.ClickAsync("#method summary");
        await Browser.LookAsync("history");

        Rig.Links["inverter"].Fault = LinkFault.Down;
        await Rig.StepAsync();
        await Browser.ShowsAsync("#alarms", "The inverter does not answer.");
        Rig.Shared.Alarms.Set(AlarmKind.Device, "<img src=x>", "<b>bold</b>");
        await Browser.ShowsAsync("#alarms", "<img src=x>: <b>bold</b>");
        await Browser.ShowsAsync("#credits", "A simulated home");
        Assert.Empty(Browser.Complaints);
    }

    [FactWith(Needs.Chromium)]
    public async Task In_German_and_in_the_dark_it_asks_for_the_token_and_saves_each_setting()
    {
        await OpenAsync(360, 740, "#settings");
        await Page.EmulateMediaFeaturesAsync([
            new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" },
        ]);
        await Browser.ShowsAsync("#clock", "Mon");
        await Page.FocusAsync("#language");
        await Page.Keyboard.PressAsync("Enter");
        await Browser.ShowsAsync(".schedule h2", "Wochenplan: Haus");
        await Browser.ShowsAsync("#clock", "01:00");

        await Page.SelectAsync("#objective select", "comfort");
        await Browser.PressAsync("#objective button");
        await Page.WaitForSelectorAsync("#sign-in", new() { Visible = true });
        await Page.TypeAsync("#sign-in input", $"{Token}\n");
        await Browser.PressAsync("#objective button");
        await Browser.SubmitAsync("#quiet-hours", "form.from.value = '22:00'; form.to.value = '06:00'");
        await Browser.SubmitAsync("#away", "form.until.value = '2025-01-09T18:00'");
        await Browser.SubmitAsync("#pause", "form.until.value = '2025-01-06T12:00'");
        await Browser.SubmitAsync(".band", "form.below.value = 0.5");
        await Browser.SubmitAsync(
            ".schedule",
            "form.add.click(); form.add.click(); form.querySelector('[value=sun]').click()"
        );
        await Rig.Service.UntilAsync(() =>
            Rig.Shared.Wishes
                is
            {
                Objective: not null,
                Quiet: not null,
                AwayUntil: not null,
                PausedUntil: not null,
                Bands.Count: 1,
                Schedules.Count: 1
            }
        );

        var wishes = Rig.Shared.Wishes;
        Assert.Equal(("2025-01-09T17:00:00Z", 0.5), ($"{wishes.AwayUntil}", wishes.Bands["house"].BelowK));
        Assert.Equal(
            [(6, 21.0), (7, 19.0)],
            wishes.Schedules["house"].Points.Select(point => (point.Days.Count, point.SetpointC))
        );
        await Browser.LookAsync("settings");
        await Browser.PressAsync("nav a[href='#now']");
        await Browser.ShowsAsync("#explanation", "Pause bis 12:00 Uhr");
        await Browser.LookAsync("dark");
        Assert.Equal(
            "rgb(21, 24, 27)",
            await Page.EvaluateExpressionAsync<string>("getComputedStyle(document.body).backgroundColor")
        );
        Assert.All(Browser.Complaints, complaint => Assert.Contains("401", complaint, StringComparison.Ordinal));
    }

    [FactWith(Needs.Chromium)]
    public async Task It_says_when_a_wish_is_not_saved()
    {
        await OpenAsync(390, 780, $"#token={Token}");
        await Browser.ShowsAsync(".setpoint", "21.0");
        Rig.BreakDisk(true);

        await Browser.PressAsync(".warmer");
        await Browser.PressAsync(".draft .save");

        await Browser.ShowsAsync("#toast", "not saved yet");
    }

    private async Task OpenAsync(int width, int height, string fragment)
    {
        Rig.Assignments.Add($"web={{listen: \"127.0.0.1:{port}\", resident_token: {Token}}}");
        await Rig.StartAsync();
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port));
        browser = await Browser.OpenAsync($"http://127.0.0.1:{port}/{fragment}", width, height);
    }

    private async Task<double> PlannedKwhAsync()
    {
        await Page.ClickAsync("nav a[href='#plan']");
        await Browser.ShowsAsync("#plan-summary", "kWh");
        Assert.Equal(4, (await Page.QuerySelectorAllAsync("#plan-view .chart svg")).Length);
        return await Page.EvaluateExpressionAsync<double>(
            @"+document.querySelector('#plan-summary').textContent.match(/(\d+)\skWh/)[1]"
        );
    }
}
