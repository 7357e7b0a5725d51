using System.Text.Json;

namespace Hems.Controller.Tests.Meters;

/// <summary>Four days of a home whose household takes 0.5 kW, and 1.5 kW in the evening: 64 kWh.</summary>
public sealed class MeterYearTests : IDisposable
{
    private const string Home = """
        version: 1
        site: {id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin}
        tariff: {import: {price_per_kwh: 0.30}, export: {price_per_kwh: 0.08}}

        """;

    private const string Pv = "pv: [{peak_kw: 8}]\n";
    private const string Battery = "battery: {capacity_kwh: 5, max_charge_kw: 3, max_discharge_kw: 3}\n";

    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void Measured_pv_gives_the_load_and_the_meters_own_flows_give_the_bill()
    {
        static double PvKw(int hour) => hour % 24 is >= 10 and < 14 ? 2 : 0;
        var import = Table("in.csv", "Bezug [kWh]", hour => $"{Math.Max(0, LoadKw(hour) - PvKw(hour))}");
        var export = Table("out.csv", "Einspeisung [kWh]", hour => $"{Math.Max(0, PvKw(hour) - LoadKw(hour))}");
        var pv = Table("pv.csv", "Ertrag [W]", hour => $"{1000 * PvKw(hour)}");

        var run = Simulate(Home + Pv, "--meter", import, "--meter-export", export, "--pv", pv);

        // Each day 14 kWh are bought and 6 kWh sold.
        Assert.Equal(64, run["household_kwh"], 1e-3);
        Assert.Equal(4 * ((14 * 0.30) - (6 * 0.08)), Meter(run, "bill"), 1e-3);
        Assert.Equal(Meter(run, "bill_without_hems") - run["bill"], Meter(run, "saving"), 1e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_heat_pump_and_a_battery_behind_the_meter_count_once(bool measured)
    {
        string[] files = [.. cli.Files, "--controller", "heating-curve", "--json"];
        var (meter, lived) = Live(files, measured ? ["heat_pump_kw", "battery_kw"] : []);

        var run = Cli.Run([
            "simulate",
            .. files,
            "--meter",
            meter,
            .. measured ? [] : new[] { "--behind-meter", "heat-pump,battery" },
        ]);

        Assert.True(lived["heat_pump_kwh"] > 30);
        Assert.Equal(64, run["household_kwh"], measured ? 0.01 : 1);
        Assert.Equal(lived["bill"], Meter(run, "bill"), 0.02 * lived["bill"]);
        Assert.Equal(lived["import_kwh"] - lived["export_kwh"], run["import_kwh"] - run["export_kwh"], 1.5);
    }

    [Fact]
    public void It_asks_what_the_meter_has_seen_and_says_what_it_modelled()
    {
        var (meter, _) = Live(
            ["--site", cli.Folder.Write("then.yaml", Home + Pv), "--weather", cli.Weather, "--json"],
            []
        );
        string[] args =
        [
            "simulate",
            "--site",
            cli.Folder.Write("now.yaml", Home + Pv + Battery),
            "--weather",
            cli.Weather,
            "--meter",
            meter,
        ];

        Cli.Run(args)
            .AssertRefused(
                "adds the battery, which would count twice.*add --behind-meter battery. If not, add --behind-meter none"
            );
        var text = Cli.Run([.. args, "--behind-meter", "none"]).Out;

        Assert.Matches("The household used 64 kWh. That is with .* not measured, but modelled for 8 kWp", text);
        Assert.Contains("include the battery, which this meter did not see", text, StringComparison.Ordinal);
        Assert.Equal(text, Cli.Run([.. args, "--meter-site", cli.Folder.Path("then.yaml")]).Out);
    }

    [Fact]
    public void Sizes_that_a_study_tries_do_not_change_the_load()
    {
        string[] files = ["--site", cli.Folder.Write("site.yaml", Home + Pv), "--weather", cli.Weather, "--json"];
        var (meter, lived) = Live(files, []);

        var run = Cli.Run(["size", .. files, "--meter", meter, "--vary", "pv.0.peak_kw=2,16"]);

        Assert.All(
            run.Json.GetProperty("candidates").EnumerateArray(),
            each => Assert.Equal(64, each.GetProperty("result").GetProperty("household_kwh").GetDouble(), 0.01)
        );
        Assert.Equal(lived["bill"], Meter(run, "bill"), 0.01);
    }

    [Fact]
    public void Export_without_pv_and_pv_without_export_are_refused()
    {
        Simulate(Home, "--meter", Table("m.csv", "grid_kw", hour => hour % 24 == 12 ? "-1" : "1"))
            .AssertRefused("the meter exports, but the site has no PV");
        Simulate(Home + Pv, "--meter", Table("m.csv", "import_kw,pv_kw", _ => "1,1")).AssertRefused("has no export");
        Simulate(Home, "--pv", "pv.csv").AssertRefused("Add --meter");
    }

    [Fact]
    public void Stamps_and_rows_are_chosen_for_the_file_that_they_are_meant_for()
    {
        var household = Table("h.csv", "Zähler,kW", hour => $"A,{hour % 7}\n{Day.At(hour)},B,9");

        var run = Simulate(Home + Pv, "--household", household, "--where", "Zähler=A", "--stamps", "end");

        // The first row now lies before the weather, which has not moved.
        Assert.Equal(Enumerable.Range(1, 95).Sum(hour => hour % 7), run["household_kwh"], 1e-3);
        Simulate(Home, "--prices", cli.Prices, "--stamps", "end").AssertRefused("as in weather=end or prices=end");
        Simulate(Home, "--where", "Area=DK1").AssertRefused("no file has a column named \"Area\"");
    }

    private static double LoadKw(int hour) => hour % 24 is >= 17 and < 21 ? 1.5 : 0.5;

    private static double Meter(Outcome run, string name) =>
        run.Json.GetProperty("meter").GetProperty(name).GetDouble();

    private Outcome Simulate(string site, params string[] more) =>
        Cli.Run([
            "simulate",
            "--site",
            cli.Folder.Write("site.yaml", site),
            "--weather",
            cli.Weather,
            "--json",
            .. more,
        ]);

    private string Table(string name, string header, Func<int, string> row) =>
        cli.Folder.Write(
            name,
            $"time,{header}\n{string.Concat(Enumerable.Range(0, 96).Select(hour => $"{Day.At(hour)},{row(hour)}\n"))}"
        );

    /// <summary>Simulates the four days, and writes what the meter would have recorded.</summary>
    private (string Meter, Outcome Lived) Live(string[] files, string[] submeters)
    {
        var trace = cli.Folder.Path("trace.csv");
        var lived = Cli.Run([
            "simulate",
            .. files,
            "--household",
            Table("h.csv", "load_kw", hour => $"{LoadKw(hour)}"),
            "--trace",
            trace,
        ]);
        Assert.Equal(JsonValueKind.Object, lived.Json.ValueKind);
        var rows = File.ReadAllLines(trace).Select(line => line.Split(',')).ToList();
        var columns = Array.ConvertAll(["time", "grid_kw", .. submeters], name => Array.IndexOf(rows[0], name));
        return (
            cli.Folder.Write(
                "meter.csv",
                string.Join('\n', rows.Select(row => string.Join(',', columns.Select(column => row[column]))))
            ),
            lived
        );
    }
}
