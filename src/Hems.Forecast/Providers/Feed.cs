using Hems.Forecast.Files;
using Hems.Forecast.Files.Replies;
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
    internal static DateTimeZone Market { get; } = DateTimeZoneProviders.Tzdb["Europe/Berlin"];

    /// <summary>When tomorrow's prices appear, by the market's clock.</summary>
    internal LocalTime Publication { get; init; } = new(13, 0);

    public override Interval Span(SpotPrices data) => new(data.PerMwh.Start, data.PerMwh.End);

    /// <summary>Some providers send no past, which the estimates need.</summary>
    public override SpotPrices Join(SpotPrices fresh, SpotPrices? held, Instant now)
    {
        var (bare, days) = (fresh.Bare(site), Window.Around(now, DaysAhead));
        var perMwh = bare.PerMwh.Within(days).Over(held?.PerMwh).Within(days);
        var heldIsLonger = perMwh.End > bare.PerMwh.End;
        return new(perMwh)
        {
            ExportPerMwh = bare.ExportPerMwh?.Within(days).Over(held?.ExportPerMwh).Within(days),
            ProvisionalFrom = fresh.ProvisionalFrom ?? (heldIsLonger ? held?.ProvisionalFrom : null),
        };
    }

    public override bool IsComplete(SpotPrices data, Instant now) => Due(data, now) > now;

    public override Duration Rest(SpotPrices data, Instant now) =>
        IsComplete(data, now) ? Duration.Min(Due(data, now) - now, Duration.FromDays(1)) : Duration.FromMinutes(10);

    public override SpotPrices Read(string name, byte[] content, ReadOptions options, Instant now) =>
        Parse(
            name,
            content,
            site.Money.IsConverted && site.Tariff.SpotPerEur is null
                ? options with
                {
                    Currency = site.Currency,
                }
                : options
        );

    /// <summary>With the currency only where the content spells it out.</summary>
    internal static SpotPrices Parse(string name, byte[] content, ReadOptions options)
    {
        var file = DataFile.Prices(name, content, options);
        return file.Content with { Currency = PriceCurrency.Stated(file, options) };
    }

    /// <summary>
    /// When the first missing market day appears. A supplier's own day may end an hour before the market's. A
    /// provisional day counts as missing until it begins.
    /// </summary>
    private Instant Due(SpotPrices data, Instant now)
    {
        var end = Instant.Min(data.PerMwh.End, data.ExportPerMwh?.End ?? Instant.MaxValue);
        end = data.ProvisionalFrom > now ? Instant.Min(end, data.ProvisionalFrom.Value) : end;
        return (end + Duration.FromHours(1))
            .InZone(Market)
            .Date.PlusDays(-1)
            .At(Publication)
            .InZoneLeniently(Market)
            .ToInstant();
    }
}
