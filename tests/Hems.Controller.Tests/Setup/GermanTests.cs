using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Controller.Setup;
using Hems.Model;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Setup;

/// <summary>The page finds its German by the English message, so a message that is reworded must be reworded there too.</summary>
public sealed class GermanTests : IDisposable
{
    private const string House = "latitude=51.2|longitude=6.8|floor-area-m2=160|built=1970|mode=mpc";

    private static readonly string[] Mistakes =
    [
        "latitude=6.8|longitude=51.2",
        "built=loss|loss-w-k=2000|heat-pump-kw=3",
        "heating=radiators|radiators-kw=2|buffer-l=500|relay-pins=26,20",
        "currency=SEK|price-per-kwh=0.3",
        "room-sensor=none",
        "room-field=a..b",
        "room-sensor=http://name:word@127.0.0.1:2",
        "pump-power-sensor=28-0000075a1b2c",
        "relay-pins=40,41",
        "relay-pins=20,20",
        "pump=heishamon|pump-address=hems",
        "pump=stiebel-isg|pump-address=tcp://127.0.0.1:2|control=power",
        "pump=stiebel-isg|pump-address=tcp://127.0.0.1:2|control=offset",
        "mqtt-host=127.0.0.1:1883",
        "flats=a; 50; ; t/a; 17\nb; 60; ; t/b; 17",
        "flats=a; 50; ; t/a; 99\nb; 60",
        "flats=a; 50; ; t/a\nb; 60|relay-pins=26,20",
        "battery-kwh=10|second-battery-kwh=5|car-kwh=60|relay-pins=26,20",
        "battery-kwh=10|inverter=sonnen|inverter-address=http://127.0.0.1:2",
        "car-kwh=60|charger=go-e|charger-address=http://127.0.0.1:2",
        "car-kwh=60|charger=ocpp|ocpp-password=none",
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [FactWith(Needs.Chromium)]
    public async Task What_is_said_of_a_mistake_in_the_fields_has_its_German()
    {
        var said = Mistakes.Select(mistake => Said(Form(mistake))).ToList();
        Assert.All(said, Assert.NotEmpty);
        var messages = said.SelectMany(each => each).Distinct().ToList();

        var german = await InGermanAsync([.. messages, "site.yaml:3: never said"]);

        Assert.Empty(messages.Where((_, i) => german[i] is null));
        Assert.Contains(
            german,
            text => text?.StartsWith("Breitengrad 6,8 und Längengrad 51,2 ", StringComparison.Ordinal) == true
        );
        Assert.Null(german[^1]);
    }

    [FactWith(Needs.Chromium)]
    public async Task So_has_what_drivers_say_of_an_address_at_which_nothing_listens()
    {
        var nowhere = $"127.0.0.1:{Loopback.FreePort()}";
        var form = Form(
            $"pump=luxtronik|pump-address=tcp://{nowhere}|meter=shelly-em|meter-address=http://{nowhere}"
                + $"|room-sensor=http://{nowhere}/room"
        );

        var parts = await new LiveReadings(form.Draft().File, null, hasBroker: false).TakeAsync(default);

        Assert.Equal(3, parts.Length);
        Assert.All(
            await InGermanAsync(parts.Select(part => part.Detail!)),
            text => Assert.Contains("Verbindung abgelehnt", text, StringComparison.Ordinal)
        );
    }

    private static List<string> Said(SiteForm form)
    {
        try
        {
            var draft = form.Draft();
            return [.. draft.Warnings.Append(SiteReview.Obstacle(draft.File)?.Message).OfType<string>()];
        }
        catch (InputException error)
        {
            return [error.Message];
        }
    }

    private static async Task<string?[]> InGermanAsync(IEnumerable<string> messages)
    {
        var script = await File.ReadAllBytesAsync(Repository.File("src/Hems.Web/Page/installer/german.js"));
        await using var browser = await Browser.OpenAsync("about:blank", 390, 780);
        return await browser.Page.EvaluateFunctionAsync<string?[]>(
            "async (module, messages) => messages.map((await import(module)).inGerman)",
            $"data:text/javascript;base64,{Convert.ToBase64String(script)}",
            messages.ToArray()
        );
    }

    private SiteForm Form(string answers)
    {
        var changes = new Dictionary<string, string?>();
        Array.ForEach($"{House}|{answers}".Split('|'), each => changes[each.Split('=')[0]] = each.Split('=')[1]);
        return new SiteForm(new SiteSource(folder.Path("site.yaml"), [], null), changes, null);
    }
}
