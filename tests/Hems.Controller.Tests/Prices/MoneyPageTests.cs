using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Prices;

/// <summary>The page in Chromium, at a site that does not pay in euros.</summary>
public sealed class MoneyPageTests : RigTests
{
    [FactWith(Needs.Chromium)]
    public async Task A_home_in_Hungary_reads_whole_forints()
    {
        const string Token = "resident-0123456789";
        var port = Loopback.FreePort();
        Rig.Assignments.AddRange([
            "site.currency=HUF",
            "site.per_eur=400",
            "tariff={import: {spot: true, surcharge_per_kwh: 60}, export: {price_per_kwh: 30}}",
            "battery.wear_per_kwh=8",
            "zones.0.comfort={cold_cost: 400, warm_cost: 40}",
            $"web={{listen: \"127.0.0.1:{port}\", resident_token: {Token}}}",
        ]);
        await Rig.StartAsync();
        await Rig.PassAsync(0.3);
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port));
        await using var browser = await Browser.OpenAsync($"http://127.0.0.1:{port}/#token={Token}", 1200, 900);

        await browser.ShowsAsync("body", "Ft/kWh");
        await browser.ShowsAsync("dd.bill", "HUF");
        await browser.LookAsync("forints");

        Assert.Matches(@"\s\d{2,3}\sFt/kWh", await browser.TextAsync("body"));
        Assert.Matches(@"^[\d,]+\sHUF$", await browser.TextAsync("dd.bill"));
        Assert.Empty(browser.Complaints);
    }
}
