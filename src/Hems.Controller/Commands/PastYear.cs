using Hems.Controller.Prompts;
using Hems.Forecast.Files;
using Hems.Forecast.Providers;
using Hems.Model.Costs;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Runtime;
using Hems.Runtime.Messages;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>A column of a canonical file.</summary>
internal sealed record YearColumn(string Name, TimeSeries? Series);

/// <summary>Gets a long period from the first of a site's providers that has all of it.</summary>
internal sealed class PastYear(Site site, Sources sources, Interval period, Terminal terminal)
{
    public Task<YearColumn[]> WeatherAsync(CancellationToken cancellation) =>
        FetchAsync(
            sources.Weather,
            part =>
                [
                    new("temp_c", part.TempC),
                    new("ghi_w_m2", part.GhiWM2),
                    new("dhi_w_m2", part.DhiWM2),
                    new("wind_m_s", part.WindMS),
                    new("cloud_pct", part.CloudPct),
                    new("dew_point_c", part.DewPointC),
                ],
            cancellation
        );

    public Task<YearColumn[]> Co2Async(CancellationToken cancellation) =>
        FetchAsync(sources.Co2, part => [new("co2_g_kwh", part)], cancellation);

    /// <returns>Spot prices, and then a supplier's own for export if it has any. Their name tells their currency.</returns>
    public async Task<YearColumn[]> PricesAsync(CancellationToken cancellation)
    {
        string? currency = null;
        YearColumn[] Split(SpotPrices part)
        {
            currency = part.Currency;
            part = part.IsAllIn ? part.Bare(site) : part;
            return [new("import", part.PerMwh), new("export", part.ExportPerMwh)];
        }

        var columns = await FetchAsync(sources.UnconvertedPrices, Split, cancellation);
        var prices = new SpotPrices(columns[0].Series!) { Currency = currency };
        if (prices.NeedsRate(site))
        {
            try
            {
                prices = await sources.Conversion!.OfThePastAsync(prices, cancellation);
                terminal.Out.WriteLine($"Converted to {site.Currency} at the ECB's rate of each day.");
            }
            catch (ProviderException error)
            {
                terminal.Warn([$"the ECB: {error.Message.TrimEnd('.')}. The prices stay in euros."]);
            }
        }

        var name = PriceHeader(prices.Currency ?? (site.Tariff.SpotPerEur is null ? site.Currency : Money.Euro.Code));
        return [new(name, prices.PerMwh), .. columns.Skip(1).Select(column => column with { Name = name })];
    }

    /// <summary>The canonical name stands for euros, which a site with another currency would convert.</summary>
    private string PriceHeader(string currency) =>
        !site.Money.IsConverted || Money.Euro.Is(currency) ? Quantity.Price.Name
        : Unit.Find(Unit.Prices, $"{currency}/MWh") is null ? "price"
        : $"price [{currency.ToUpperInvariant()}/MWh]";

    private async Task<YearColumn[]> FetchAsync<T>(
        IReadOnlyList<IProvider<T>> providers,
        Func<T, YearColumn[]> split,
        CancellationToken cancellation
    )
    {
        var troubles = new List<string>();
        foreach (var provider in providers.Where(provider => provider is IArchive<T>))
        {
            try
            {
                var columns = await JoinAsync((IArchive<T>)provider, split, cancellation);
                var credit = Credit.Of(provider.Name) ?? new Credit("prices", "Home Assistant", provider.Name, null);
                terminal.Warn(troubles);
                terminal.Out.WriteLine(
                    $"{columns[0].Series!.Count} rows of {credit.Role} from {credit.Name}, {credit.Url} {credit.Licence}".Trim()
                );
                return columns;
            }
            catch (ProviderException error)
            {
                troubles.Add($"{provider.Name}: {error.Message.TrimEnd('.')}");
            }
        }

        throw new IOException(
            $"the year could not be fetched ({string.Join("; ", troubles)}). Try again later, or another --year."
        );
    }

    /// <summary>A column that one part lacks is left out.</summary>
    private async Task<YearColumn[]> JoinAsync<T>(
        IArchive<T> archive,
        Func<T, YearColumn[]> split,
        CancellationToken cancellation
    )
    {
        YearColumn[]? whole = null;
        for (var from = period.Start; from < period.End; from += archive.Longest)
        {
            var asked = new Interval(from, Instant.Min(from + archive.Longest, period.End));
            var part = split(await archive.FetchAsync(asked, cancellation));
            if (part[0].Series!.Start > asked.Start || part[0].Series!.End < asked.End)
            {
                throw new ProviderException(
                    $"it has only {part[0].Series!.Start} to {part[0].Series!.End} of {asked.Start} to {asked.End}"
                );
            }

            whole =
            [
                .. part.Select(
                    (column, i) =>
                        column with
                        {
                            Series = whole?[i] is { Series: null }
                                ? null
                                : column.Series?.Within(asked).Over(whole?[i].Series),
                        }
                ),
            ];
        }

        return Array.FindAll(whole!, column => column.Series is not null);
    }
}
