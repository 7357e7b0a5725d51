using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Forecast.Providers;
using Hems.Model;
using Hems.Model.Planning;
using Hems.Model.Series;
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

        terminal.Warn([.. prices?.Warnings ?? [], .. usage?.Warnings ?? []]);
        prices?.Coverage.RequireStart(time, "--at");
        usage = usage?.Over(new Interval(time, time + Duration.FromHours(site.Control.HorizonHours + 3)));
        usage?.Coverage.RequireStart(time, "--at");

        using var http = WebService.CreateClient();
        var (sources, forecaster) = (new Sources(file, http), new SiteForecaster(site));
        async Task<T> Fetch<T>(string what, Feed<T> feed, IReadOnlyList<IProvider<T>> providers)
            where T : class
        {
            var chain = new ProviderChain<T>(feed, providers, () => Duration.Zero, new Random(0));
            var data = (await chain.FetchAsync(time, null, cancellation)).Data;
            var troubles = chain
                .Troubles.Where(each => each.Trouble is not null)
                .Select(each =>
                    $"{each.Name}: "
                    + $"{(sources.Topics.Contains(each.Name) ? "only the service listens to topics" : each.Trouble!.TrimEnd('.'))}"
                )
                .ToList();
            terminal.Warn(data is null ? [] : troubles);
            return data
                ?? throw new IOException(
                    $"no provider has {what} for {time} ({string.Join("; ", troubles)}). Try again, or name a file with --{what}."
                );
        }

        var weather = await Fetch("weather", sources.WeatherFeed, sources.Weather);
        var spot = prices?.Content
            ?? (site.Tariff.NeedsSpotPrices ? await Fetch("prices", sources.PriceFeed, sources.Prices) : null);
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
}
