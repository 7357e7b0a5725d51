using Hems.Forecast.Providers;
using Hems.Model.Sites;
using Hems.Testing.Peers;

namespace Hems.Forecast.Tests;

public sealed class ProviderTests : IDisposable
{
    private const string Token = "s3cret-0123456789-0123456789-0123456789-0123456789";

    private static readonly Location Place = ExampleSites.FamilyHouse.Location;

    private readonly HttpClient client = WebService.CreateClient();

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

        var weather = await new OpenMeteo(Web(server), Place).FetchAsync(Day.Start, default);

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

        var prices = await new EnergyCharts(Web(server), "DE-LU").FetchAsync(Day.At(12), default);

        Assert.Equal([80, 80, 80, 80, -5, 10, 20], prices.PerMwh.Values.ToArray());
        Assert.Equal("/price?bzn=DE-LU&start=1708300800&end=1709769600", server.Requests.Single().PathAndQuery);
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
            new EnergyCharts(Web(server), "DE-LU").FetchAsync(Day.Start, default)
        );
        await Assert.ThrowsAsync<ProviderException>(() =>
            new OpenMeteo(Web(server), Place).FetchAsync(Day.Start, default)
        );
    }

    [Fact]
    public async Task An_oversized_reply_and_a_hang_are_failures()
    {
        using WebServer large = new(_ => (200, Samples.Awattar + new string(' ', 5 << 20))),
            silent = new(_ => (0, ""));
        using var hasty = new HttpClient { Timeout = TimeSpan.FromMilliseconds(50) };

        await Assert.ThrowsAsync<ProviderException>(() => new Awattar(Web(large), true).FetchAsync(Day.Start, default));
        var error = await Assert.ThrowsAsync<ProviderException>(() =>
            new Awattar(new WebService(hasty, silent.Url), true).FetchAsync(Day.Start, default)
        );
        Assert.Equal("it did not answer in time", error.Message);
    }

    [Fact]
    public async Task Each_service_is_asked_as_it_documents()
    {
        var query = "";
        using var server = new WebServer(
            (request, _) =>
            {
                query = $"{request.Headers["Authorization"]} {new StreamReader(request.InputStream).ReadToEnd()}";
                return (
                    200,
                    request.Url!.AbsolutePath switch
                    {
                        "/api" => Samples.EntsoeXml,
                        "/weather" => Samples.BrightSky,
                        "/v1/marketdata" => Samples.Awattar,
                        _ => Samples.Tibber,
                    }
                );
            }
        );

        await new Entsoe(Web(server, "a&b"), Entsoe.Areas["at"]).FetchAsync(Day.Start, default);
        await new BrightSky(Web(server), Place).FetchAsync(Day.At(0.5), default);
        await new Awattar(Web(server), true).FetchAsync(Day.Start, default);
        await new Tibber(Web(server, Token), "h-1").FetchAsync(Day.Start, default);

        Assert.Equal(
            [
                "/api?securityToken=a%26b&documentType=A44&contract_MarketAgreement.type=A01&in_Domain=10YAT-APG------L"
                    + "&out_Domain=10YAT-APG------L&periodStart=202402190000&periodEnd=202403070000",
                "/weather?lat=51.296&lon=6.769&date=2024-03-04T00:00:00Z&last_date=2024-03-09T00:00:00Z&tz=UTC&units=dwd",
                "/v1/marketdata?start=1708300800000&end=1709769600000",
                "/v1-beta/gql",
            ],
            server.Requests.Select(url => url.PathAndQuery)
        );
        Assert.Matches($"^Bearer {Token} .*home.id: .*h-1.*QUARTER_HOURLY", query);
    }

    [Fact]
    public async Task An_error_with_status_200_is_quoted_without_the_token()
    {
        using var server = new WebServer(_ =>
            (200, $$"""{"errors": [{"message": "bad token {{Token}}"}], "data": null}""")
        );

        var error = await Assert.ThrowsAsync<ProviderException>(() =>
            new Tibber(Web(server, Token), null).FetchAsync(Day.Start, default)
        );

        Assert.EndsWith("bad token …", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task MET_Norway_is_not_asked_before_its_reply_expires_and_then_only_for_changes()
    {
        const string Modified = "Mon, 04 Mar 2024 00:00:00 GMT";
        var asked = new List<string>();
        using var server = new WebServer(
            (request, response) =>
            {
                asked.Add($"{request.UserAgent} {request.Headers["If-Modified-Since"]}");
                (response.Headers["Date"], response.Headers["Expires"], response.Headers["Last-Modified"]) = (
                    Modified,
                    "Mon, 04 Mar 2024 01:30:00 GMT",
                    Modified
                );
                return asked.Count == 1 ? (200, Samples.MetNorway) : (304, "");
            }
        );
        var provider = new MetNorway(Web(server), Place, "me@example.org");

        foreach (var hour in new[] { 0, 1, 2, 3 })
        {
            Assert.Equal(7, (await provider.FetchAsync(Day.At(hour), default)).TempC.Count);
        }

        Assert.Equal(2, asked.Count);
        Assert.Matches($"^Hems/.* me@example.org {Modified}$", asked[1]);
    }

    [Theory]
    [InlineData(503, "7200", 120.0)]
    [InlineData(429, null, 10.0)]
    [InlineData(500, null, null)]
    public async Task A_service_may_ask_for_a_rest(int status, string? header, double? minutes)
    {
        using var server = new WebServer(
            (_, response) =>
            {
                response.Headers[header is null ? "Via" : "Retry-After"] = header ?? "1.1 a";
                return (status, "");
            }
        );

        var error = await Assert.ThrowsAsync<ProviderException>(() =>
            new EnergyCharts(Web(server), "AT").FetchAsync(Day.Start, default)
        );

        Assert.Equal(minutes, error.RetryAfter?.TotalMinutes);
    }

    private WebService Web(WebServer server, string? token = null) => new(client, server.Url, token);
}
