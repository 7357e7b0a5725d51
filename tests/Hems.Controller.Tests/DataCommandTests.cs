using System.Text.Json;
using System.Web;
using Hems.Forecast.Files;
using Hems.Model.Series;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class DataCommandTests : IDisposable
{
    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void Data_shows_how_any_table_is_read()
    {
        var path = cli.Folder.Write(
            "meter.csv",
            "Tag;Stunde;Zähler A;Zähler B\n01.07.2024;02:00;400;1\n01.07.2024;02:30;800;1\n"
        );
        string[] line =
        [
            "data",
            path,
            "--as",
            "household",
            "--json",
            "--column",
            "time=Tag+Stunde",
            "--column",
            "load_kw=zähler a",
            "--time-zone",
            "Europe/Berlin",
        ];

        var read = Cli.Run([.. line, "--unit", "load_kw=W"]);

        Assert.Equal(
            (2, 30, 0.6),
            (read["rows"], read["step_minutes"], read.Json.GetProperty("mean").GetProperty("load_kw").GetDouble())
        );
        Assert.Equal("2024-07-01T00:30:00Z", read.Json.GetProperty("last").GetString());
        Cli.Run(line).AssertRefused("meter.csv:2: load_kw is 400.*Is it in W. .*--unit load_kw=W");
        Cli.Run(line[..4]).AssertRefused("Zähler A.*--column");
        Cli.Run([.. line, "--column", "lod_kw=x"]).AssertRefused("such as load_kw");
    }

    [Fact]
    public void A_plan_without_files_asks_the_providers_in_order_and_flags_its_estimates()
    {
        using WebServer down = new(_ => (503, "")),
            up = new(Steady);
        var site = Site(
            $$"""
            weather: [{provider: met-norway, url: "{{down.Url}}"}, {provider: file, path: weather.csv}]
            prices: [{provider: entsoe, zone: AT, token: hush, url: "{{down.Url}}"}, {provider: energy-charts, zone: AT, url: "{{up.Url}}"}]
            """
        );

        var plan = Cli.Run(
            "plan",
            "--site",
            site,
            "--set",
            "control.horizon_hours=72",
            "--at",
            $"{Day.At(12)}",
            "--json"
        );

        Assert.Equal(
            [false, true],
            plan.Json.GetProperty("steps")
                .EnumerateArray()
                .Select(step => step.GetProperty("price_estimated").GetBoolean())
                .Distinct()
        );
        Assert.Equal(
            "Warning: met-norway: it answered with status 503\nWarning: entsoe: it answered with status 503\n",
            plan.Error
        );
        var late = Cli.Run("plan", "--site", site, "--at", $"{Day.At(500)}");
        Assert.Equal(1, late.ExitCode);
        Assert.Matches("no provider has weather .*weather.csv: its data is for", late.Error);
    }

    [Fact]
    public void A_fetched_year_is_whole_and_replaces_no_file_unasked()
    {
        using var server = new WebServer(Steady);
        var site = Site(
            $$"""
            weather: {provider: open-meteo, url: "{{server.Url}}"}
            prices: {provider: awattar, url: "{{server.Url}}"}
            """
        );
        string[] line = ["data", "fetch", "--site", site, "--year", "2024", "--out", cli.Folder.Path("years")];

        Assert.Contains("Open-Meteo.com", Cli.Run(line).Out, StringComparison.Ordinal);

        TimeSeries[] year =
        [
            DataFile.Weather(cli.Folder.Path("years/weather-2024.csv")).Content.TempC,
            DataFile.Prices(cli.Folder.Path("years/prices-2024.csv")).Content.PerMwh,
        ];
        Assert.All(year, series =>
            Assert.Equal((Instant.FromUtc(2023, 12, 31, 23, 0), 8784), (series.Start, series.Count))
        );
        Cli.Run(line).AssertRefused("exists. Add --force");
    }

    [FactWith(Needs.Mosquitto | Needs.Pymodbus)]
    public void The_service_takes_prices_from_a_topic_and_keeps_them_through_a_bad_message()
    {
        using var home = new LiveHome();
        var hour = SystemClock.Instance.GetCurrentInstant().Floor(Duration.FromHours(1));
        home.Broker.Start();
        home.ReportRoom("21");
        home.Start(
            "forecast.prices=null",
            "forecast.prices.provider=mqtt",
            "forecast.prices.topic=tariff",
            "forecast.prices.all_in=true"
        );
        home.AwaitState("mode", "fallback");

        home.Broker.Publish(
            "tariff",
            $"time,price (ct/kWh)\n{string.Concat(Enumerable.Range(0, 12).Select(i => $"{hour + Duration.FromHours(i)},41.5\n"))}",
            retained: true
        );

        home.Await("a plan at that price", () =>
            home
                .Broker.Seen($"{LiveHome.Prefix}plan")
                .Any(plan => plan.Contains("\"import_price\":0.415,", StringComparison.Ordinal))
        );
        home.Broker.Publish("tariff", "<html>");
        home.AwaitState("reason", "stored-forecast");
        home.AwaitState("mode", "mpc");
    }

    /// <summary>Answers for the very period that was asked for, as each service documents it.</summary>
    private static (int, string) Steady(Uri url)
    {
        var query = HttpUtility.ParseQueryString(url.Query);
        long Time(string name) => Stamps.Parse(query[name] ?? query[$"{name}_date"])!.Value.ToUnixTimeSeconds();
        var (start, end) = (Time("start"), Time("end") + (url.AbsolutePath == "/v1/archive" ? 86_400 : 0));
        var hours = Enumerable.Range(0, (int)((end - start) / 3600)).Select(hour => start + (3600L * hour)).ToArray();
        return (
            200,
            JsonSerializer.Serialize<object>(
                url.AbsolutePath switch
                {
                    "/price" => new { unix_seconds = hours, price = hours.Select(_ => 90) },
                    "/v1/archive" => new { hourly = new { time = hours, temperature_2m = hours.Select(_ => 5) } },
                    _ => new
                    {
                        data = hours.Select(hour => new
                        {
                            start_timestamp = 1000 * hour,
                            end_timestamp = 1000 * (hour + 3600),
                            marketprice = 90,
                        }),
                    },
                }
            )
        );
    }

    private string Site(string forecast) =>
        cli.Folder.Write(
            "site.yaml",
            $"{File.ReadAllText(Cli.FamilyHouse)}forecast:\n  {forecast.ReplaceLineEndings("\n  ")}\n"
        );
}
