using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Hems.Controller.Tests;

/// <summary>The customer's page, with which the reports of simulate and size open.</summary>
public sealed class QuoteTests : IDisposable
{
    private const string FixedTariff = "--set=tariff={import: {price_per_kwh: 0.3}, export: {price_per_kwh: 0.08}}";

    private static readonly string[] Quick = ["--plant=model", "--forecast=perfect", "--curve-level=0.3"];
    private static readonly string[] TwoDays = [.. Quick, $"--to={Day.At(48)}"];

    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void It_names_and_explains_each_controller_gives_a_percentage_and_has_no_jargon()
    {
        var (json, page) = Report(["simulate", .. cli.Files, .. TwoDays, "--compare"]);
        var hems = Math.Round(Figure(json, "mpc", "bill"), 2);
        var curve = Math.Round(Figure(json, "heating-curve", "bill"), 2);

        Assert.Contains($"With Hems, energy costs {hems:0.00} EUR in 2 days.", page);
        Assert.Contains(
            $"{curve - hems:0.00} EUR ({100 * (curve - hems) / curve:0} %) less than with the heat pump on its own",
            page
        );
        Assert.Contains("from 4 March 2024 to 5 March 2024", page);
        Assert.Matches(
            "Hems Plans ahead.*Heating curve The heat.*Solar rule A simple.*Thermostat The heat.*Gas boiler A",
            page
        );
        Assert.DoesNotMatch(@"mpc|seed|plant|OEF|WMI|K·h|\dT\d", page);
    }

    [Fact]
    public void In_German_it_has_German_words_numbers_and_dates()
    {
        var (json, page) = Report(["simulate", .. cli.Files, .. TwoDays, "--compare", "--language=de"]);

        Assert.Contains(
            $"Mit Hems kostet die Energie {$"{Figure(json, "mpc", "bill"):0.00}".Replace('.', ',')} EUR in 2 Tagen.",
            page
        );
        Assert.Contains("vom 4. März 2024 bis 5. März 2024", page);
        Assert.DoesNotMatch(@"\b(the|and|with|of|is|per|days)\b", page);
        Assert.Contains("<html lang=\"de\">", File.ReadAllText(cli.Folder.Path("report.html")));
        Cli.Run(["simulate", .. cli.Files, "--language=fr"]).AssertRefused("^--language: .* expected en or de");
    }

    [Fact]
    public void It_has_the_home_s_own_name_and_says_of_a_cheaper_row_that_it_is_colder()
    {
        string[] plain = [FixedTariff, "--set=pv=null", "--set=battery=null", "--set=site.label=Mill Lane <4>"];
        var lowCurve = TwoDays.Select(option => option.Replace("level=0.3", "level=-4", StringComparison.Ordinal));

        var (json, page) = Report(["simulate", .. cli.Files, .. lowCurve, .. plain, "--compare"]);

        Assert.Contains("Energy costs of Mill Lane <4>", page);
        Assert.True(Figure(json, "heating-curve", "bill") < Figure(json, "mpc", "bill"));
        Assert.True(Figure(json, "heating-curve", "cold_kh") > Figure(json, "mpc", "cold_kh") + 1);
        Assert.Matches("Energy costs less with the heat pump on its own[^.]*, but the rooms are then too cold", page);
        Assert.DoesNotMatch(@">-0\.0+ %", File.ReadAllText(cli.Folder.Path("report.html")));
    }

