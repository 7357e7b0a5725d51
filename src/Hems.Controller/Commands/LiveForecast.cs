using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Forecast.Providers;
using Hems.Model;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc.Planning;
using Hems.Runtime;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>The forecast that the service would have, for a single plan.</summary>
internal static class LiveForecast
{
    public static async Task<SiteForecast> FetchAsync(
        SiteFile file,
        Instant time,
        DataFile<SpotPrices>? prices,
        DataFile<Usage>? usage,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var site = file.Site;
        if (site.Tariff.NeedsSpotPrices && prices is null && file.Live.Prices.Count == 0)
        {
            throw new InputException(
                "--prices",
                "the site has a spot tariff and no price provider. Name a price file, or add forecast: {prices: "
                    + "{provider: energy-charts, zone: DE-LU}}."
            );
        }

        terminal.Warn([.. prices?.Warnings ?? [], .. PriceFileReview.Warnings(prices, site), .. usage?.Warnings ?? []]);
        prices?.Coverage.RequireStart(time, "--at");
        usage = usage?.Over(new Interval(time, time + Duration.FromHours(site.Control.HorizonHours + 3)));
        usage?.Coverage.RequireStart(time, "--at");

        using var http = WebService.CreateClient();
        var (sources, forecaster) = (new Sources(file, http), new SiteForecaster(site));
        async Task<T> Fetch<T>(string what, Feed<T> feed, IReadOnlyList<IProvider<T>> providers)
            where T : class
        {
            var (data, troubles) = await AskAsync(sources, feed, providers, time, cancellation);
            terminal.Warn(data is null ? [] : troubles);
            return data
                ?? throw new IOException(
                    $"no provider has {what} for {time} ({string.Join("; ", troubles)}). Try again, or name a file with --{what}."
                );
        }

        var weather = await Fetch("weather", sources.WeatherFeed, sources.Weather);
        var spot =
            prices?.Content
            ?? (site.Tariff.NeedsSpotPrices ? await Fetch("prices", sources.PriceFeed, sources.Prices) : null);
        terminal.Warn(sources.Conversion?.Trouble is { } trouble ? [$"{trouble}."] : []);
        var pv = await AskAsync(sources, sources.PvFeed, sources.Pv, time, cancellation);
        terminal.Warn(pv.Troubles.Select(each => pv.Data is null ? $"{each}. PV follows from the weather." : each));
        forecaster.ProvidedPvKw = pv.Data;
        forecaster.Update(weather);
        if (spot is not null)
        {
            forecaster.Update(spot);
        }

        var forecast = forecaster.At(time)!;
        var known = usage is null
            ? forecast
            : new Conditions(site, new Recording(weather, spot, usage.Content), new Interval(time, time)).At(time);
        return forecast with
        {
            HouseholdKw = known.HouseholdKw,
            HotWaterDrawKw = known.HotWaterDrawKw,
            HotWaterReserveKwh = known.HotWaterReserveKwh,
        };
    }

    /// <summary>For a plan for low CO₂, adds what the site's providers expect the grid to emit.</summary>
    public static async Task<PlanRequest> WithEmissionsAsync(
        PlanRequest request,
        SiteFile file,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        if (request.Objective != Objective.Co2 || file.Live.Co2.Count == 0)
        {
            return request;
        }

        using var http = WebService.CreateClient();
        var sources = new Sources(file, http);
        var (factors, troubles) = await AskAsync(
            sources,
            sources.Co2Feed,
            sources.Co2,
            request.State.Time,
            cancellation
        );
        terminal.Warn(troubles.Select(each => factors is null ? $"{each}. The factors under grid stand in." : each));
        return request.WithEmissions(factors);
    }

    private static async Task<(T? Data, List<string> Troubles)> AskAsync<T>(
        Sources sources,
        Feed<T> feed,
        IReadOnlyList<IProvider<T>> providers,
        Instant time,
        CancellationToken cancellation
    )
        where T : class
    {
        var chain = new ProviderChain<T>(feed, providers, () => Duration.Zero, new Random(0));
        var data = (await chain.FetchAsync(time, null, cancellation)).Data;
        var troubles = chain
            .Troubles.Where(each => each.Trouble is not null)
            .Select(each =>
                $"{each.Name}: "
                + $"{(sources.Topics.Contains(each.Name) ? "only the service listens to topics" : each.Trouble!.TrimEnd('.'))}"
            );
        return (data, [.. troubles]);
    }
}
