using System.CommandLine;
using Hems.Controller.Prompts;
using Hems.Forecast.Providers;
using Hems.Model;
using Hems.Model.Series;
using Hems.Runtime;
using NodaTime;

namespace Hems.Controller.Commands;

internal static class FetchCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "fetch",
            "Save a past year of the site's weather, prices and emissions as canonical CSV."
        );
        var siteOptions = new SiteOptions(command);
        var lastYear = SystemClock.Instance.GetCurrentInstant().InUtc().Year - 1;
        var year = command.Number("--year", 1940, lastYear, "The default is last year.");
        var folder = command.Text(
            "--out",
            "folder",
            "Where weather-YEAR.csv, prices-YEAR.csv and the like go. The default is here."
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
                var hasPrices = sources.UnconvertedPrices.OfType<IArchive<SpotPrices>>().Any();
                if (
                    !sources.Weather.OfType<IArchive<Weather>>().Any()
                    || (file.Site.Tariff.NeedsSpotPrices && !hasPrices)
                )
                {
                    throw new InputException(
                        file.Path,
                        "past years need open-meteo or bright-sky for weather, and energy-charts, awattar, entsoe, "
                            + "energi-data-service, octopus-agile or an entity of Home Assistant for a spot tariff. Add them under forecast."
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
                var (hasExport, hasCo2) = (sources.HasExportPrices, sources.Co2.OfType<IArchive<TimeSeries>>().Any());
                (string Option, bool IsWanted)[] kinds =
                [
                    ("weather", true),
                    ("prices", hasPrices),
                    ("export-prices", hasExport),
                    ("co2", hasCo2),
                ];
                var paths = kinds
                    .Where(kind => kind.IsWanted)
                    .ToDictionary(kind => kind.Option, kind => PathOf(kind.Option));
                MakeFolder(parsed.GetValue(folder));
                var saved = await SaveAsync(new PastYear(file.Site, sources, period, terminal), paths, cancellation);
                terminal.Out.WriteLine(
                    $"Saved. Simulate it with: hems simulate --site {file.Path} "
                        + string.Join(' ', saved.Select(option => $"--{option} {paths[option]}"))
                );
            }
        );
        return command;
    }

    /// <summary>No file is replaced until all have been fetched.</summary>
    /// <returns>The options of <c>hems simulate</c> for which there is a file now.</returns>
    private static async Task<IEnumerable<string>> SaveAsync(
        PastYear year,
        Dictionary<string, string> paths,
        CancellationToken cancellation
    )
    {
        OutputFile? Open(string option) => paths.TryGetValue(option, out var path) ? new OutputFile(path) : null;
        using OutputFile? weatherFile = Open("weather"),
            priceFile = Open("prices"),
            exportFile = Open("export-prices"),
            co2File = Open("co2");
        var weather = await year.WeatherAsync(cancellation);
        var prices = priceFile is null ? [] : await year.PricesAsync(cancellation);
        var co2 = co2File is null ? [] : await year.Co2Async(cancellation);
        (string Option, OutputFile? File, YearColumn[] Columns)[] all =
        [
            ("weather", weatherFile, weather),
            ("prices", priceFile, [.. prices.Take(1)]),
            ("export-prices", exportFile, [.. prices.Skip(1)]),
            ("co2", co2File, co2),
        ];
        var fetched = Array.FindAll(all, each => each.Columns.Length > 0);
        Array.ForEach(fetched, each => Save(each.File!, each.Columns));
        return fetched.Select(each => each.Option);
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

    private static void Save(OutputFile file, YearColumn[] columns)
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
