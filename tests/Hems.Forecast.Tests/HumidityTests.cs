using Hems.Forecast.Files;
using Hems.Model;

namespace Hems.Forecast.Tests;

/// <summary>
/// Saturation pressures of 1228, 1706, 2339 and 4247 Pa at 10, 15, 20 and 30 °C give the expected values.
/// </summary>
public sealed class HumidityTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("dew_point_c", "10")]
    [InlineData("Taupunkt [°C]", "10,0")]
    [InlineData("Dew point (°F)", "50")]
    [InlineData("humidity_pct", "52.5")]
    [InlineData("rel. Luftfeuchte [%]", "52,5")]
    [InlineData("RH", "52.500")]
    [InlineData("Humidity", "52.5 %")]
    public void Reads_the_dew_point_or_works_it_out(string header, string cell)
    {
        var file = DataFile.Weather(Write(header, _ => cell));

        Assert.All(file.Content.DewPointC!.Values.ToArray(), c => Assert.Equal(10, c, 0.05));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("humidity", "0.52", "--unit humidity_pct=fraction")]
    [InlineData("humidity", "-999", "expected 0 to 105")]
    [InlineData("humidity [g/kg]", "7", "is not known")]
    [InlineData("humidity;rh", "50;60", "could both be")]
    [InlineData("humidity", "damp", "holds no plain numbers")]
    [InlineData("humidity", "0", "the mean of humidity_pct is 0")]
    [InlineData("dew_point", "35", "above the air's temperature")]
    public void Reads_the_rest_of_a_file_whose_humidity_is_odd(string header, string cell, string warning)
    {
        var file = DataFile.Weather(Write(header, _ => cell));

        Assert.Equal((24, null), (file.Content.TempC.Count, file.Content.DewPointC));
        Assert.Contains(warning, Assert.Single(file.Warnings));
    }

    [Fact]
    public void Refuses_a_long_gap_only_if_the_column_was_asked_for()
    {
        var path = Write("humidity", hour => hour is > 5 and < 12 ? "fault" : "52.5");
        var named = new ReadOptions { Columns = new Dictionary<string, string> { ["humidity_pct"] = "humidity" } };

        Assert.Contains("humidity_pct is missing", Assert.Single(DataFile.Weather(path).Warnings));
        Assert.Throws<InputException>(() => DataFile.Weather(path, named));
    }

    [Theory]
    [InlineData(
        """{"hourly": {"time": [0, 3600], "temperature_2m": [30, 30], "dew_point_2m": [15, 15]}}"""
    )]
    [InlineData(
        """
            {"weather": [{"timestamp": "2024-07-04T01:00Z", "temperature": 303.15, "dew_point": 288.15},
                         {"timestamp": "2024-07-04T02:00Z", "temperature": 303.15, "dew_point": 288.15}]}
            """
    )]
    [InlineData(
        """
            {"properties": {"timeseries": [
              {"time": "2024-07-04T00:00Z", "data": {"instant": {"details":
                {"air_temperature": 30, "relative_humidity": 40.2}}}},
              {"time": "2024-07-04T01:00Z", "data": {"instant": {"details":
                {"air_temperature": 30, "relative_humidity": 40.2}}}}]}}
            """
    )]
    [InlineData("time(UTC),T2m,RH,G(h),WS10m\n20110701:1000,30,40.2,0,1\n20110701:1100,30,40.2,0,1")]
    [InlineData("MM;DD;HH;t;WG;N;RF;B;D\n7;1;11;30;1;0;40.2;0;0\n7;1;12;30;1;0;40.2;0;0")]
    [InlineData(
        "LOCATION,Town,,DEU,made up,0,50,15,1,100\nDATA PERIODS,1,1,Data,Sunday,1/1,12/31\n"
            + "2023,7,1,1,0,?,30,99.9,40.2,0,0,0,0,0,0,0,0,0,0,0,0,1,5\n"
            + "2023,7,1,2,0,?,30,99.9,40.2,0,0,0,0,0,0,0,0,0,0,0,0,1,5"
    )]
    public void Every_service_and_weather_year_gives_the_dew_point(string text) =>
        Assert.Equal(15, DataFile.Weather(folder.Write("w", text)).Content.DewPointC!.Values[0], 0.1);

    [Theory]
    [InlineData("co2_g_kwh", "380")]
    [InlineData("Carbon intensity (gCO₂eq/kWh)", "380")]
    [InlineData("CO2 [kg/kWh]", "0.38")]
    public void Reads_emission_factors(string header, string cell) =>
        Assert.Equal(380, DataFile.Co2(Write(header, _ => cell)).Content.Values[0], 1e-9);

    private string Write(string header, Func<int, string> cell) =>
        folder.Write(
            "w.csv",
            $"time;temp_c;{header}\n"
                + string.Concat(Enumerable.Range(0, 24).Select(hour => $"2024-07-01T{hour:00}:00Z;20;{cell(hour)}\n"))
        );
}
