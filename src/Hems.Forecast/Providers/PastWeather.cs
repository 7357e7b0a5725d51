using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>The weather of a period that may end now: a forecast's past days, and an archive for what is older.</summary>
internal sealed class PastWeather(IReadOnlyList<IProvider<Weather>> providers)
{
    public List<string> Troubles { get; } = [];

    /// <returns>From the provider that has most of the period, or null if none has any.</returns>
    public async Task<Weather?> FetchAsync(Interval period, Instant now, CancellationToken cancellation)
    {
        Duration Covered(Weather? weather) =>
            weather is null
                ? Duration.Zero
                : Instant.Min(weather.TempC.End, period.End) - Instant.Max(weather.TempC.Start, period.Start);
        Weather? best = null;
        foreach (var provider in providers)
        {
            var weather = await FromAsync(provider, period, now, cancellation);
            best = Covered(weather) > Covered(best) ? weather : best;
            if (Covered(best) == period.Duration)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>A column that either part lacks is left out.</summary>
    private static Weather Joined(Weather newer, Weather older)
    {
        static TimeSeries? Both(TimeSeries? newer, TimeSeries? older) => older is null ? null : newer?.Over(older);
        return new(newer.TempC.Over(older.TempC))
        {
            GhiWM2 = Both(newer.GhiWM2, older.GhiWM2),
            DhiWM2 = Both(newer.DhiWM2, older.DhiWM2),
            CloudPct = Both(newer.CloudPct, older.CloudPct),
        };
    }

    private async Task<Weather?> FromAsync(
        IProvider<Weather> provider,
        Interval period,
        Instant now,
        CancellationToken cancellation
    )
    {
        Weather? weather = null;
        try
        {
            if (provider is not IArchive<Weather> || period.End > Window.Around(now, 0).Start)
            {
                weather = await provider.FetchAsync(now, cancellation);
            }

            var end = weather?.TempC.Start ?? period.End;
            for (; provider is IArchive<Weather> archive && end > period.Start; end -= archive.Longest)
            {
                var part = new Interval(Instant.Max(period.Start, end - archive.Longest), end);
                var older = await archive.FetchAsync(part, cancellation);
                weather = weather is null ? older : Joined(weather, older);
            }
        }
        catch (ProviderException error)
        {
            Troubles.Add($"{provider.Name}: {error.Message.TrimEnd('.')}");
        }

        return weather;
    }
}
