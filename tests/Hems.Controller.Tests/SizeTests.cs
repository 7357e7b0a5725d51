using System.Text.Json;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

public sealed class SizeTests : IDisposable
{
    private static readonly string[] Quick = ["--to", "2024-03-05T00:00Z", "--plant", "model", "--forecast", "perfect"];

    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void A_sweep_gives_each_design_the_result_that_simulate_gives_it()
    {
        var study = Size("--vary", "battery.capacity_kwh=0,6", "--vary", "pv.0.peak_kw=3,9", "--json").Json;
        var candidates = study.GetProperty("candidates").EnumerateArray().ToList();

        Assert.Equal(4, candidates.Count);
        Assert.Equal(candidates.Min(AnnualCost), AnnualCost(study.GetProperty("best")));
        Assert.All(candidates, candidate =>
        {
            var sets = candidate.GetProperty("set").EnumerateObject().Select(set => $"--set={set.Name}={set.Value}");
            var alone = Cli.Run(["simulate", .. cli.Files, .. Quick, .. sets, "--json"]);
            Assert.Equal(alone["annual_cost"], AnnualCost(candidate));
            Assert.Equal(alone["bill"], candidate.GetProperty("result").GetProperty("bill").GetDouble());
        });
    }

    [Theory]
    [InlineData(1, "has a battery.*the best design without one costs")]
    [InlineData(20_000, "has no battery.*the best design with one costs")]
    public void The_price_of_a_battery_decides_whether_the_best_design_has_one(double price, string verdict)
    {
        var study = Size("--vary", "battery.capacity_kwh=0..4", "--set", $"economics.battery.price_per_kwh={price}");

        Assert.Matches(verdict, study.Out);
        Assert.Contains($"economics.battery: {price} EUR per kWh, for 15 years.\n", study.Out);
        Assert.Contains("is scaled to a year", study.Out);
    }

    [Fact]
    public void The_weighted_sum_is_of_overheating_investment_and_starts()
    {
        var best = Size("--vary=hot_water.volume_l=200,400", "--minimise=weighted", "--json").Json.GetProperty("best");
        double Of(string name) => best.GetProperty("result").GetProperty(name).GetDouble();

        Assert.Equal((7 * 700) + (8 * 453) + (9.3 * 115) + (200 * 4.954), Of("investment"), 1e-6);
        Assert.Equal(
            Of("warm_kh") + Of("investment") + (2 * Of("compressor_starts")),
            best.GetProperty("score").GetDouble(),
            1e-5
        );
    }

    [Theory]
    [InlineData("--vary battery.capacity=1,2", "^--vary: .capacity. is not a key of battery. .* capacity_kwh")]
    [InlineData("--vary control.objective=1,2", "^--vary control.objective: this key does not hold a number")]
    [InlineData("--vary pv.0.peak_kw=9..3", "^--vary pv.0.peak_kw: the range from 9 to 3 is empty")]
    [InlineData("--vary pv.0.peak_kw=3..3", "is empty")]
    [InlineData("--vary pv.0.peak_kw=", "^--vary pv.0.peak_kw: .* expected numbers")]
    [InlineData("--vary pv.0.peak_kw=1,5..3", "expected numbers")]
    [InlineData("--vary pv.0.peak_kw=1,NaN", "expected numbers")]
    [InlineData("--vary pv.0.peak_kw", "expected a key and its values")]
    [InlineData("--vary pv.0.peak_kw=5,7000", "^--vary pv.0.peak_kw: peak_kw is 7000; expected 0 to 500")]
    [InlineData("--vary pv.3.peak_kw=5,7", "there is no item 3")]
    [InlineData("--vary pv.0.peak_kw=5 --vary pv.0.peak_kw=6", "given twice")]
    [InlineData("--vary hot_water.min_c=40..55 --vary hot_water.max_c=50..70", "min_c .* is not below max_c")]
    [InlineData("--seed 1", "^--vary: it is given 0 times")]
    [InlineData("--vary pv.0.peak_kw=5 --method days", "need a period of 60 days")]
    [InlineData("--vary pv.0.peak_kw=5 --minimise weighted --weights 1,2", "^--weights: .* three numbers")]
    [InlineData("--vary pv.0.peak_kw=5 --set grid.co2_monthly_g_kwh=[1,2]", "has 2 values; expected 12")]
    public void Bad_input_is_refused_before_any_work(string options, string message) =>
        Size(options.Split(' ')).AssertRefused(message);

    [Fact]
    public void A_sweep_past_the_limit_is_refused()
    {
        string[] keys = ["pv.0.peak_kw", "pv.0.tilt_deg", "battery.capacity_kwh"];

        Size([.. keys.Select(key => $"--vary={key}=1,2,3,4,5,6,7,8")])
            .AssertRefused("512 designs, and the limit is 500");
    }

    [Fact]
    public void The_report_has_the_verdict_the_trade_off_and_a_chart_for_each_key()
    {
        var path = cli.Folder.Path("size.html");
        var study = Size("--vary", "pv.0.peak_kw=3,9", "--vary", "grid.co2_g_kwh=1,2", "--report", path, "--json").Json;
        var page = File.ReadAllText(path);

        Assert.Contains(study.GetProperty("summary").GetString()!, page);
        Assert.Contains("grid.co2_g_kwh changes nothing here", page);
        Assert.Equal(3, page.Split("<svg").Length - 1);
        Assert.DoesNotMatch("<script|<link|src=|href=", page);
    }

    [Fact]
    public void Ctrl_C_prints_what_was_finished_and_leaves_no_report()
    {
        var sizes = string.Join(',', Enumerable.Range(1, 400));
        var folder = Directory.CreateDirectory(cli.Folder.Path("reports")).FullName;
        string[] options = [.. cli.Files, $"--vary=pv.0.peak_kw={sizes}", "--json", $"--report={folder}/size.html"];

        // A job in the background inherits an order to ignore the signal.
        using var size = new ChildProcess("env", ["--default-signal=INT", LiveHome.Program, "size", .. options]);
        Assert.True(SpinWait.SpinUntil(() => size.Errors.Contains("full 1/400"), TimeSpan.FromMinutes(2)), size.Errors);
        size.Signal("INT");

        Assert.Equal(1, size.Wait());
        var study = JsonElement.Parse(string.Concat(size.Output));
        Assert.True(study.GetProperty("interrupted").GetBoolean());
        Assert.InRange(study.GetProperty("candidates").GetArrayLength(), 1, 399);
        Assert.Empty(Directory.GetFiles(folder));
    }

    [Fact]
    public void Recorded_emission_factors_take_the_place_of_the_sites()
    {
        var rows = Enumerable.Range(0, 48).Select(hour => $"{Day.At(hour)},120\n");
        var path = cli.Folder.Write("co2.csv", $"time,co2_g_kwh\n{string.Concat(rows)}");
        var day = Cli.Run(["simulate", .. cli.Files, .. Quick, "--co2", path, "--json"]);

        Assert.Equal(0.12 * day["import_kwh"], day["co2_kg"], 1e-5);
        Assert.Equal(day["co2_kg"], day.Json.GetProperty("months")[0].GetProperty("co2_kg").GetDouble());
    }

    private static double AnnualCost(JsonElement trial) => trial.GetProperty("annual_cost").GetDouble();

    private Outcome Size(params string[] options) => Cli.Run(["size", .. cli.Files, .. Quick, .. options]);
}
