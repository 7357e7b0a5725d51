using System.Text;
using Hems.Forecast.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Tests;

public sealed class DataFileTests : IDisposable
{
    private const string Clean =
        "time,temp_c,wind_m_s\n2024-01-31T23:00Z,-1.5,3\n2024-02-01T00:00Z,2.25,4\n2024-02-01T01:00Z,3,5\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Clean, "utf-8")]
    [InlineData(Clean, "utf-16")]
    [InlineData(
        "Météo\r\n\r\nWind_m_s;Note;TIME;temp_c\r\nm/s;;;°C\r\n3;;31.01.2024 23:00;-1,5\r\n"
            + "4;é;01.02.2024 00:00;2,25\r\n;;;\r\n5;;01.02.2024 01:00;3\r\nEnd",
        "latin1"
    )]
    [InlineData(
        "time\ttemp_c\twind_m_s\r1706749200\t3\t5\r1706745600\t2.25\t4\r1706745600\t2.25\t4\r1706742000\t−1.5\t3\r",
        "utf-8"
    )]
    [InlineData(
        "\"time\",\"temp_c\",\"wind_m_s\"\n2024-02-01 00:00:00+01:00,\"-1,5\", 3\n2024-02-01T01:00:00.000+01:00,2.25,\n2024-02-01T01:00,3,5",
        "utf-8"
    )]
    public void Reads_a_file_however_it_was_saved(string text, string encoding)
    {
        var weather = DataFile.Weather(folder.Write("w.csv", text, Encoding.GetEncoding(encoding))).Content;

        Assert.Equal(
            (Instant.FromUtc(2024, 1, 31, 23, 0), Duration.FromHours(1)),
            (weather.TempC.Start, weather.TempC.Step)
        );
        Assert.Equal([-1.5, 2.25, 3], weather.TempC.Values.ToArray());
        Assert.Equal([3, 4, 5], weather.WindMS!.Values.ToArray());
        Assert.Null(weather.GhiWM2);
    }

    [Theory]
    [InlineData("2.25", "275.4", "w.csv:3: temp_c is 275.4; expected -70 to 60. Is it in kelvin")]
    [InlineData("2.25", "warm", "w.csv:3: temp_c is \"warm\"; expected a number")]
    [InlineData("2.25", "2,25", "w.csv:3: this row has more cells")]
    [InlineData("2024-02-01T00:00Z", "01/02/2024 00:00", "w.csv:3: time is \"01/02/2024 00:00\"")]
    [InlineData("2024-02-01T00:00Z", "midnight", "w.csv:3: time is \"midnight\"")]
    [InlineData("T01:00Z", "T00:00Z", "w.csv:4: 2024-02-01T00:00:00Z is also on line 3")]
    [InlineData("T01:00Z", "T01:20Z", "w.csv:4: 2024-02-01T01:20:00Z is off the file's step")]
    [InlineData("T01:00Z", "T09:00Z", "w.csv:4: temp_c is missing from 2024-02-01T01:00:00Z")]
    [InlineData("temp_c", "temperature", "w.csv:1: no header names the columns time and temp_c")]
    [InlineData("wind_m_s", "temp_c", "w.csv:1: two columns are named temp_c")]
    public void Names_the_line_and_the_cause(string good, string bad, string message)
    {
        var path = folder.Write("w.csv", Clean.Replace(good, bad, StringComparison.Ordinal));

        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => DataFile.Weather(path)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Fills_a_short_gap_and_says_so()
    {
        var file = DataFile.Prices(
            folder.Write(
                "p.csv",
                "time,price_eur_mwh\n2024-01-01T00:00Z,10\n2024-01-01T01:00Z,20\n2024-01-01T04:00Z,50\n"
            )
        );

        Assert.Equal([10, 20, 30, 40, 50], file.Content.PerMwh.Values.ToArray().Select(price => Math.Round(price, 9)));
        Assert.Contains("2 missing values", file.Warnings.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void Mangled_files_are_read_or_refused_and_never_crash()
    {
        var (random, refused) = (new Random(1), 0);
        for (var i = 0; i < 2000; i++)
        {
            var bytes = Encoding.UTF8.GetBytes(Clean);
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                bytes[random.Next(bytes.Length)] =
                    random.Next(2) == 0 ? (byte)random.Next(256) : "\",;\n09-:"u8[random.Next(8)];
            }

            File.WriteAllBytes(folder.Path("w.csv"), bytes);
            var error = Record.Exception(() => DataFile.Weather(folder.Path("w.csv")));
            Assert.True(error is null or InputException, $"{Encoding.UTF8.GetString(bytes)}\n{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 500, 1999);
    }

    [FactWith(Needs.RealData)]
    public void A_measured_year_has_its_published_means()
    {
        Assert.Equal(
            12.26,
            DataFile
                .Weather(Repository.Data("clean/weather-duesseldorf-2024.csv"))
                .Content.TempC.Values.ToArray()
                .Average(),
            0.005
        );
        Assert.Equal(
            78.51,
            DataFile.Prices(Repository.Data("clean/prices-de-2024.csv")).Content.PerMwh.Values.ToArray().Average(),
            0.005
        );
    }
}