    [Fact]
    public void The_gas_home_pays_for_the_same_heat_and_for_the_household_and_the_car()
    {
        var (json, page) = Report([
            "simulate",
            .. cli.Files,
            .. TwoDays,
            FixedTariff,
            "--controller=heating-curve",
            "--set=cars=[{name: car}]",
            "--set=economics.gas_boiler={gas_price_per_kwh: 0.2, gas_fixed_per_month: 30, efficiency: 0.8}",
        ]);
        double Of(string name) => json.GetProperty(name).GetDouble();
        var gas = ((Of("heat_kwh") + Of("hot_water_kwh")) / 0.8 * 0.2) + (30 * 12 * 2 / 365.25);

        Assert.True(Of("car_kwh") > 2);
        Assert.Equal(
            gas + (0.3 * (Of("household_kwh") + Of("car_kwh"))),
            SumAfter("no PV and no battery.", page),
            0.011
        );
        Assert.InRange(SumAfter("All else is the same.", page), gas - 5, SumAfter("no PV and no battery.", page) - 0.5);
        Assert.Contains($"The car is counted in every row. It takes {Of("car_kwh"):0} kWh in 2 days.", page);
        Assert.Contains("Gas 0.200 EUR per kWh and 30 EUR a month", page);
    }

    [Fact]
    public void A_short_period_gives_no_figure_for_a_year_and_no_verdict_on_a_battery()
    {
        string[] options =
        [
            "size",
            .. cli.Files,
            .. TwoDays,
            "--vary=battery.capacity_kwh=0,4",
            "--set=economics.battery.price_per_kwh=1",
        ];
        var (json, page) = Report(options);
        var best = json.GetProperty("best");
        var table = Cli.Run([.. options, "--controller=heating-curve"]).Out;

        Assert.Contains("These figures are for 2 days, not for a year.", page);
        Assert.Contains($"{Figure(best, "result", "bill"):0.00} EUR", page);
        Assert.All(
            [page, table, json.GetProperty("summary").GetString()!],
            text => Assert.DoesNotMatch("A battery pays|EUR a year", text)
        );
        Assert.Matches("Cost, +Bill,.*\n.*EUR in 2 days +EUR in 2 days", table);
        Assert.Contains(
            "Purchase and yearly costs, scaled from 2 days",
            File.ReadAllText(cli.Folder.Path("report.html"))
        );
    }

    [Fact]
    public void A_year_has_totals_with_the_purchase_once_every_part_has_a_price()
    {
        string[] options = ["simulate", .. Year(), .. Quick, "--controller=heating-curve"];
        var (_, unpriced) = Report(options);
        var (json, page) = Report([.. options, $"--set=economics=@{Repository.File("config/prices/example.yaml")}"]);

        // 10,000 EUR over 20 years at 3 % take 672.16 EUR a year by the annuity tables, and upkeep 100 more.
        var gas = Regex.Match(page, @"no PV and no battery\. ([\d,]+) EUR .* kg 10,000 EUR ([\d,]+) EUR").Groups;
        Assert.Equal(772.16, Parse(gas[2].Value) - Parse(gas[1].Value), 1.0);
        Assert.Contains($"kg {10_000 + 4200 + 17_580 + 1800:N0} EUR", page);
        Assert.Contains($"feed-in earns {-json.GetProperty("bill").GetDouble():N0} EUR more a year", page);
        Assert.Contains("PV (7 kW), battery (8 kWh), heat pump (9.3 kW) and water tank (400 l).", page);
        Assert.Matches(
            @"With the purchase, the total is [\d,]+ EUR a year, against [\d,]+ EUR with a gas boiler",
            page
        );
        Assert.DoesNotMatch("assumed|not for a year", page);
        Assert.Matches(
            @"A total needs prices for PV, battery, heat pump, water tank and gas boiler.*\(assumed\)",
            unpriced
        );
    }

    [Fact]
    public void Over_a_year_a_battery_pays_breaks_even_or_does_not_pay_by_its_price()
    {
        string[] options =
        [
            "size",
            .. Year(),
            "--method=monthly",
            "--vary=battery.capacity_kwh=0,5",
            "--json",
            "--set=economics={interest: 0, upkeep: 0}",
        ];
        JsonElement At(double price) => Cli.Run([.. options, $"--set=economics.battery.price_per_kwh={price}"]).Json;
        var free = At(0)
            .GetProperty("candidates")
            .EnumerateArray()
            .Select(each => Figure(each, "result", "bill"))
            .ToList();
        var evenPrice = (free[1] - free[0]) * 15 / 5;

        Assert.Contains("A battery pays", At(0.8 * evenPrice).GetProperty("summary").GetString());
        Assert.Contains("A battery about breaks even", At(0.97 * evenPrice).GetProperty("summary").GetString());
        Assert.Contains("A battery does not pay", At(1.2 * evenPrice).GetProperty("summary").GetString());
    }

