using System.CommandLine;
using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>The files of weather, prices and use that a command reads.</summary>
internal sealed class DataOptions(Command command)
{
    private readonly Option<string> weather = command.Text(
        "--weather",
        "csv",
        "Columns time, temp_c and any of ghi_w_m2, dhi_w_m2, wind_m_s, cloud_pct.",
        required: true
    );
    private readonly Option<string> prices = command.Text(
        "--prices",
        "csv",
        "Columns time, price_eur_mwh. Needed for a spot tariff."
    );
    private readonly Option<string> household = command.Text(
        "--household",
        "csv",
        "Columns time, load_kw, hot_water_kw. Without it, built-in profiles are used."
    );

    public (Recording Recording, IReadOnlyList<Coverage> Files) Load(ParseResult parsed, Site site, Terminal terminal)
    {
        var weatherFile = DataFile.Weather(parsed.GetRequiredValue(weather));
        var priceFile = parsed.GetValue(prices) is { } pricePath ? DataFile.Prices(pricePath) : null;
        var usageFile = parsed.GetValue(household) is { } usagePath ? DataFile.Household(usagePath) : null;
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

        terminal.Warn([.. weatherFile.Warnings, .. priceFile?.Warnings ?? [], .. usageFile?.Warnings ?? []]);
        if (weatherFile.Content is { GhiWM2: null, CloudPct: null })
        {
            terminal.Warn([
                $"{weatherFile.Coverage.Path} has neither ghi_w_m2 nor cloud_pct, so the sky counts as dark.",
            ]);
        }

        Coverage?[] files = [weatherFile.Coverage, priceFile?.Coverage, usageFile?.Coverage];
        return (
            new Recording(weatherFile.Content, priceFile?.Content, usageFile?.Content),
            [.. files.OfType<Coverage>()]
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
}
