using Hems.Files;
using Hems.Model;

namespace Hems.Forecast.Files.Tables;

/// <summary>Finds the header of a table, whatever stands above it, and reads it in the layout that it shows.</summary>
internal static class Table
{
    public static RawTable Read(string path, string text, Quantity[] quantities, ReadOptions options)
    {
        text = WeatherYears.WithSeparators(text);
        Header? widest = null;
        foreach (var header in Header.Candidates(text))
        {
            if (HomeAssistantHistory.Read(path, text, header, quantities, options) is { } history)
            {
                return history;
            }

            var year = WeatherYears.Find(path, text, header);
            if (year is not null && quantities != Quantity.OfWeather)
            {
                throw new InputException(
                    $"{path}:{header.Line}",
                    $"this is weather ({year.Format}), and holds no {quantities[0].Name}. Check which file goes where."
                );
            }

            if ((year ?? new NamedColumns(path, header, options).Find(quantities)) is { } layout)
            {
                return new TableRows(path, layout, quantities).Read(text, options);
            }

            widest = header.Headings.Count > (widest?.Headings.Count ?? 0) ? header : widest;
        }

        var (name, found) = (quantities[0].Name, widest?.Headings.Take(8).Select(heading => Typed.Quote(heading.Text)));
        throw new InputException(
            $"{path}:{widest?.Line ?? 1}",
            $"no header names the columns time and {name}{(found is null ? "" : $"; here are {string.Join(", ", found)}")}. "
                + $"Name them with --column time=HEADER and --column {name}=HEADER, or check the file."
        );
    }
}
