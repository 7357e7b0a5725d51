using System.Text.Json;
using Hems.Forecast.Providers;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Forecast.Tests;

public sealed class ProviderTests : IDisposable
{
    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly HttpClient client = JsonService.CreateClient();

    public void Dispose() => client.Dispose();

    [Fact]
    public async Task Open_Meteo_stamps_radiation_at_the_end_of_its_hour_and_temperature_at_an_instant()
    {
        using var server = new WebServer(_ =>
            (
                200,
                """
                {"hourly": {"time": [0, 3600, 7200, 10800, 14400], "temperature_2m": [2, 4, null, 10, null],
                            "shortwave_radiation": [0, 100, 300, 200, null], "cloud_cover": [null, null, null, null, null]}}
                """
            )
        );

        var weather = await new OpenMeteo(client, ExampleSites.FamilyHouse.Location, server.Url).FetchAsync(
            default,
            default
        );

        Assert.Equal([3, 5.5, 8.5], weather.TempC.Values.ToArray());
        Assert.Equal([100, 300, 200], weather.GhiWM2!.Values.ToArray());
        Assert.Null(weather.CloudPct);
        Assert.Matches(
            "^/v1/forecast.latitude=51.296&longitude=6.769&.*wind_speed_unit=ms&timeformat=unixtime",
            server.Requests.Single().PathAndQuery
        );
    }

    [Fact]
    public async Task Energy_Charts_may_mix_hours_with_quarter_hours()
    {
        using var server = new WebServer(_ =>
            (200, """{"unix_seconds": [0, 3600, 4500, 5400, 6300], "price": [80, -5, 10, 20, null]}""")
        );

        var prices = await new EnergyCharts(client, "DE-LU", server.Url).FetchAsync(Day.At(12), default);

        Assert.Equal([80, 80, 80, 80, -5, 10, 20], prices.PerMwh.Values.ToArray());
        Assert.Equal("/price?bzn=DE-LU&start=1708905600&end=1709769600", server.Requests.Single().PathAndQuery);
    }

    [Theory]
    [InlineData(404, "no content available")]
    [InlineData(200, "<html>Sign in to this network</html>")]
    [InlineData(200, """{"error": true, "reason": "overloaded"}""")]
    [InlineData(200, """{"unix_seconds": [0, 3600], "price": [1], "hourly": {"time": [0, 36""")]
    [InlineData(
        200,
        """{"unix_seconds": [0, 3600], "price": [null, null], "hourly": {"time": [], "temperature_2m": []}}"""
    )]
    public async Task A_bad_reply_is_a_failure_and_never_data(int status, string body)
    {
        using var server = new WebServer(_ => (status, body));

        await Assert.ThrowsAsync<ProviderException>(() =>
            new EnergyCharts(client, "DE-LU", server.Url).FetchAsync(default, default)
        );
        await Assert.ThrowsAsync<ProviderException>(() =>
            new OpenMeteo(client, ExampleSites.FamilyHouse.Location, server.Url).FetchAsync(default, default)
        );
    }

    [FactWith(Needs.RealData)]
    public void Reads_recorded_replies()
    {
        static JsonElement Reply(string name) =>
            JsonElement.Parse(File.ReadAllText(Repository.Data($"api/{name}.json")));
        var (weather, charts) = (OpenMeteo.Read(Reply("openmeteo_hourly")), Reply("energycharts_price"));

        // Local stamps one hour ahead of UTC, and wind of 4.3 and 4.6 km/h.
        Assert.Equal(Instant.FromUtc(2026, 3, 1, 23, 0), weather.TempC.Start);
        Assert.Equal(4.45 / 3.6, weather.WindMS!.Values[0], 1e-9);
        var fifth = Instant.FromUnixTimeSeconds(charts.GetProperty("unix_seconds")[5].GetInt64());
        Assert.Equal(
            charts.GetProperty("price")[5].GetDouble(),
            EnergyCharts.Read(charts).PerMwh.Mean(fifth, Hour),
            1e-9
        );
    }
}
