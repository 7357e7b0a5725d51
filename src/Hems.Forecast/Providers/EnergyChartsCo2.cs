using Hems.Forecast.Files.Replies;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>What a country's electricity emits, from Energy-Charts.</summary>
internal sealed class EnergyChartsCo2(WebService service, string country) : IProvider<TimeSeries>, IArchive<TimeSeries>
{
    public string Name => "energy-charts-co2";

    public Duration Pace => Duration.FromSeconds(30);

    public Duration Longest => Duration.FromDays(370);

    public Task<TimeSeries> FetchAsync(Instant now, CancellationToken cancellation)
    {
        var midnight = now.Floor(Duration.FromDays(1));
        return AskAsync(new(midnight - Duration.FromDays(1), midnight + Duration.FromDays(3)), now, cancellation);
    }

    public Task<TimeSeries> FetchAsync(Interval period, CancellationToken cancellation) =>
        AskAsync(period, null, cancellation);

    private Task<TimeSeries> AskAsync(Interval period, Instant? now, CancellationToken cancellation) =>
        service.SendAsync(
            service.Get(
                "api.energy-charts.info",
                $"/co2eq?country={Uri.EscapeDataString(country)}&start={period.Start.ToUnixTimeSeconds()}&end={period.End.ToUnixTimeSeconds()}"
            ),
            now,
            body => EmissionReplies.Series(body, WebService.Options(now)),
            cancellation
        );
}
