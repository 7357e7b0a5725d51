using System.Text.Json;
using Hems.Controller.Demo;
using Hems.Model.Heating;
using Hems.Runtime;
using Hems.Storage;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

/// <summary>What the service keeps and says of a heat pump that keeps its own curve.</summary>
public sealed class OwnCurveTests : RigTests
{
    private const string Control = "heat_pump.control=sg-ready";
    private const string Token = "resident-0123456789";
    private const double WatchedHours = 300;

    private OwnBehaviour InPlans => Rig.Shared.State!.Unit!.Behaviour;

    [Fact]
    public async Task What_is_learnt_of_the_unit_outlasts_a_restart_until_learning_is_reset()
    {
        await StartAsync(aboveK: 6);
        for (var minute = 0; minute < 180 && InPlans.WatchedHours == WatchedHours; minute++)
        {
            await Rig.StepAsync();
        }

        var learnt = InPlans;
        Assert.True(learnt.WatchedHours > WatchedHours);

        await Rig.StartAsync();
        Assert.Equal(learnt, InPlans);

        await Rig.Client.SendAsync($"{LearnLoop.ResetPath}/set", "reset");
        await Rig.Service.UntilAsync(() => InPlans.WatchedHours == 0);
        await Rig.StartAsync();
        Assert.Equal(0, InPlans.WatchedHours);
    }

    [Theory]
    [InlineData(6, "too-high", @"too high: lower it by about 6\.0 K of flow", true)]
    [InlineData(0, "well-set", "The curve is well set", false)]
    [InlineData(-4, "too-low", @"too low: raise it by at least 4\.0 K of flow.*cold when Hems is off", false)]
    public async Task The_report_says_how_to_change_the_curve(double aboveK, string verdict, string words, bool saves)
    {
        await StartAsync(aboveK);
        await Rig.PassAsync(0.3);
        await Rig.Service.UntilAsync(() => Rig.Shared.Totals?.Minutes > 0);
        var (state, html) = (Rig.Folder.Path("state"), Rig.Folder.Path("report.html"));
        string[] report = ["report", "--site", Cli.FamilyHouse, "--set", Control, "--state-dir", state];

        var curve = Cli.Run([.. report, "--json"]).Json.GetProperty("own_curve");
        string[] texts = [Cli.Run([.. report, "--html", html]).Out, await File.ReadAllTextAsync(html)];

        Assert.Equal(verdict, curve.GetProperty("verdict").GetString());
        Assert.Equal(saves, curve.GetProperty("saving").ValueKind == JsonValueKind.Number);
        Assert.All(texts, text => Assert.Matches(words, text));
        Assert.Contains("hot water from 47 °C to 52 °C", texts[0], StringComparison.Ordinal);
        Assert.All(texts, text => Assert.Equal(saves, text.Contains(" EUR, in 30 days", StringComparison.Ordinal)));
    }

    [FactWith(Needs.Chromium)]
    public async Task The_page_gives_the_advice_in_both_languages_from_fields_that_are_described()
    {
        var port = Loopback.FreePort();
        Rig.Assignments.Add($"web={{listen: \"127.0.0.1:{port}\", resident_token: {Token}}}");
        await StartAsync(aboveK: 6);
        await Rig.PassAsync(0.3);
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port) && Rig.Shared.Totals?.Minutes > 0);
        await using var browser = await Browser.OpenAsync($"http://127.0.0.1:{port}/#token={Token}", 390, 780);
        Task<string[]> KeysAsync(string path, string part) =>
            browser.Page.EvaluateExpressionAsync<string[]>(
                $"import('./api.js').then(api => api.read('{path}')).then(json => Object.keys(json.{part}))"
            );

        await browser.ShowsAsync(".setpoint", "21.0");
        await browser.VisitAsync("settings", "too high: have it lowered by about 6.0\u00a0K of flow", "curve");
        await browser.ShowsAsync("#own-curve", "hot water from 47\u00a0°C to 52\u00a0°C");
        await browser.ShowsAsync("#own-curve", "EUR) in 30 days");
        Assert.Equal(
            await KeysAsync("openapi.json", "components.schemas.OwnCurve.properties"),
            await KeysAsync("model", "own_curve")
        );

        await browser.PressAsync("#language");
        await browser.ShowsAsync("#own-curve", "zu hoch: Lassen Sie den Vorlauf um etwa 6,0\u00a0K senken");
        await browser.LookAsync("curve-german");
    }

    /// <summary>Starts on a store in which the unit's curve lies this far above what the house needs.</summary>
    private Task StartAsync(double aboveK)
    {
        Rig.Assignments.AddRange([Control, "control.learning=true"]);
        var site = DemoSite.Load([Control]).Site;
        var unit = OwnBehaviour.Expected(site) with { TankC = 52 };
        var curve = unit.Curve with { FlowC = unit.Curve.FlowC + aboveK };
        using (var store = new Store(Rig.Folder.Path("state"), () => Rig.Home.Now, (_, _) => { }))
        {
            store.Put(StoredUnit.Name, StoredUnit.Of(site, unit with { Curve = curve, WatchedHours = WatchedHours }));
        }

        return Rig.StartAsync();
    }
}