    [Theory]
    [InlineData("full")]
    [InlineData("monthly")]
    public void Sizing_counts_a_car(string method)
    {
        string[] options =
        [
            "size",
            .. cli.Files,
            .. TwoDays,
            FixedTariff,
            "--vary=pv.0.peak_kw=0",
            "--set=battery=null",
            $"--method={method}",
        ];
        var (with, page) = Report([.. options, "--set=cars=[{name: car, annual_kwh: 4000}]"]);
        var (without, _) = Report(options);
        var carKwh = Parse(Regex.Match(page, @"It takes (\d+) kWh").Groups[1].Value);

        Assert.InRange(carKwh, 4, 18);
        Assert.Equal(
            0.3 * carKwh,
            Figure(with.GetProperty("best"), "result", "bill") - Figure(without.GetProperty("best"), "result", "bill"),
            0.5
        );
    }

    [Fact]
    public void Charge_that_a_car_misses_is_named_and_counts_as_discomfort()
    {
        // The connection leaves less than the car's least power.
        string[] options =
        [
            "simulate",
            .. cli.Files,
            .. TwoDays,
            "--controller=heating-curve",
            "--set=cars=[{name: car}]",
            "--set=grid.max_import_kw=3",
        ];
        var (json, page) = Report(options);
        var free = Cli.Run([.. options, "--set=economics.shortfall_per_kwh=0", "--json"]);
        var missedKwh = free["car_shortfall_kwh"];

        Assert.True(missedKwh > 2);
        Assert.Contains($"Another {missedKwh:0} kWh were missing at departures", page);
        Assert.Equal(
            (missedKwh + free["hot_water_shortfall_kwh"]) * 365.25 / 2,
            json.GetProperty("annual_discomfort").GetDouble() - free["annual_discomfort"],
            0.01
        );
    }

    [Fact]
    public void A_home_without_a_heat_pump_is_compared_with_the_grid_and_not_with_gas()
    {
        string[] files = ["--site", Repository.File("config/solar-home.yaml"), .. cli.Files[2..]];
        var (_, page) = Report(["simulate", .. files, .. TwoDays, "--compare"]);

        Assert.Matches("Hems Plans ahead.*Without Hems The same equipment.*Grid only No PV", page);
        Assert.DoesNotMatch("[Gg]as|heat|Thermostat", page);
    }

    private static double Figure(JsonElement json, string group, string name) =>
        json.GetProperty(group).GetProperty(name).GetDouble();

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static double SumAfter(string text, string page) =>
        Parse(Regex.Match(page, $@"{Regex.Escape(text)} (-?[\d.,]+) EUR").Groups[1].Value);

    /// <summary>A made-up year in whole hours, whose days are all alike.</summary>
    private string[] Year()
    {
        var rows = Enumerable.Range(0, 365 * 24).Select(hour => $"{Day.At(hour)},8,{400 * Day.Light(hour % 24):0}\n");
        var weather = cli.Folder.Write("year.csv", $"time,temp_c,ghi_w_m2\n{string.Concat(rows)}");
        return ["--site", Cli.FamilyHouse, "--weather", weather, FixedTariff, "--set=control.step_minutes=60"];
    }

    /// <returns>The command's JSON, and the text of the customer's page.</returns>
    private (JsonElement Json, string Page) Report(string[] options)
    {
        var path = cli.Folder.Path("report.html");
        var json = Cli.Run([.. options, "--report", path, "--json"]).Json;
        var html = Regex
            .Match(File.ReadAllText(path), "(?s)<body>\\s*<section id=\"quote\">(.*?)</section>")
            .Groups[1]
            .Value;
        return (json, WebUtility.HtmlDecode(Regex.Replace(html, @"(<[^>]*>|\s)+", " ")));
    }
}
