using System.Text;
using Hems.Forecast.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Tests;

public sealed class FormatTests : IDisposable
{
    private const string Cells = """
        <row r="1"><c r="A1" t="str"><v>time</v></c><c r="B1" t="str"><v>price_eur_mwh</v></c></row>
        <row r="3"><c r="A3" s="1"><v>45355</v></c><c r="B3"><v>1.234</v></c></row>
        <row r="4"><c r="A4" s="1"><v>45355.041666666</v></c><c r="B4"><v>900</v></c></row>
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(
        Samples.Smard,
        "2025-09-30T20:00Z",
        15,
        new double[] { 1090, 1090, 1090, 1090, 80, 80, 80, 80, 70, 60, 50, -5 }
    )]
    [InlineData(Samples.EntsoeNew, "2024-10-26T23:00Z", 60, new double[] { 50, 60, 70 })]
    [InlineData(Samples.EntsoeOld, "2023-03-25T23:00Z", 60, new double[] { 50, 60, 70 })]
    [InlineData(Samples.EntsoeXml, "2024-03-04T00:00Z", 60, new double[] { 50, 50, -7, -7 })]
    [InlineData(Samples.Awattar, "2024-03-04T00:00Z", 15, new double[] { 50, 50, -7 })]
    [InlineData(Samples.Tibber, "2024-03-04T00:00Z", 60, new double[] { 310, 120 })]
    public void Reads_prices(string text, string start, int minutes, double[] expected)
    {
        var prices = DataFile.Prices(folder.Write("p", text)).Content;

        Assert.Equal(
            (Stamps.Parse(start)!.Value, (double)minutes, text == Samples.Tibber),
            (prices.PerMwh.Start, prices.PerMwh.Step.TotalMinutes, prices.IsAllIn)
        );
        Assert.Equal(expected, prices.PerMwh.Rounded());
    }

    [Theory]
    [InlineData(Samples.Pvgis, "2023-01-31T22:00Z", new double[] { 3, 6, 8 }, new double[] { 10, 50, 80 })]
    [InlineData(
        Samples.ReferenceYear,
        "2023-06-01T09:00Z",
        new double[] { 14, 15, 18 },
        new double[] { 300, 450, 600 }
    )]
    [InlineData(Samples.BrightSky, "2024-03-04T00:00Z", new double[] { 3 }, new double[] { 250 })]
    [InlineData(Samples.MetNorway, "2024-03-04T00:00Z", new double[] { 3, 5, 7, 9, 11, 13, 15 }, null)]
    public void Reads_weather_as_means_over_the_hour_that_a_stamp_starts(
        string text,
        string start,
        double[] tempC,
        double[]? ghi
    )
    {
        var weather = DataFile.Weather(folder.Write("w", text)).Content;

        Assert.Equal(Stamps.Parse(start), weather.TempC.Start);
        Assert.Equal(tempC, weather.TempC.Rounded());
        Assert.Equal(ghi, weather.GhiWM2?.Rounded());
    }

    [Theory]
    [InlineData(',', '.')]
    [InlineData(';', ',')]
    public void A_typical_year_is_laid_over_other_years_and_their_leap_day(char separator, char mark)
    {
        var file = DataFile.Weather(folder.Write("w.epw", Samples.Epw().Replace(',', separator).Replace('.', mark)));
        var laid = file.Over(
            new Interval(Instant.FromUtc(2027, 12, 1, 0, 0), Instant.FromUtc(2028, 4, 1, 0, 0))
        ).Content;
        double At(int year, int month, int day) =>
            Math.Round(laid.TempC.Mean(Instant.FromUtc(year, month, day, 12, 0), Duration.FromHours(1)), 6);

        Assert.Equal(
            [36.5, 0.1, 5.9, 5.9, 6],
            [At(2027, 12, 31), At(2028, 1, 1), At(2028, 2, 28), At(2028, 2, 29), At(2028, 3, 1)]
        );
        Assert.Equal((50, null), (laid.CloudPct!.Values[0], laid.DhiWM2));
        Assert.Empty(SunCheck.Of(file, file.Longitude));
        Assert.Contains("60 minutes too early", SunCheck.Of(file, 0).Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_state_in_Home_Assistant_holds_until_the_next()
    {
        var path = folder.Write("history.csv", Samples.History);
        double[] Read(string entity) =>
            DataFile
                .Weather(path, new() { Columns = new Dictionary<string, string> { ["temp_c"] = entity } })
                .Content.TempC.Rounded();

        Assert.Matches(
            "--column temp_c=ENTITY.*sensor.garden",
            Assert.Throws<InputException>(() => DataFile.Weather(path)).Message
        );
        Assert.Equal([4, 5.75, 9], Read("sensor.garden"));
        Assert.Equal([21, 21, 21], Read("climate.hall"));
    }

    [Fact]
    public void Reads_the_dates_and_numbers_of_a_workbook()
    {
        var prices = DataFile.Prices("p.xlsx", Samples.Workbook(Cells), null).Content.PerMwh;

        Assert.Equal((Day.Start, Duration.FromHours(1)), (prices.Start, prices.Step));
        Assert.Equal([1.234, 900], prices.Rounded());
    }

    [Fact]
    public void Refuses_what_is_too_large_too_deep_or_reaches_for_other_files()
    {
        string Refusal(string text) =>
            Assert.Throws<InputException>(() => DataFile.Prices(folder.Write("p", text))).Message;
        var secret = folder.Write("other.txt", "1");

        Assert.Contains("nested over 16", Refusal(new string('[', 100_000)), StringComparison.Ordinal);
        Assert.Contains(
            "nested over 16",
            Refusal($"<Publication_MarketDocument>{string.Concat(Enumerable.Repeat("<a>", 100_000))}"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "DOCTYPE",
            Refusal(
                "<!DOCTYPE a [<!ENTITY b SYSTEM "
                    + $"\"{secret}\">]>{Samples.EntsoeXml[21..].Replace(">50<", ">&b;<", StringComparison.Ordinal)}"
            ),
            StringComparison.Ordinal
        );
        Assert.Contains("holds no price_eur_mwh", Refusal(Samples.BrightSky), StringComparison.Ordinal);
        using (var large = File.Create(folder.Path("large")))
        {
            large.SetLength(65 << 20);
        }

        Assert.Contains(
            "larger than 64 MB",
            Assert.Throws<InputException>(() => DataFile.Prices(folder.Path("large"))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Mangled_files_are_read_or_refused_and_never_crash()
    {
        string[] weather =
        [
            Samples.Pvgis,
            Samples.ReferenceYear,
            Samples.BrightSky,
            Samples.MetNorway,
            Samples.Epw(1),
            Samples.History.Split("\nclimate")[0],
        ];
        string[] prices =
        [
            Samples.Smard,
            Samples.EntsoeNew,
            Samples.EntsoeOld,
            Samples.EntsoeXml,
            Samples.Awattar,
            Samples.Tibber,
        ];
        byte[][] samples = [.. weather.Concat(prices).Select(Encoding.UTF8.GetBytes), Samples.Workbook(Cells)];
        var (random, refused) = (new Random(1), 0);
        for (var i = 0; i < 6500; i++)
        {
            var bytes = samples[i % samples.Length].ToList();
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(bytes.Count);
                bytes.RemoveRange(at, random.Next(2));
                bytes.InsertRange(
                    at,
                    Enumerable.Repeat(
                        random.Next(3) == 0 ? (byte)random.Next(256) : "\",;\n019-: e"u8[random.Next(11)],
                        random.Next(3)
                    )
                );
            }

            var error = Record.Exception(() =>
                i % samples.Length < weather.Length
                    ? DataFile.Weather("f", bytes.ToArray(), null)
                    : DataFile.Prices("f", bytes.ToArray(), null)
            );
            Assert.True(error is null or InputException, $"{Encoding.UTF8.GetString([.. bytes])}\n{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1000, 6000);
    }
}
