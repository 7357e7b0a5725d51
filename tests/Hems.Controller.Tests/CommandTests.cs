using System.Text.Json;
using Hems.Oracles;
using Hems.Solver;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

public sealed class CommandTests : IDisposable
{
    private const string At = "2024-03-04T06:00Z";

    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void Plan_prints_the_published_names_even_from_outside_every_limit()
    {
        var plan = Cli.Run([
            "plan",
            .. cli.Files,
            "--at",
            At,
            "--room",
            "17",
            "--tank",
            "75",
            "--soc",
            "0",
            "--json",
        ]).Json;

        Assert.Equal("optimal", plan.GetProperty("status").GetString());
        Assert.Equal(
            9.3,
            plan.GetProperty("command").GetProperty("heat_pump").GetProperty("heat_kw").GetDouble(),
            0.01
        );
        AssertNames(
            plan.GetProperty("steps")[0],
            "time minutes outdoor_c room_c slab_c tank_c soc heat_kw hot_water_kw heat_pump_kw "
                + "household_kw pv_kw battery_kw grid_kw import_price export_price price_estimated"
        );
    }

    [Fact]
    public void Plan_prints_a_table_in_local_time() =>
        Assert.Matches(
            @"(?s)Room.*Mon 07:00 +0\.250.*Now: .*Expected bill for these 48 h",
            Cli.Run(["plan", .. cli.Files, "--at", At]).Out
        );

    [Theory]
    [InlineData("control.horizon_hours=6")]
    [InlineData("control.horizon_hours=12")]
    public void HiGHS_finds_the_printed_objective_in_the_exported_programme(string horizon)
    {
        var path = cli.Folder.Path("plan.mps");
        var plan = Cli.Run(["plan", .. cli.Files, "--at", At, "--set", horizon, "--export-qp", path, "--json"]);

        var highs = Highs.SolveFile(path, seconds: 60);

        Assert.Matches(@"QUADOBJ\s+x\d+ x\d+", File.ReadAllText(path));
        Assert.Equal(SolveStatus.Optimal, highs.Status);
        Assert.Equal(highs.Objective, plan["objective"], 1e-5 * Math.Max(1, Math.Abs(highs.Objective)));
    }

    [Theory]
    [InlineData(
        "--to",
        "2024-04-01",
        "weather.csv:97: the data ends at 2024-03-08T00:00:00Z, too early for --to .* Give an earlier --to"
    )]
    [InlineData("--from", "2024-01-01", "weather.csv:2: the data starts at .* Give a later --from")]
    [InlineData("--from", "yesterday", "^--from: \"yesterday\" is not valid; expected a time")]
    [InlineData("--to", "2024-03-04", "^--to: .* at least one step")]
    [InlineData("--household", "nowhere.csv", "^nowhere.csv: there is no such file")]
    [InlineData("--plant", "real", "expected detailed or model")]
    [InlineData("--trace", "no/such/folder.csv", "cannot be written")]
    [InlineData("--plnat", "model", "\"--plnat\" is not known here. See hems simulate --help")]
    public void Bad_input_gives_exit_code_two_and_one_message(string option, string value, string message) =>
        Cli.Run(["simulate", .. cli.Files, option, value]).AssertRefused(message);

    [Fact]
    public void A_spot_tariff_needs_prices() =>
        Cli.Run(["simulate", .. cli.Files[..4]]).AssertRefused("^--prices: the site has a spot tariff");

    [Fact]
    public void Compare_gives_each_controller_the_result_that_it_gets_alone()
    {
        var all = Cli.Run(["simulate", .. cli.Files, "--compare", "--json"]).Json;

        Assert.Equal(
            ["mpc", "heating-curve", "pv-surplus", "thermostat"],
            all.EnumerateObject().Select(result => result.Name)
        );
        Assert.All(
            all.EnumerateObject(),
            result =>
                Assert.Equal(
                    Cli.Run(["simulate", .. cli.Files, "--controller", result.Name, "--json"])["bill"],
                    result.Value.GetProperty("bill").GetDouble()
                )
        );
        AssertNames(
            all.GetProperty("mpc"),
            "heat_kwh cooling_kwh hot_water_kwh solar_gain_kwh heat_pump_kwh household_kwh pv_kwh import_kwh "
                + "export_kwh curtailed_kwh battery_loss_kwh import_outside_surplus_kwh bill co2_kg peak_import_kw "
                + "peak_export_kw cold_kh warm_kh "
                + "room_min_c room_mean_c room_max_c hot_water_shortfall_kwh compressor_starts self_consumption self_sufficiency "
                + "grid_purchase_ratio plans failed_plans solve_ms_median solve_ms_max"
        );
    }

    [FactWith(Needs.Chromium)]
    public void The_report_shows_its_charts_in_Chromium_and_refers_to_nothing_outside()
    {
        var path = cli.Folder.Path("report.html");
        var bill = Cli.Run(["simulate", .. cli.Files, "--compare", "--report", path, "--json"])
            .Json.GetProperty("mpc")
            .GetProperty("bill")
            .GetDouble();
        Assert.DoesNotMatch("<script|<link|src=|href=", File.ReadAllText(path));
        File.AppendAllText(
            path,
            "<script>document.title = 'drawn ' + [...document.querySelectorAll('svg')].filter(s => s.getBBox().width > 500).length</script>"
        );

        var page = string.Concat(
            ChildProcess.Run(
                "chromium",
                "--headless",
                "--no-sandbox",
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                $"--user-data-dir={cli.Folder.Path("browser")}",
                "--dump-dom",
                $"file://{path}"
            )
        );

        Assert.Contains("<title>drawn 6</title>", page, StringComparison.Ordinal);
        Assert.Contains($"With Hems, energy costs {bill:0.00} EUR", page, StringComparison.Ordinal);
    }

    [Fact]
    public void The_demo_plays_two_days_and_releases_the_devices()
    {
        var story = string.Join('\n', ChildProcess.Run(LiveHome.Program, "demo"));

        Assert.Matches(
            @"(?s)generated, not measured.*Wed 14:00( +\S+){6} +0\.0 .*room from (20|21)\.\d to 2\d\.\d.*back on its own control",
            story
        );

        // The car comes home in the dear hours, and gets its charge in the night.
        Assert.Matches(
            @"(?s)car leaves.*plugged in.*Tue 18:00( +\S+){7} +0\.0 .*Wed 0[024]:00( +\S+){7} +[1-9].*car leaves",
            story
        );
    }

    private static void AssertNames(JsonElement element, string names) =>
        Assert.Empty(names.Split(' ').Except(element.EnumerateObject().Select(property => property.Name)));
}
