using System.Collections.Concurrent;
using Hems.Testing.Peers;
using PuppeteerSharp;

namespace Hems.Controller.Tests;

/// <summary>The page in Chromium, against the running service. With <c>HEMS_SCREENSHOTS</c>, pictures go to that folder.</summary>
public sealed class PageTests : RigTests
{
    private const string Token = "resident-0123456789";

    private readonly int port = Loopback.FreePort();
    private readonly ConcurrentQueue<string> complaints = [];
    private IBrowser? browser;
    private IPage page = null!;

    public override async Task DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? default);
        await base.DisposeAsync();
    }

    [TheoryWith(Needs.Chromium)]
    [InlineData(390, 780)]
    [InlineData(1200, 800)]
    public async Task A_resident_changes_the_setpoint_sees_the_plan_change_and_an_alarm_appear(int width, int height)
    {
        await OpenAsync(width, height, $"#token={Token}");
        await Rig.PassAsync(34);
        await ShowsAsync("#clock", "Tue 11:00");
        await ShowsAsync(".setpoint", "21.0");
        Assert.Equal($"http://127.0.0.1:{port}/", page.Url);
        await LookAsync("now", width);
        var before = await PlannedKwhAsync();
        await LookAsync("plan", width);

        await page.ClickAsync("nav a[href='#now']");
        await page.WaitForSelectorAsync(".warmer", new() { Visible = true });
        await page.FocusAsync(".warmer");
        for (var press = 0; press < 4; press++)
        {
            await page.Keyboard.PressAsync("Enter");
        }

        await Rig.Service.UntilAsync(() => Rig.Board.Plan!.Plan.Steps[^1].Zones[0].LowC == 23);
        await page.EvaluateExpressionAsync("document.querySelector('#plan-summary').textContent = ''");
        Assert.True(await PlannedKwhAsync() > before + 5);

        await page.ClickAsync("nav a[href='#history']");
        await ShowsAsync("#saving", "EUR");
        await page.ClickAsync("#periods [value=day]");
        await ShowsAsync("#period-name", "7 Jan 2025");
        await page.ClickAsync("#earlier");
        await ShowsAsync("#period-name", "6 Jan 2025");
        await page.ClickAsync("#method summary");
        await LookAsync("history", width);

        Rig.Links["inverter"].Fault = LinkFault.Down;
        await Rig.StepAsync();
        await ShowsAsync("#alarms", "trouble with the device “inverter”");
        Rig.Board.Alarms.Set(Service.AlarmKind.Device, "<img src=x>", "<b>bold</b>");
        await ShowsAsync("#alarms", "<img src=x>: <b>bold</b>");
        await ShowsAsync("#credits", "Weather data by Open-Meteo.com");
        Assert.Empty(complaints);
    }

    [FactWith(Needs.Chromium)]
    public async Task In_German_and_in_the_dark_it_asks_for_the_token_and_saves_each_setting()
    {
        await OpenAsync(360, 740, "#settings");
        await page.EmulateMediaFeaturesAsync([
            new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" },
        ]);
        await ShowsAsync("#clock", "Mon");
        await page.FocusAsync("#language");
        await page.Keyboard.PressAsync("Enter");
        await ShowsAsync(".schedule h2", "Wochenplan: house");
        await ShowsAsync("#clock", "01:00");

        await page.SelectAsync("#objective select", "comfort");
        await PressAsync("#objective button");
        await page.WaitForSelectorAsync("#sign-in", new() { Visible = true });
        await page.TypeAsync("#sign-in input", $"{Token}\n");
        await PressAsync("#objective button");
        await SubmitAsync("#quiet-hours", "form.from.value = '22:00'; form.to.value = '06:00'");
        await SubmitAsync("#away", "form.until.value = '2025-01-09T18:00'");
        await SubmitAsync("#pause", "form.until.value = '2025-01-06T12:00'");
        await SubmitAsync(".band", "form.below.value = 0.5");
        await SubmitAsync(".schedule", "form.add.click(); form.add.click(); form.querySelector('[value=sun]').click()");
        await Rig.Service.UntilAsync(() =>
            Rig.Board.Wishes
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

        var wishes = Rig.Board.Wishes;
        Assert.Equal(("2025-01-09T17:00:00Z", 0.5), ($"{wishes.AwayUntil}", wishes.Bands["house"].BelowK));
        Assert.Equal(
            [(6, 21.0), (7, 19.0)],
            wishes.Schedules["house"].Points.Select(point => (point.Days.Count, point.SetpointC))
        );
        await LookAsync("settings", 360);
        await PressAsync("nav a[href='#now']");
        await ShowsAsync("#explanation", "Pause bis 12:00 Uhr");
        await LookAsync("dark", 360);
        Assert.Equal(
            "rgb(21, 24, 27)",
            await page.EvaluateExpressionAsync<string>("getComputedStyle(document.body).backgroundColor")
        );
        Assert.All(complaints, complaint => Assert.Contains("401", complaint, StringComparison.Ordinal));
    }

    private async Task OpenAsync(int width, int height, string fragment)
    {
        Rig.Assignments.Add($"web={{listen: \"127.0.0.1:{port}\", resident_token: {Token}}}");
        await Rig.StartAsync();
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port));
        browser = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Requirement.Program("chromium"),
                Args =
                [
                    "--no-sandbox",
                    "--lang=en-GB",
                    "--no-proxy-server",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                ],
                DefaultViewport = new()
                {
                    Width = width,
                    Height = height,
                    IsMobile = width < 500,
                },
                Timeout = 90_000,
            }
        );
        page = await browser.NewPageAsync();
        page.DefaultTimeout = 90_000;
        page.PageError += (_, error) => complaints.Enqueue(error.Message);
        page.Console += (_, line) => complaints.Enqueue(line.Message.Text);
        await page.GoToAsync($"http://127.0.0.1:{port}/{fragment}");
    }

    private async Task ShowsAsync(string selector, string text)
    {
        try
        {
            await page.WaitForFunctionAsync(
                "(selector, text) => document.querySelector(selector)?.textContent.includes(text)",
                selector,
                text
            );
        }
        catch (WaitTaskTimeoutException)
        {
            Assert.Fail(
                $"{selector} does not show {text}. The browser said: {string.Join("; ", complaints.Distinct())}"
            );
        }
    }

    private async Task PressAsync(string selector)
    {
        await page.FocusAsync(selector);
        await page.Keyboard.PressAsync("Enter");
    }

    private Task SubmitAsync(string selector, string fill) =>
        page.EvaluateFunctionAsync(
            $"selector => {{ const form = document.querySelector(selector); {fill}; form.requestSubmit(); }}",
            selector
        );

    private async Task<double> PlannedKwhAsync()
    {
        await page.ClickAsync("nav a[href='#plan']");
        await ShowsAsync("#plan-summary", "kWh");
        Assert.Equal(4, (await page.QuerySelectorAllAsync("#plan-view .chart svg")).Length);
        return await page.EvaluateExpressionAsync<double>(
            @"+document.querySelector('#plan-summary').textContent.match(/(\d+)\skWh/)[1]"
        );
    }

    /// <summary>Nothing may stick out sideways.</summary>
    private async Task LookAsync(string name, int width)
    {
        if (Environment.GetEnvironmentVariable("HEMS_SCREENSHOTS") is { } folder)
        {
            await page.ScreenshotAsync(Path.Combine(folder, $"{name}-{width}.png"), new() { FullPage = true });
        }

        Assert.Equal(width, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
    }
}
