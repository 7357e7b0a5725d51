using System.CommandLine;
using Hems.Controller.Prompts;
using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>The files of weather, prices and use that a command reads.</summary>
internal sealed class DataOptions(Command command, bool needsWeather = true)
{
    /// <summary>A typical year is laid this far past a period, for the longest look-ahead.</summary>
    private static readonly Duration Beyond = Duration.FromDays(21);

    private readonly Option<string> weather = command.Text(
        "--weather",
        "file",
        $"A table with time and temp_c, EPW, PVGIS and more.{(needsWeather ? "" : " Without it, the site's providers are asked.")}",
        required: needsWeather
    );
    private readonly Option<string> prices = command.Text(
        "--prices",
        "file",
        "A table with time and price_eur_mwh, SMARD, ENTSO-E and more. Needed for a spot tariff."
    );
    private readonly Option<string> exportPrices = command.Text(
        "--export-prices",
        "file",
        "The same for a spot rate for export, where the supplier has a series of its own."
    );
    private readonly Option<string> household = command.Text(
        "--household",
        "file",
        "A table with time, load_kw and hot_water_kw. Without it, built-in profiles are used."
    );
    private readonly Func<ParseResult, string?, ReadOptions> reading = ReadingOptions.AddForSeveral(command);

    public bool HasWeather(ParseResult parsed) => parsed.GetValue(weather) is not null;

    public bool HasHousehold(ParseResult parsed) => parsed.GetValue(household) is not null;

    public DataFile<SpotPrices>? Prices(ParseResult parsed) =>
        parsed.GetValue(prices) is { } path ? DataFile.Prices(path, reading(parsed, "prices")) : null;

    public DataFile<Usage>? Household(ParseResult parsed, Site site) =>
        parsed.GetValue(household) is { } path
            ? DataFile.Household(path, reading(parsed, "household")).For(site.HouseholdAnnualKwh)
            : null;

    public DateTimeZone? TimeZone(ParseResult parsed) => reading(parsed, null).TimeZone;

    public ReadOptions Reading(ParseResult parsed, string role) => reading(parsed, role);

    public DataFile<TimeSeries> Co2(ParseResult parsed, string path) => DataFile.Co2(path, reading(parsed, "co2"));

    /// <summary>Typical years are laid over the period that the user or the other files give.</summary>
    /// <param name="others">Dated files that the command has read besides.</param>
    public (Recording Recording, IReadOnlyList<Coverage> Files) Load(
        ParseResult parsed,
        Site site,
        Terminal terminal,
        Instant? from = null,
        Instant? to = null,
        IEnumerable<DataFile>? others = null
    )
    {
        var (weatherFile, priceFile, usageFile) = (
            DataFile.Weather(parsed.GetRequiredValue(weather), reading(parsed, "weather")),
            Prices(parsed),
            Household(parsed, site)
        );
        if (priceFile is null && site.Tariff.NeedsSpotPrices)
        {
            throw new InputException(
                "--prices",
                "the site has a spot tariff. Name a price file, or set a fixed price_per_kwh."
            );
        }

        if (weatherFile.Content.WindMS is null && site is { Wind: not null, Control.Objective: Objective.Wind })
        {
            throw new InputException(
                $"{weatherFile.Coverage.Path}:1",
                "the objective wind needs a column wind_m_s. Add it."
            );
        }

        var exportFile = parsed.GetValue(exportPrices) is { } export
            ? DataFile.Prices(export, reading(parsed, "prices"))
            : null;
        if (exportFile?.Content.Currency is { } its && priceFile?.Content.Currency is { } theirs && its != theirs)
        {
            throw new InputException(
                exportPrices.Name,
                $"its prices are in {its}, and those of --prices in {theirs}. Give both in one currency."
            );
        }

        var spot = priceFile is null ? null : priceFile.Content with { ExportPerMwh = exportFile?.Content.PerMwh };
        DataFile[] files =
        [
            .. new DataFile?[] { weatherFile, priceFile, exportFile, usageFile }.OfType<DataFile>(),
            .. others ?? [],
        ];
        if (reading(parsed, null).Where.Except(files.SelectMany(file => file.ChosenBy)).FirstOrDefault() is { } unused)
        {
            throw new InputException(
                "--where",
                $"no file has a column named {Advice.Whole(unused.Column)}. Check its spelling."
            );
        }

        terminal.Warn([
            .. files.SelectMany(file => file.Warnings),
            .. PriceFileReview.Warnings(priceFile, site),
            .. SunCheck.Of(weatherFile, weatherFile.Longitude ?? site.Location.Longitude),
        ]);
        if (weatherFile.Content is { GhiWM2: null, CloudPct: null })
        {
            terminal.Warn([
                $"{weatherFile.Coverage.Path} has neither ghi_w_m2 nor cloud_pct, so the sky counts as dark.",
            ]);
        }

        var period = Period(files, from, to);
        var laid = new Interval(period.Start, period.End + Beyond);
        return (
            new Recording(weatherFile.Over(laid).Content, spot, usageFile?.Over(laid).Content),
            [
                .. files.Select(file =>
                    file.IsTypical ? file.Coverage with { Start = period.Start, End = period.End } : file.Coverage
                ),
            ]
        );
    }

    public static Interval Overlap(IReadOnlyList<Coverage> files)
    {
        var (late, early) = (files.MaxBy(file => file.Start)!, files.MinBy(file => file.End)!);
        return late.Start < early.End
            ? new Interval(late.Start, early.End)
            : throw new InputException(
                $"{early.Path}:{early.LastLine}",
                $"the data ends at {early.End}, before {late.Path} starts at {late.Start}. Use files of the same period."
            );
    }

    /// <summary>With nothing but typical years, it is one year unless both ends are given.</summary>
    private static Interval Period(DataFile[] files, Instant? from, Instant? to)
    {
        var dated = files.Where(file => !file.IsTypical).Select(file => file.Coverage).ToList();
        if (dated.Count > 0)
        {
            return new Interval(dated.Min(file => file.Start), dated.Max(file => file.End));
        }

        static Instant Years(Instant time, int years) =>
            time.InUtc().LocalDateTime.PlusYears(years).InUtc().ToInstant();
        var own = files[0].Coverage;
        var start = from ?? (to is { } last && !(last > own.Start && last <= own.End) ? Years(last, -1) : own.Start);
        return new Interval(
            start,
            to > start ? Instant.Min(to.Value, Years(start, 21))
                : from is null ? own.End
                : Years(start, 1)
        );
    }
}
