using Hems.Configuration;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class TariffTests : IDisposable
{
    private const string Night =
        """tariff={import: {price_per_kwh: 0.3, windows: [{from: "22:00", to: "06:00", price_per_kwh: 0.1}]}}""";

    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    // The household takes 1 kW, and the spot price is 100 EUR/MWh. Local days of 23 and 25 hours have 7 and 9 cheap ones.
    [Theory]
    [InlineData("2024-03-30T23:00Z", 23, Night, (7 * 0.1) + (16 * 0.3))]
    [InlineData("2024-10-26T22:00Z", 25, Night, (9 * 0.1) + (16 * 0.3))]
    [InlineData(
        "2024-10-26T22:00Z",
        25,
        "tariff={import: {spot: true, surcharge_per_kwh: 0.05, vat: 0.2, fees: [{price_per_kwh: 0.09, windows: "
            + """[{from: "02:00", to: "03:00", months: [oct], price_per_kwh: 0.01}, {months: [nov], price_per_kwh: 1}]}]}}""",
        1.2 * ((25 * 0.15) + (23 * 0.09) + (2 * 0.01))
    )]
    [InlineData(
        "2024-03-30T23:00Z",
        47,
        "tariff={import: {price_per_kwh: 0}, fixed_per_month: 10, peak: {price_per_kw_month: 8, free_kw: 0.25}}",
        (10 + (0.75 * 8)) * ((23.0 / 743) + (24.0 / 720))
    )]
    public void Bills_match_sums_by_hand_across_the_clock_changes(
        string from,
        int hours,
        string tariff,
        double expected
    )
    {
        var start = Forecast.Files.Stamps.Parse(from)!.Value;
        string Table(string name, string header, string row) =>
            cli.Folder.Write(
                name,
                $"time,{header}\n{string.Concat(Enumerable.Range(0, hours).Select(hour => $"{start + Duration.FromHours(hour)},{row}\n"))}"
            );
        string[] changes = [tariff, "battery=null", "pv=null", "hot_water=null"];

        var run = Cli.Run([
            "simulate",
            "--site",
            Cli.FamilyHouse,
            "--plant",
            "model",
            "--json",
            "--weather",
            Table("w.csv", "temp_c", "21"),
            "--prices",
            Table("p.csv", "price_eur_mwh", "100"),
            "--household",
            Table("h.csv", "load_kw", "1"),
            .. changes.SelectMany(change => new[] { "--set", change }),
        ]);

        Assert.Equal(hours, run["import_kwh"], 3);
        Assert.Equal(expected, run["bill"], 3);
    }

    [Fact]
    public void A_heat_pump_on_its_own_meter_gets_no_pv()
    {
        var run = Cli.Run([
            "simulate",
            .. cli.Files,
            "--json",
            "--set",
            "battery=null",
            "--set",
            "tariff={import: {price_per_kwh: 0}, heat_pump: {price_per_kwh: 0.2}}",
        ]);

        Assert.True(run["export_kwh"] > 1);
        Assert.Equal(0.2 * run["heat_pump_kwh"], run["bill"], 2);
    }

    // Rp./kWh for network, energy and levies, on a Saturday at noon and at 13:00, at a spot price of 50 EUR/MWh.
    [Theory]
    [InlineData("nb-edt", 10 + 7.76, 8 + 7.16, 6)]
    [InlineData("ngp-edt", 7.76, 7.16, 60)]
    [InlineData("nws-edt", 11 + 7.76, 5 + 7.16, 8)]
    [InlineData("nws-ertp", 11 + 6 + 2, 5 + 6 + 2, 8)]
    [InlineData("nwsu-edt", 8 + 7.76, 5 + 7.16, 8)]
    [InlineData("nwdu-edt", 8 + 7.76, 8 + 7.16, 8)]
    [InlineData("nwsl-edt", 8 + 7.76, 2 + 7.16, 8)]
    public void The_examples_are_the_tariffs_of_the_study(string name, double high, double low, double perMonth)
    {
        var site = SiteFile.Load(Cli.FamilyHouse, [$"tariff=@{Repository.File($"config/tariffs/{name}.yaml")}"]).Site;
        double Rappen(Model.Tariffs.Rate rate, int hour) =>
            Math.Round(100 * rate.PerKwh(50, Instant.FromUtc(2024, 3, 9, hour - 1, 0), site.Location.TimeZone), 6);

        Assert.Equal(high + 3.12, Rappen(site.Tariff.Import, 12), 6);
        Assert.Equal(low + 3.12, Rappen(site.Tariff.Import, 13), 6);
        Assert.Equal(
            (7.5, 5.7, perMonth),
            (Rappen(site.Tariff.Export, 12), Rappen(site.Tariff.Export, 13), site.Tariff.FixedPerMonth)
        );
    }

    [Fact]
    public void The_feed_in_rules_are_settings()
    {
        var site = SiteFile
            .Load(Cli.FamilyHouse, ["grid.feed_in_cap=0.6", "tariff.export.unpaid_at_negative_prices=true"])
            .Site;
        double Paid(double spot) => site.Tariff.Export.PerKwh(spot, Day.Start, site.Location.TimeZone);

        Assert.Equal((4.2, 0.08, 0), (Math.Round(site.Grid.MaxExportKw!.Value, 6), Paid(0), Paid(-0.01)));
    }

    [Fact]
    public void A_file_of_signals_is_obeyed_or_refused_with_its_line()
    {
        const string Block =
            """{"id": "a", "kind": "block", "start": "2024-03-05T02:00Z", "end": "2024-03-05T04:00Z"}""";
        Outcome Run(string lines) =>
            Cli.Run([
                "simulate",
                .. cli.Files,
                "--json",
                "--trace",
                cli.Folder.Path("t.csv"),
                "--signals",
                cli.Folder.Write("s.jsonl", lines),
            ]);

        Assert.Equal(0, Run(Block)["signal_excess_kwh"]);
        var rows = File.ReadLines(cli.Folder.Path("t.csv")).Select(line => line.Split(',')).ToList();
        Assert.Equal(
            8,
            rows.Count(row =>
                row[Array.IndexOf(rows[0], "sg_ready")] == "1" && row[0] is [.., '0', '2' or '3', _, _, _, _, _, _, _]
            )
        );
        Run($"\n{Block.Replace("T04", "T05", StringComparison.Ordinal)}").AssertRefused("s.jsonl:2: .*2 hours");
    }
}
