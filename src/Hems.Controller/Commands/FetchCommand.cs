using System.CommandLine;
using Hems.Controller.Prompts;
using Hems.Forecast.Providers;
using Hems.Model;
using Hems.Model.Series;
using Hems.Runtime;
using Hems.Runtime.Messages;
using NodaTime;

namespace Hems.Controller.Commands;

internal static class FetchCommand
{
    private sealed record Column(string Name, TimeSeries? Series);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("fetch", "Save a past year of the site's weather and prices as canonical CSV.");
        var siteOptions = new SiteOptions(command);
        var lastYear = SystemClock.Instance.GetCurrentInstant().InUtc().Year - 1;
        var year = command.Number("--year", 1940, lastYear, "The default is last year.");
        var folder = command.Text(
            "--out",
            "folder",
            "Where weather-YEAR.csv and prices-YEAR.csv go. The default is here."
        );
        var force = command.Flag("--force", "Replace files of these names.");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (file, number) = (siteOptions.Load(parsed), (int)(year(parsed) ?? lastYear));
                Instant NewYear(int of) =>
                    file.Site.Location.TimeZone.AtStartOfDay(new LocalDate(of, 1, 1)).ToInstant();
                var period = new Interval(NewYear(number), NewYear(number + 1));
                using var http = WebService.CreateClient();
                var sources = new Sources(file, http);
                var hasPrices = sources.Prices.OfType<IArchive<SpotPrices>>().Any();
                if (
                    !sources.Weather.OfType<IArchive<Weather>>().Any()
                    || (file.Site.Tariff.NeedsSpotPrices && !hasPrices)
                )
                {
                    throw new InputException(
                        file.Path,
                        "past years need open-meteo or bright-sky for weather, and energy-charts, awattar, entsoe or "
                            + "an entity of Home Assistant for a spot tariff. Add them under forecast."
                    );
                }

                string PathOf(string what) =>
                    Path.Combine(parsed.GetValue(folder) ?? "", $"{what}-{number}.csv") is var path
                    && File.Exists(path)
                    && !force(parsed)
                        ? throw new InputException(
                            path,
                            "this file exists. Add --force to replace it, or choose another --out."
                        )
                        : path;
                var (weatherPath, pricePath) = (PathOf("weather"), hasPrices ? PathOf("prices") : null);
                MakeFolder(parsed.GetValue(folder));
                using var weatherFile = new OutputFile(weatherPath);
                using var priceFile = pricePath is null ? null : new OutputFile(pricePath);
                var weather = await FetchAsync(
                    sources.Weather,
                    period,
                    terminal,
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
                var prices = hasPrices
                    ? await FetchAsync(
                        sources.Prices,
                        period,
                        terminal,
                        part => [new("price_eur_mwh", part.PerMwh)],
                        cancellation
                    )
                    : null;
                Save(weatherFile, weather);
                if (priceFile is not null)
                {
                    Save(priceFile, prices!);
                }

                terminal.Out.WriteLine(
                    $"Saved. Simulate it with: hems simulate --site {file.Path} --weather "
                        + $"{weatherPath}{(hasPrices ? $" --prices {pricePath}" : "")}"
                );
            }
        );
        return command;
    }

    private static void MakeFolder(string? path)
    {
        try
        {
            Directory.CreateDirectory(path ?? ".");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException("--out", "this folder cannot be made. Name one that is writable.");
        }
    }

    private static async Task<Column[]> FetchAsync<T>(
        IReadOnlyList<IProvider<T>> providers,
        Interval period,
        Terminal terminal,
        Func<T, Column[]> split,
        CancellationToken cancellation
    )
    {
        var troubles = new List<string>();
        foreach (var provider in providers.Where(provider => provider is IArchive<T>))
        {
            try
            {
                var columns = await JoinAsync((IArchive<T>)provider, period, split, cancellation);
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
    private static async Task<Column[]> JoinAsync<T>(
        IArchive<T> archive,
        Interval period,
        Func<T, Column[]> split,
        CancellationToken cancellation
    )
    {
        Column[]? whole = null;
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

    private static void Save(OutputFile file, Column[] columns)
    {
        var first = columns[0].Series!;
        file.Writer.WriteLine($"time,{string.Join(',', columns.Select(column => column.Name))}");
        for (var i = 0; i < first.Count; i++)
        {
            file.Writer.WriteLine(
                $"{first.Start + (first.Step * i)},{string.Join(',', columns.Select(column => Math.Round(column.Series!.Values[i], 2) + 0.0))}"
            );
        }

        file.Commit();
    }
}
