using System.Globalization;
using System.Text.RegularExpressions;
using Hems.Configuration;
using NodaTime;

namespace Hems.Controller.Tests.Setup;

/// <summary>From a gas bill through <c>hems init</c> to the quote of <c>hems size</c>.</summary>
public sealed class GasBillToQuoteTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(12_000)]
    [InlineData(22_000)]
    [InlineData(40_000)]
    public void In_a_year_with_the_place_s_degree_days_a_house_is_quoted_the_gas_that_it_was_described_by(int kwh) =>
        Assert.Equal(1, QuotedGasKwh(kwh, MadeUpYear()) / kwh, 0.07);

    /// <summary>That year has 1520 degree days of the usual 1900, and hot water does not follow them.</summary>
    [FactWith(Needs.RealData)]
    public void In_a_mild_year_it_is_quoted_less() =>
        Assert.InRange(
            QuotedGasKwh(22_000, Repository.Data("clean/weather-duesseldorf-2024.csv")) / 22_000,
            1520.0 / 1900,
            0.95
        );

    [Theory]
    [InlineData("3,10", "^The best design has a heat pump of 10 kW", "that can heat the home: a heat pump of 10 kW")]
    [InlineData("2..12", "^The best design has a heat pump of ([6-9]|1\\d)", "The cheapest of the sizes tried")]
    [InlineData("2,3", "^No design .* none is recommended.* heat pump of 3 kW", "None of the sizes tried can heat")]
    public void A_heat_pump_that_cannot_heat_the_house_is_not_recommended(string sizes, string summary, string headline)
    {
        var (printed, page) = Size(22_000, MadeUpYear(), $"heat_pump.max_heat_kw={sizes}");

        Assert.Matches(summary, printed);
        Assert.Contains(headline, page, StringComparison.Ordinal);
        Assert.Matches("data-head=\"Lost comfort[^\"]*\">not computed", page);
        Assert.Contains("computed", printed, StringComparison.Ordinal);
    }

    private double QuotedGasKwh(int kwh, string weather) =>
        double.Parse(
            Regex.Match(Size(kwh, weather, "hot_water.volume_l=300").Page, @"([\d,]+) kWh of gas").Groups[1].Value,
            CultureInfo.InvariantCulture
        );

    private (string Printed, string Page) Size(int gasKwh, string weather, string vary)
    {
        var (site, report) = (folder.Path("site.yaml"), folder.Path("quote.html"));
        var answers =
            "--yes --latitude 51.23 --longitude 6.78 --floor-area-m2 160 --people 4 --heating radiators "
            + $"--built gas --boiler condensing --gas-kwh {gasKwh}";
        Assert.Equal(0, Cli.Run(["init", "--site", site, .. answers.Split(' ')]).ExitCode);
        var options = $"--method monthly --vary {vary} --set economics.gas_boiler.efficiency=0.87".Split(' ');
        var outcome = Cli.Run(["size", "--site", site, "--weather", weather, "--report", report, .. options]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return (outcome.Out, File.ReadAllText(report));
    }

    /// <summary>Seasons, spells of nine days, and about 1000 kWh of sun on each m², as in western Germany.</summary>
    private string MadeUpYear()
    {
        static double Wave(double days, double period) => Math.Cos(Math.Tau * days / period);
        static double AnomalyK(double day) => (-7.5 * Wave(day - 20, 365)) + (4.5 * Wave(day, 9));
        var degreeDays = WinterClimate.At(51.23, 6.78).DegreeDays;
        var meanC = Enumerable
            .Range(50, 100)
            .Select(tenths => tenths / 10.0)
            .MinBy(mean =>
                Math.Abs(Enumerable.Range(0, 365).Sum(day => Math.Max(0, 15 - mean - AnomalyK(day))) - degreeDays)
            );
        var place = new Model.Sites.Location(51.23, 6.78, DateTimeZone.Utc);
        string Row(int hour)
        {
            var time = Instant.FromUtc(2023, 1, 1, 0, 0) + Duration.FromHours(hour);
            var sun = Model.Solar.SunPosition.At(time + Duration.FromMinutes(30), place);
            var clearness = 0.38 - (0.08 * Wave(hour / 24.0, 365));
            var outdoorC = meanC + AnomalyK(hour / 24) + (3 * Wave(hour - 14, 24));
            return FormattableString.Invariant(
                $"{time},{outdoorC:0.0},{1361 * clearness * Math.Max(0, sun.CosZenith):0}\n"
            );
        }

        return folder.Write(
            "weather.csv",
            $"time,temp_c,ghi_w_m2\n{string.Concat(Enumerable.Range(0, 8760).Select(Row))}"
        );
    }
}
