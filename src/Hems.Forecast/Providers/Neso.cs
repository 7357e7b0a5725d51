using Hems.Forecast.Files.Replies;
using Hems.Model.Series;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>What electricity emits in Great Britain, from the National Energy System Operator (CC BY 4.0).</summary>
/// <param name="region">A region's number, or the first part of a postcode. Null takes the whole country.</param>
internal sealed class Neso(WebService service, string? region) : IProvider<TimeSeries>, IArchive<TimeSeries>
{
    private static readonly Duration HalfHour = Duration.FromMinutes(30);

    public string Name => "neso";

    public Duration Pace => Duration.FromMinutes(1);

    /// <summary>It allows two weeks, and each request is padded.</summary>
    public Duration Longest => Duration.FromDays(13);

    public Task<TimeSeries> FetchAsync(Instant now, CancellationToken cancellation) =>
        AskAsync($"{Stamp(now.Floor(HalfHour))}/fw48h", now, cancellation);

    public Task<TimeSeries> FetchAsync(Interval period, CancellationToken cancellation) =>
        AskAsync($"{Stamp(period.Start)}/{Stamp(period.End + HalfHour)}", null, cancellation);

    private static string Stamp(Instant time) => Invariant($"{time:uuuu-MM-dd'T'HH:mm}Z");

    private Task<TimeSeries> AskAsync(string period, Instant? now, CancellationToken cancellation)
    {
        var path = region is null
            ? $"/intensity/{period}"
            : $"/regional/intensity/{period}/{(region.All(char.IsAsciiDigit) ? "regionid" : "postcode")}/{Uri.EscapeDataString(region)}";
        return service.SendAsync(
            service.Get("api.carbonintensity.org.uk", path),
            now,
            body => EmissionReplies.Series(body, WebService.Options(now)),
            cancellation
        );
    }
}
