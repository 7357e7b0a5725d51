using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Service;
using Hems.Controller.Setup;
using Hems.Drivers.Profiles;
using Hems.Files;
using NodaTime;

namespace Hems.Controller.Tests.Setup;

public sealed class SiteFormTests : IDisposable
{
    private const string House = "latitude=51.2|longitude=6.8|floor-area-m2=160|built=1970";

    private readonly TempFolder folder = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.File("config"), "*.yaml").Select(path => Path.GetFileName(path))];

    private string Site => folder.Path("site.yaml");

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void A_file_written_by_hand_keeps_every_line_but_the_changed_one(string example)
    {
        var text = File.ReadAllText(Repository.File($"config/{example}"));
        folder.Write("site.yaml", text.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        Regex
            .Matches(text, @"[\w-]+\.secret")
            .ToList()
            .ForEach(name => folder.Write(name.Value, $"0123456789abcdef-{name}"));

        var draft = Save("latitude=47.123");

        Assert.Equal(47.123, draft.File.Site.Location.Latitude);
        Assert.Empty(draft.Overwritten);
        Assert.All(draft.Changed, key => Assert.Matches("^(site.latitude|web)", key));
        Assert.All(text.Split('\n').Except(draft.Text.Split('\n')), line => Assert.Matches("latitude|^web", line));
        Assert.Equal(draft.Text, Save("").Text);
    }

    /// <summary>Each step changes some answers. The file must then be what all answers so far would have written at once.</summary>
    [Fact]
    public void Coming_back_gives_the_same_site_as_starting_anew_and_keeps_what_was_added_by_hand()
    {
        const string ByHand = "grid: {max_import_kw: 22}   # the house's fuse";
        string[] visits =
        [
            $"{House}|heat-pump-kw=12",
            "heating=radiators|radiators-kw=24|buffer-l=500|buffer-sensor=28-0000075a1b2c",
            "built=oil|oil-l=2500|label=Mühlenweg 4: \"Altbau\"|room-label=Stube, unten",
            "pv-kw=8|second-pv-kw=3|battery-kwh=10|inverter=sma-hybrid|inverter-address=tcp://127.0.0.1",
            "tariff=module-3|fee-per-kwh=0.08|high-fee-per-kwh=0.12|high-fee-times=17:00-20:00|low-fee-per-kwh=0.01|low-fee-times=0:00-4:00",
            "energy=spot|low-fee-times=0:00-4:00, 12:00-14:00|fee-quarters=1,4",
            "pump=luxtronik|pump-address=tcp://127.0.0.1:2|relay-pins=26,20|second-pv-kw=0",
            "flats=up; 70; 90; t/up; 17\ndown; 90; ; t/down; valves/down|mqtt-host=localhost",
            "car-kwh=58|tariff=fixed|inverter=none|battery-kwh=0",
            "charger=ocpp|charger-id=garage|ocpp-password=none",
            "charger=go-e|charger-address=http://127.0.0.1:2|charger-may-stay=yes",
            $"charger=eebus-charger|charger-ski={new string('1', 40)}|control-box-ski={new string('A', 40)}|eebus=yes",
            $"pump=eebus-heat-pump|pump-ski={new string('2', 40)}|control-box-ski=none",
            "pump=luxtronik|pump-address=tcp://127.0.0.1:2|charger=none|eebus=no",
            "flats=none|room-label=Stube|room-sensor=t/living|heating=floor|tls=yes",
            "heat-pump=no|car-kwh=0",
        ];
        for (var visit = 0; visit < visits.Length; visit++)
        {
            var draft = Save(visits[visit]);
            var anew = Form(string.Join('|', visits[..(visit + 1)]), folder.Path("new.yaml")).Draft().Text + ByHand;
            File.AppendAllText(Site, visit == 0 ? $"{ByHand}\n" : "");

            var text = File.ReadAllText(Site);
            Assert.True(
                YamlSpan.AreAlike(YamlSpan.Parse(anew), YamlSpan.Parse(text)),
                $"{visits[visit]}\n{text}\n{anew}"
            );
            Assert.Contains(ByHand, text, StringComparison.Ordinal);
            Assert.Empty(draft.Overwritten);
        }
    }

    [Fact]
    public void A_figure_set_by_hand_stays_until_an_answer_changes_it_and_is_named_then()
    {
        folder.Write("site.yaml", Regex.Replace(Save(House).Text, @"loss_w_k: [\d.]+", "loss_w_k: 222"));

        Assert.Equal(222, Save("people=5|tank-l=200").File.Site.Zones[0].LossWPerK);
        Assert.Equal(["zones.house.loss_w_k"], Save("built=2015").Overwritten);
    }

    [Theory]
    [InlineData("household-kwh", "4.500", "4500")]
    [InlineData("household-kwh", "4,500", "4500")]
    [InlineData("household-kwh", "4.500,5", "4500.5")]
    [InlineData("household-kwh", "4.500.5", null)]
    [InlineData("gas-kwh", "22.000", "22000")]
    [InlineData("gas-kwh", "22 000", "22000")]
    [InlineData("oil-l", "2.200", "2200")]
    [InlineData("oil-l", "450.000", null)]
    [InlineData("floor-area-m2", "1.200", "1200")]
    [InlineData("loss-w-k", "12.500", null)]
    [InlineData("tank-l", "3", null)]
    [InlineData("pump-unit", "1,5", null)]
    [InlineData("cop", "3.500", "3.5")]
    [InlineData("latitude", "51.230", "51.23")]
    [InlineData("price-per-kwh", "0.085", "0.085")]
    [InlineData("high-fee-times", "17:00–21:00", "17:00-21:00")]
    public void What_is_typed_is_read_only_if_it_has_one_plausible_reading(string name, string typed, string? read) =>
        Assert.Equal(read, Questions.Named(name).Take(typed));

    [Theory]
    [InlineData("Europe/Berlin", "EUR", "energy-charts")]
    [InlineData("Europe/Stockholm", "SEK", "nord-pool")]
    [InlineData("Europe/Copenhagen", "DKK", "energi-data-service")]
    [InlineData("Europe/Budapest", "HUF", "energy-charts")]
    [InlineData("Europe/London", "GBP", "octopus-agile")]
    public void A_new_site_gets_its_countrys_currency_and_prices_and_keeps_them(
        string zone,
        string code,
        string provider
    )
    {
        var file = Save($"{House}|time-zone={zone}|pv-kw=5|tariff=spot|octopus-region=C").File;

        Assert.Equal((code, provider), (file.Site.Currency, file.Live.Prices[0].Kind));
        Assert.Null(SiteReview.Obstacle(file));
        Assert.Equal(["site.time_zone"], Save("time-zone=Europe/Oslo").Changed);
    }

    [Theory]
    [InlineData("", "EUR", 0.3)]
    [InlineData("--currency sek", "SEK", 3.3)]
    [InlineData("--currency HUF --price-per-kwh 70", "HUF", 70)]
    public void Init_counts_in_euros_unless_it_is_given_a_currency(string options, string code, double price)
    {
        var line = $"init --yes --latitude 59 --longitude 18 --time-zone Europe/Stockholm --heat-pump no {options}";

        Assert.Equal(0, Cli.Run([.. line.Trim().Split(' '), "--site", Site]).ExitCode);

        var answers = SiteForm.AnswersOf(File.ReadAllText(Site), new SiteSource(Site, [], null));
        Assert.Equal((code, price), (answers.Find("currency"), answers["price-per-kwh"]));
    }

    [Fact]
    public void Module_3_with_Tibber_adds_the_fees_times_to_its_prices()
    {
        var draft = Save(
            $"{House}|tariff=module-3|energy=tibber|tibber-token=abc|fee-per-kwh=0.08|high-fee-per-kwh=0.12"
                + "|high-fee-times=17:00-21:00|low-fee-per-kwh=0.01|low-fee-times=23:00-05:00"
        );

        Assert.Equal("tibber", draft.File.Live.Prices[0].Kind);
        Assert.Contains("in_all_in_price: flat", draft.Text, StringComparison.Ordinal);
        Assert.Empty(Save("").Changed);
        Assert.DoesNotContain("in_all_in_price", Save("energy=spot").Text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_address_for_alarms_is_kept_as_a_secret_and_targets_that_were_listed_by_hand_stay()
    {
        var draft = Save($"{House}|ntfy=http://127.0.0.1:2/k3v9x2m7|ntfy-language=de");

        Assert.DoesNotContain("k3v9x2m7", draft.Text, StringComparison.Ordinal);
        var target = Assert.Single(Save("people=5").File.Live.Notify);
        Assert.Equal(("k3v9x2m7", true), (target.Topic, target.IsGerman));
        Assert.Empty(Save("ntfy=none").File.Live.Notify);
        File.AppendAllText(Site, "notify: [{webhook: \"http://127.0.0.1:2/hook\"}]\n");
        Assert.Null(Assert.Single(Save("ntfy=http://127.0.0.1:2/other").File.Live.Notify).Topic);
    }

    [Fact]
    public void Three_decimals_in_the_file_stay_decimals()
    {
        Save($"{House}|built=loss|loss-w-k=112.1250|household-kwh=4.1250");

        var answers = SiteForm.AnswersOf(File.ReadAllText(Site), new SiteSource(Site, [], null));

        Assert.Equal((112.125, 4.125), (answers["loss-w-k"], answers["household-kwh"]));
    }

    [Theory]
    [InlineData("low-fee-times=21:00-24:00, 0:00-17:00", "")]
    [InlineData("high-fee-per-kwh=12", "high-fee-per-kwh")]
    [InlineData("high-fee-per-kwh=12|currency=CZK", "")]
    [InlineData("high-fee-per-kwh=0.03", "high-fee-per-kwh")]
    [InlineData("low-fee-per-kwh=0.12", "low-fee-per-kwh")]
    [InlineData("low-fee-times=20:00-06:00", "low-fee-times")]
    [InlineData("high-fee-times=4:00-6:00", "low-fee-times")]
    [InlineData("high-fee-times=17:00-21:00, 18:00-19:00", "high-fee-times")]
    public void Module_3_needs_its_fees_in_order_and_its_times_apart(string change, string refused)
    {
        var form = Form(
            $"{House}|tariff=module-3|fee-per-kwh=0.08|high-fee-per-kwh=0.12|high-fee-times=17:00-21:00"
                + $"|low-fee-per-kwh=0.01|low-fee-times=23:00-05:00|{change}",
            Site
        );

        var open = form.Describe().Questions.Where(each => each.Problem is not null);
        Assert.Equal(refused, string.Join(' ', open.Select(each => each.Name)));
    }

    [Theory]
    [InlineData("", "^$")]
    [InlineData("latitude=6.78|longitude=51.23", "seem to be swapped")]
    [InlineData("gas-kwh=220000", "for each of the 160 m²")]
    [InlineData("time-zone=America/Chicago", "Check all three.$")]
    [InlineData("built=loss|loss-w-k=20", "^A heat loss of 20 W/K")]
    [InlineData("flats=a; 100\nb; 110", "^The flats have 210 m² together, and the building 160 m²")]
    [InlineData("flats=a; 50\nb; 50", "^The flats have 100 m² together")]
    [InlineData("flats=a; 70\nb; 75", "^$")]
    [InlineData("tank-sensor=none", "^Nothing measures the hot-water tank")]
    [InlineData("tank-sensor=none|tank-l=0", "^$")]
    [InlineData("tank-sensor=none|pump=luxtronik|pump-address=tcp://127.0.0.1:2", "^$")]
    public void Unlikely_answers_are_warned_of(string change, string warning)
    {
        var usual = $"{House}|time-zone=Europe/Berlin|built=gas|gas-kwh=22000|tank-sensor=t/tank";

        var draft = Form($"{usual}|{change}", Site).Draft();

        Assert.Matches(warning, string.Join(' ', draft.Warnings.Except(SiteReview.Warnings(draft.File))));
    }

    [Theory]
    [InlineData("luxtronik", "192.168.1.20", "Modbus")]
    [InlineData("ems-esp", "192.168.1.20", "HTTP")]
    [InlineData("heishamon", "http://192.168.1.20", "MQTT")]
    public void A_wrong_address_is_told_the_form_that_its_model_takes(string profile, string address, string bus)
    {
        var questions = Form($"{House}|pump={profile}|pump-address={address}", Site).Describe().Questions;

        var problem = questions.Single(each => each.Name == "pump-address").Problem;
        Assert.EndsWith($"since this model is on {bus}.", problem?.English, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_cannot_be_read_is_named_rather_than_a_missing_answer()
    {
        folder.Write("site.yaml", "site: {id: home\nzones: [");

        var refusal = Assert.Throws<Model.InputException>(() => Form("mode=observe", Site).Draft());

        Assert.StartsWith($"{Site}:", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Module_3_charges_each_fee_at_its_local_time_and_in_its_quarters()
    {
        var rate = Save(
            $"{House}|tariff=module-3|energy-per-kwh=0.2|fee-per-kwh=0.08|high-fee-per-kwh=0.12|high-fee-times=17:00-20:00"
                + "|low-fee-per-kwh=0.01|low-fee-times=23:00-05:00|fee-quarters=1, 4"
        ).File.Site.Tariff.Import;

        double At(int month, int hour) =>
            Math.Round(rate.PerKwh(0, Instant.FromUtc(2027, month, 10, hour, 0), DateTimeZone.Utc) / 1.19, 6);
        Assert.Equal([0.28, 0.32, 0.21, 0.28], [At(1, 12), At(11, 18), At(2, 3), At(7, 18)]);
    }

    [Fact]
    public void Tibber_s_token_gets_a_file_of_its_own_and_is_never_shown()
    {
        var draft = Save($"{House}|tariff=tibber|tibber-token=very-secret");

        Assert.Equal(("tibber", "very-secret"), (draft.File.Live.Prices[0].Kind, draft.File.Live.Prices[0].Token));
        Assert.DoesNotContain(
            "very-secret",
            draft.Text + SetupJson.Default.Indented(Form("", Site).Describe()),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("Haus Nord\r\nWohnung\tFläche\r\nEG links\t60,5\t\tt/1\t17\r\n\r\nOG\t99,5\t90\tt/2\r\nSumme\t160\r\n")]
    [InlineData("\"EG links\",\"60,5\",,t/1,17\nOG,99.5,90,t/2,")]
    [InlineData("EG links; 60.5; ; t/1; 17\nOG; 99,5; 90; t/2\n;;;;")]
    public void Flats_come_from_a_table_and_share_the_building_by_area(string table)
    {
        folder.Write("flats.csv", table, Encoding.Latin1);
        string[] options =
        [
            .. $"{House}|flats={folder.Path("flats.csv")}".Split('|').SelectMany(each => $"--{each}".Split('=')),
        ];

        Assert.Equal(0, Cli.Run(["init", "--site", Site, .. options]).ExitCode);

        var (file, whole) = (SiteFile.Load(Site), Form(House, folder.Path("new.yaml")).Draft().File.Site.Zones[0]);
        Assert.Equal(["EG-links", "OG"], file.Live.Accounts.Select(account => account.Zone));
        Assert.Equal(whole.LossWPerK * 60.5 / 160, file.Site.Zones[0].LossWPerK, 0.1);
        Assert.Equal(
            (90, 2, "EG-links.valve"),
            (file.Site.Zones[1].Windows.Single().AzimuthDeg, file.Live.Sensors.Count, file.Live.Outputs.Single().Name)
        );
    }

    [Theory]
    [InlineData("charger=ocpp|charger-id=garage|ocpp-password=0123456789abcdef", "garage")]
    [InlineData("charger=keba|charger-address=tcp://127.0.0.1:2|charger-may-stay=yes", "127.0.0.1:2")]
    public void A_car_gets_a_charger_that_can_pause_it(string answers, string place)
    {
        var draft = Save($"latitude=51|longitude=7|heat-pump=no|car-kwh=58|car-min-kw=1,4|{answers}");

        var charger = Assert.Single(draft.File.Live.Devices);
        Assert.Equal((58, 1.4, true), (charger.Car!.CapacityKwh, charger.Car.MinKw, charger.Profile.PausesCar()));
        Assert.Contains(place, charger.Place, StringComparison.Ordinal);
        Assert.Equal(draft.Text, Save("").Text);
    }

    /// <summary>Chargers on OCPP share the server, and so its port.</summary>
    [Theory]
    [InlineData("tariff.import.price_per_kwh=0.2", "inverter meter left right")]
    [InlineData("devices.1.unit=3", "left right")]
    [InlineData("battery.max_charge_kw=3", "left right")]
    [InlineData("devices.3.id=C", "inverter meter")]
    [InlineData("ocpp.listen=127.0.0.1:3", "inverter meter")]
    [InlineData("control.mode=observe", "")]
    public void Devices_that_share_a_connection_stay_or_go_together_at_a_reload(string change, string kept)
    {
        folder.Write(
            "site.yaml",
            """
            version: 1
            site: {id: home, latitude: 51, longitude: 7, time_zone: UTC}
            battery: {capacity_kwh: 10}
            cars: [{name: a, device: left}, {name: b, device: right}]
            ocpp: {listen: "127.0.0.1:2"}
            devices:
              - {name: inverter, profile: sma-hybrid, modbus: "tcp://127.0.0.1:1"}
              - {name: meter, profile: shelly-pro-3em, modbus: "tcp://127.0.0.1:1"}
              - {name: left, profile: ocpp, id: A}
              - {name: right, profile: ocpp, id: B}
            """
        );

        var (before, after) = (new SiteSource(Site, [], null).Load(), new SiteSource(Site, [change], null).Load());

        var names = before.File.Live.Devices.Select(device => device.Name);
        Assert.Equal(
            kept,
            string.Join(' ', names.Where(name => before.Copy.Devices.AreAlike(after.Copy.Devices, name)))
        );
    }

    [Theory]
    [InlineData("a; 50\nb; 60\nc; large", 3)]
    [InlineData("a; about 50\nb; 60\nc; 70", 1)]
    [InlineData("name; facing; area\na; 180; 50\nb; 90; 60", 1)]
    public void A_wrong_row_is_named(string table, int line) =>
        Assert.StartsWith(
            $"Line {line} is not a flat",
            Form($"{House}|flats={table}", Site)
                .Describe()
                .Questions.Single(each => each.Name == "flats")
                .Problem?.English,
            StringComparison.Ordinal
        );

    /// <summary>
    /// Installers reckon with 80 to 120 W/m² for such a house, and with the boiler's heat over 2000 to 2700 hours.
    /// </summary>
    [Fact]
    public void The_proposed_heat_pump_fits_the_rules_of_the_trade_and_grows_with_colder_winters()
    {
        SiteFile With(string more) => Form($"{House}|heating=radiators|{more}", Site).Draft().File;
        var (mild, cold) = (With(""), With("latitude=60.2|longitude=24.9"));

        Assert.InRange(mild.Site.HeatPump.MaxHeatKw * 1000 / 160, 80, 120);
        Assert.InRange(0.75 * 27_000 / With("built=gas|gas-kwh=27000").Site.HeatPump.MaxHeatKw, 2000, 2700);
        Assert.True(cold.Site.HeatPump.MaxHeatKw > 1.3 * mild.Site.HeatPump.MaxHeatKw);
        Assert.DoesNotContain(
            SiteReview.Warnings(mild).Concat(SiteReview.Warnings(cold)),
            warning => warning.Contains("design load", StringComparison.Ordinal)
        );
    }

    /// <summary>The German weather service's test reference year for Aachen.</summary>
    [FactWith(Needs.RealData)]
    public void The_winter_of_a_place_is_near_its_reference_year()
    {
        var hours = File.ReadLines(Repository.Data("downloads/TRY2015_507931060546_Jahr.dat"))
            .SkipWhile(line => !line.StartsWith("***", StringComparison.Ordinal))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells.Length > 5)
            .Select(cells => double.Parse(cells[5], CultureInfo.InvariantCulture))
            .ToList();

        var climate = WinterClimate.At(50.79, 6.05);

        Assert.Equal(1, climate.DegreeDays / hours.Chunk(24).Sum(day => Math.Max(0, 15 - day.Average())), 0.15);
        Assert.Equal(hours.Min(), climate.DesignOutdoorC, 3.0);
    }

    [Theory]
    [InlineData("setpiont_c", "Did you mean setpoint_c?")]
    [InlineData("Setpoint", "Did you mean setpoint_c?")]
    [InlineData("radiator", "-")]
    [InlineData("x", "-")]
    public void A_spelling_is_hinted_at_only_when_it_is_close(string word, string hint) =>
        Assert.Equal(hint, Typed.Hint(word, ["setpoint_c", "above_k", "away_c", "warm_cost"], "-"));

    [Fact]
    public void Every_question_is_an_option_of_init()
    {
        var help = Cli.Run("init", "--help").Out;

        Assert.All(
            Questions.OnPage,
            question => Assert.Contains($"--{question.Name} ", help, StringComparison.Ordinal)
        );
    }

    private static SiteForm Form(string answers, string path)
    {
        var changes = new Dictionary<string, string?>();
        Array.ForEach(
            answers.Split('|', StringSplitOptions.RemoveEmptyEntries),
            each => changes[each.Split('=')[0]] = each.Split('=')[1]
        );
        return new SiteForm(new SiteSource(path, [], null), changes, null);
    }

    private SiteDraft Save(string answers)
    {
        var draft = Form(answers, Site).Draft();
        draft.Write();
        return draft;
    }
}
