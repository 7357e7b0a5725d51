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
        "\"time\",\"temp_c\",\"wind_m_s\"\n2024-02-01 00:00:00+01:00,\"-1,5\", "
            + "3\n2024-02-01T01:00:00.000+01:00,2.25,\n2024-02-01T01:00,3,5",
        "utf-8"
    )]
    [InlineData(
        "Date;Time;Temperature (°F);Wind speed [km/h]\n1/31/2024;11:00 PM;29,3;10,8\n2/1/2024;12:00 "
            + "AM;36,05;14,4\n2/1/2024;1:00 AM;37,4;18",
        "utf-8"
    )]
    [InlineData(
        "Zeit (MEZ),temp_k,wind\n\"Feb 1, 2024 0:00\",271.65,3\n1. Februar 2024 01:00,275.4,4\n01/02/24 02:00,276.15,5",
        "utf-8"
    )]
    [InlineData(",temp_c,wind_m_s\n45322.9583333,-1.5,3\n2024-01-31 24:00,2.25,4\n20240201T010000Z,3,5", "utf-8")]
    [InlineData(
        """[{"time": 1706742000000, "temp_c": -1.5, "wind_m_s": 3}, {"time": 1706745600000, "temp_c": "2,25"},"""
            + """{"time": 1706749200000, "temp_c": 3, "wind_m_s": 5}]""",
        "utf-8"
    )]
    public void Reads_a_file_however_it_was_saved(string text, string encoding)
    {
        var weather = DataFile.Weather(folder.Write("w.csv", text, Encoding.GetEncoding(encoding))).Content;

        Assert.Equal(
            (Instant.FromUtc(2024, 1, 31, 23, 0), Duration.FromHours(1)),
            (weather.TempC.Start, weather.TempC.Step)
        );
        Assert.Equal([-1.5, 2.25, 3], weather.TempC.Rounded());
        Assert.Equal([3, 4, 5], weather.WindMS.Rounded());
        Assert.Null(weather.GhiWM2);
    }

    [Theory]
    [InlineData("2.25", "275.4", "w.csv:3: temp_c is 275.4; expected -70 to 60. Is it in kelvin")]
    [InlineData("2.25", "68", "Is it in Fahrenheit? Give the unit, as in --unit temp_c=F;")]
    [InlineData("2.25", "warm", "w.csv:3: temp_c is \"warm\"; expected a number")]
    [InlineData("2.25", "2,25", "w.csv:3: this row has more cells")]
    [InlineData("2024-02-01T00:00Z", "2024-02-30T00:00Z", "w.csv:3: there is no such date")]
    [InlineData("2.25", "\"2.25", "w.csv:3: a quote opens here")]
    [InlineData(
        "temp_c",
        "temp [°Ré]",
        "w.csv:1: the unit \"°Ré\" of temp_c is not known. Give the unit, as in --unit"
    )]
    [InlineData("temp_c,wind_m_s", "temp,temperature", "could both be temp_c. Choose one with --column")]
    [InlineData("2024-02-01T00:00Z", "midnight", "w.csv:3: time is \"midnight\"")]
    [InlineData("T01:00Z", "T00:00Z", "w.csv:4: 2024-02-01T00:00:00Z is also on line 3")]
    [InlineData("T01:00Z", "T01:20Z", "w.csv:4: 2024-02-01T01:20:00Z is off the file's step")]
    [InlineData("T01:00Z", "T09:00Z", "w.csv:4: temp_c is missing from 2024-02-01T01:00:00Z")]
    [InlineData("temp_c", "warmth", "w.csv:1: no header names the column temp_c")]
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

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, null)]
    [InlineData(true, "europe/vienna")]
    public void Clock_time_with_the_doubled_autumn_hour_is_read_in_either_order(bool newestFirst, string? zone)
    {
        string[] rows = ["1:00;50", "2:00;60", "2:00;60", "2:00;70", "3:00;80", "4:00;90"];
        rows = zone is null ? [.. rows.Distinct()] : rows;
        var text =
            $"time;price_eur_mwh\n{string.Concat((newestFirst ? rows.Reverse() : rows).Select(row => $"27.10.2024 {row}\n"))}";

        var file = DataFile.Prices(
            folder.Write("p.csv", text),
            new() { TimeZone = zone is null ? null : ReadOptions.FindZone(zone) }
        );

        Assert.Equal(Instant.FromUtc(2024, 10, 26, 23, 0), file.Coverage.Start);
        Assert.Equal([50, 60, 70, 80, 90], file.Content.PerMwh.Rounded());
        Assert.Equal(zone is null ? 1 : 0, file.Warnings.Count);
    }

    [Theory]
    [InlineData("1.234,5", "900", 1234.5)]
    [InlineData("1,234", "900.5", 1234)]
    [InlineData("1.234", "900,5", 1234)]
    [InlineData("1 234", "900", 1234)]
    [InlineData("1’234.5", "900", 1234.5)]
    [InlineData("71,234", "90", 71.234)]
    public void The_other_cells_tell_a_thousands_mark_from_a_decimal_one(string cell, string other, double expected) =>
        Assert.Equal(
            expected,
            DataFile
                .Prices(
                    folder.Write("p.csv", $"time;price_eur_mwh\n2024-01-01T00:00Z;{cell}\n2024-01-01T01:00Z;{other}")
                )
                .Content.PerMwh.Values[0]
        );

    [Theory]
    [InlineData("01/02/2024 00:00;1200\n01/02/2024 01:00;900", "--date-order")]
    [InlineData("2024-02-01 00:00;1,200\n2024-02-01 01:00;900", "--decimal")]
    [InlineData("2024-02-01 00:00;12\n2024-02-01 01:00;9", "Is it in ct/kWh. .*--unit price_eur_mwh=ct/kWh;")]
    [InlineData("2024-02-01 00:00;1\n2024-02-01 01:00;0.75", "Is it in EUR/kWh. .*--unit price_eur_mwh=EUR/kWh;")]
    public void What_is_ambiguous_is_refused_until_an_option_settles_it(string rows, string option)
    {
        var path = folder.Write("p.csv", $"time;price\n{rows}");
        var options = new ReadOptions
        {
            DateOrder = DateOrder.DayFirst,
            DecimalMark = DecimalMark.Point,
            Units = new Dictionary<string, string> { ["price_eur_mwh"] = "ct/kWh" },
        };

        Assert.Matches($"p.csv:2: .*{option}", Assert.Throws<InputException>(() => DataFile.Prices(path)).Message);
        var prices = DataFile.Prices(path, options).Content.PerMwh;
        Assert.Equal((Instant.FromUtc(2024, 2, 1, 0, 0), 4.0 / 3), (prices.Start, prices.Values[0] / prices.Values[1]));
    }

    [Fact]
    public void Watts_are_caught_and_a_meter_count_becomes_a_power()
    {
        string Table(string header, Func<int, double> value) =>
            folder.Write(
                "h.csv",
                $"time,{header}\n{string.Concat(Enumerable.Range(0, 48).Select(i => $"{Day.At(i / 4.0)},{value(i)}\n"))}"
            );

        Assert.Contains(
            "Is it in W?",
            Assert.Throws<InputException>(() => DataFile.Household(Table("load_kw", _ => 250))).Message,
            StringComparison.Ordinal
        );
        Assert.All(DataFile.Household(Table("Verbrauch [Wh]", _ => 250)).Content.LoadKw.Rounded(), kw =>
            Assert.Equal(1, kw)
        );
        Assert.All(DataFile.Household(Table("Verbrauch [kWh]", i => 7000 + (i * 0.25))).Content.LoadKw.Rounded(), kw =>
            Assert.Equal(1, kw)
        );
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
