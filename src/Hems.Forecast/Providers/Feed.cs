using Hems.Forecast.Files;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>What differs between fetching weather and fetching prices.</summary>
public abstract class Feed<T>
    where T : class
{
    /// <summary>What is still to come in the longest horizon.</summary>
    private protected const int DaysAhead = 21;

    public abstract Interval Span(T data);

    /// <summary>What to keep of a fresh reply and of what was held before it.</summary>
    public abstract T Join(T fresh, T? held, Instant now);

    /// <summary>Whether there is nothing more to be had at this time.</summary>
    public abstract bool IsComplete(T data, Instant now);

    /// <summary>The time from having this data until it is worth asking again.</summary>
    public abstract Duration Rest(T data, Instant now);

    /// <summary>Reads a file's or a message's content.</summary>
    public abstract T Read(string name, byte[] content, ReadOptions options, Instant now);
}

public sealed class WeatherFeed : Feed<Weather>
{
    public override Interval Span(Weather data) => new(data.TempC.Start, data.TempC.End);

    public override Weather Join(Weather fresh, Weather? held, Instant now) =>
        fresh.Select(series => series.Within(Window.Around(now, DaysAhead)));

    public override bool IsComplete(Weather data, Instant now) => data.TempC.End >= now + Duration.FromDays(1);

    public override Duration Rest(Weather data, Instant now) => Duration.FromHours(1);

    public override Weather Read(string name, byte[] content, ReadOptions options, Instant now) =>
        DataFile.Weather(name, content, options).Over(Window.Around(now, DaysAhead)).Content;
}

public sealed class PriceFeed(Site site) : Feed<SpotPrices>
{
    private static readonly DateTimeZone Market = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
    private static readonly LocalTime Publication = new(13, 0);

    public override Interval Span(SpotPrices data) => new(data.PerMwh.Start, data.PerMwh.End);

    /// <summary>Some providers send no past, which the estimates need.</summary>
    public override SpotPrices Join(SpotPrices fresh, SpotPrices? held, Instant now) =>
        new(
            fresh
                .Bare(site)
                .PerMwh.Within(Window.Around(now, DaysAhead))
                .Over(held?.PerMwh)
                .Within(Window.Around(now, DaysAhead))
        );

    public override bool IsComplete(SpotPrices data, Instant now) => Due(data) > now;

    public override Duration Rest(SpotPrices data, Instant now) =>
        IsComplete(data, now) ? Duration.Min(Due(data) - now, Duration.FromDays(1)) : Duration.FromMinutes(10);

    public override SpotPrices Read(string name, byte[] content, ReadOptions options, Instant now) =>
        DataFile.Prices(name, content, options).Content;

    /// <summary>When the first missing market day appears. A supplier's own day may end an hour before the market's.</summary>
    private static Instant Due(SpotPrices data) =>
        (data.PerMwh.End + Duration.FromHours(1))
            .InZone(Market)
            .Date.PlusDays(-1)
            .At(Publication)
            .InZoneLeniently(Market)
            .ToInstant();
}
