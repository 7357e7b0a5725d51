using Hems.Model;

namespace Hems.Forecast.Files.Tables;

/// <summary>Finds the header of a table, whatever stands above it, and reads it in the layout that it shows.</summary>
internal static class Table
{
    public static RawTable Read(string path, string text, Quantity[] quantities, ReadOptions options)
    {
        if (Sideways.Turn(text) is var (format, turned))
        {
            return Upright(path, turned, quantities, options) with { Format = format, Lines = null };
        }

        return Upright(path, WeatherYears.WithSeparators(text), quantities, options);
    }

    /// <summary>
    /// A header with well-known names comes first. Without one, the rows show which line is the header.
    /// </summary>
    private static RawTable Upright(string path, string text, Quantity[] quantities, ReadOptions options)
    {
        var likeliest = new Lazy<Sample?>(() => Sample.LikeliestHeader(text) is { } header ? new(text, header) : null);
        Header? widest = null;
        foreach (var header in Header.Candidates(text))
        {
            if (HomeAssistantHistory.Read(path, text, header, quantities, options) is { } history)
            {
                return history;
            }

            var layout = WeatherYears.Find(path, text, header) ?? new Stations(path, header, options).Find(text);
            if (layout is not null && quantities != Quantity.OfWeather)
            {
                throw new InputException(
                    $"{path}:{header.Line}",
                    $"this is weather ({layout.Format}), and holds no {quantities[0].Name}. Check which file goes where."
                );
            }

            if (layout is null && TimeChoice.IsNamed(header, options))
            {
                var sample = new Sample(text, header);
                var hasRows = sample.Rows.Count >= 2 || !(likeliest.Value?.Rows.Count > sample.Rows.Count);
                layout = hasRows ? new NamedColumns(path, text, sample, options).Find(quantities, infers: false) : null;
            }

            if (layout is not null)
            {
                return TableRows.Read(path, text, layout, quantities, options);
            }

            widest = header.Headings.Count > (widest?.Headings.Count ?? 0) ? header : widest;
        }

        if ((likeliest.Value ?? (widest is null ? null : new Sample(text, widest))) is not { } rows)
        {
            throw new InputException(
                $"{path}:1",
                $"no header names the columns time and {quantities[0].Name}. Check the file, and that commas, semicolons "
                    + "or tabs stand between its columns."
            );
        }

        var columns = new NamedColumns(path, text, rows, options);
        return columns.Find(quantities, infers: true) is { } inferred
            ? TableRows.Read(path, text, inferred, quantities, options)
            : throw columns.Lack(quantities[0]);
    }
}
