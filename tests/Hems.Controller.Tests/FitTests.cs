using System.Text.Json;
using Xunit.Abstractions;

namespace Hems.Controller.Tests;

public sealed class FitTests(ITestOutputHelper output) : IDisposable
{
    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [FactWith(Needs.RealData)]
    public void A_building_with_radiators_has_its_published_loss_and_no_gain_that_can_be_told()
    {
        var fit = Fit("--log", Repository.Data("measured/darkgreybox_demo_data.csv"));

        Assert.Equal(1570, Figure(fit, "parameters", "loss_w_k"), 0.15 * 1570);
        Assert.Equal(0, Figure(fit, "parameters", "internal_gain_w"));
        Assert.InRange(Figure(fit, "rmse_k", "24h"), 0, 0.6);
        Assert.Matches(
            "cannot separate the loss from the internal gain[^$]*light or absent",
            $"{fit.GetProperty("warnings")}"
        );
    }

    [FactWith(Needs.RealData)]
    public void The_Twin_House_is_predicted_better_than_by_no_change()
    {
        static Dictionary<double, double[]> Rows(string name) =>
            File.ReadLines(Repository.Data($"measured/{name}.txt"))
                .Where(line => char.IsAsciiDigit(line[0]))
                .Select(line =>
                    Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), cell =>
                        Files.Typed.Number(cell)!.Value
                    )
                )
                .DistinctBy(row => row[0])
                .ToDictionary(row => row[0]);
        var weather = Rows("WeatherTwinHouseExp2");
        var rows = Rows("MeasurementTwinHouseN2Exp2")
            .Values.Where(row => weather.ContainsKey(row[0]))
            .Select(row =>
                $"{1_388_534_400 + row[0]},{row[1..8].Average()},{weather[row[0]][1]},{(row[8..12].Sum() + row[13..15].Sum()) / 1000},{weather[row[0]][8]}\n"
            );

        var fit = Fit(
            "--log",
            cli.Folder.Write("twin.csv", $"time,room_c,outdoor_c,heat_kw,ghi_w_m2\n{string.Concat(rows)}")
        );

        Assert.True(Figure(fit, "rmse_k", "24h") < Figure(fit, "persistence_rmse_k", "24h"));
        Assert.Contains("light or absent", $"{fit.GetProperty("warnings")}", StringComparison.Ordinal);
    }

    [Fact]
    public void The_printed_lines_of_a_fit_on_a_trace_are_keys_of_the_site_file()
    {
        var trace = cli.Folder.Path("trace.csv");
        Assert.Equal(0, Cli.Run(["simulate", .. cli.Files, "--plant", "model", "--trace", trace]).ExitCode);

        var fit = Fit(
            "--log",
            trace,
            "--site",
            Cli.FamilyHouse,
            "--set",
            "zones.0.loss_w_k=300",
            "--report",
            cli.Folder.Path("fit.html")
        );

        Assert.Equal(150, Figure(fit, "parameters", "loss_w_k"), 5.0);
        var lines = fit.GetProperty("yaml")
            .GetString()!
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Assert.Equal(
            0,
            Cli.Run([
                "check",
                "--site",
                Cli.FamilyHouse,
                .. lines.SelectMany(line =>
                    new[] { "--set", $"zones.0.{line.Replace(": ", "=", StringComparison.Ordinal)}" }
                ),
            ]).ExitCode
        );
        Assert.Contains("<svg", File.ReadAllText(cli.Folder.Path("fit.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("heat_kw", "2.6")]
    [InlineData("flow_c,return_c,flow_l_min", "30,27.5,15")]
    public void Rows_may_come_at_any_time_and_the_heat_from_flow_and_return(string header, string cells)
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 700)
            .Select(i => $"{Day.At((i + random.NextDouble()) / 3).ToUnixTimeSeconds()},21,1,{cells}\n");

        var fit = Fit("--log", cli.Folder.Write("log.csv", $"time,room_c,outdoor_c,{header}\n{string.Concat(rows)}"));

        Assert.Equal(2600 / 20, Figure(fit, "parameters", "loss_w_k"), 1.0);
        Assert.Equal(JsonValueKind.Null, fit.GetProperty("std").GetProperty("room_capacity_kwh_k").ValueKind);
    }

    [Theory]
    [InlineData(0.65, true)]
    [InlineData(0, false)]
    [InlineData(9, false)]
    public void Of_the_heat_pump_it_tells_only_what_the_log_shows(double electricKw, bool fitted)
    {
        var rows = Enumerable.Range(0, 240).Select(hour => $"{Day.At(hour)},21,1,2.6,{electricKw}\n");
        var log = cli.Folder.Write("log.csv", $"time,room_c,outdoor_c,heat_kw,heat_pump_kw\n{string.Concat(rows)}");

        var fit = Fit("--log", log, "--site", Repository.File("config/radiator-house.yaml"));

        Assert.DoesNotContain("slab_", fit.GetProperty("yaml").GetString(), StringComparison.Ordinal);
        Assert.Equal(fitted, fit.TryGetProperty("heat_pump", out var pump));
        Assert.NotEqual(fitted, $"{fit.GetProperty("warnings")}".Contains("not fitted", StringComparison.Ordinal));
        string[] unknown = fitted ? ["running_kw", "standby_kw", "frost_share"] : [];
        Assert.All(unknown, key => Assert.Equal(JsonValueKind.Null, pump.GetProperty(key).ValueKind));
    }

    [Fact]
    public void A_log_that_is_too_short_or_has_no_heat_is_refused()
    {
        Cli.Run(
                "fit",
                "--log",
                cli.Folder.Write("a.csv", $"time,room_c,outdoor_c,heat_kw\n{Day.At(0)},21,1,2\n{Day.At(1)},21,1,2")
            )
            .AssertRefused("a.csv: the log is too short");
        Cli.Run("fit", "--log", cli.Folder.Write("b.csv", $"time,room_c,outdoor_c\n{Day.At(0)},21,1\n{Day.At(1)},21,1"))
            .AssertRefused("no column heat_kw. .*heat_pump_kw and --site");
    }

    private static double Figure(JsonElement fit, string group, string key) =>
        fit.GetProperty(group).GetProperty(key).GetDouble();

    private JsonElement Fit(params string[] options)
    {
        var outcome = Cli.Run(["fit", "--json", .. options]);
        output.WriteLine(outcome.Out);
        return outcome.Json;
    }
}
