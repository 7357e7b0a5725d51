using System.CommandLine;
using Hems.Files;
using Hems.Forecast.Files;

namespace Hems.Controller.Commands;

/// <summary>The options that settle how data files are read. They hold for every file of a command.</summary>
internal static class ReadingOptions
{
    public static Func<ParseResult, ReadOptions> Add(Command command)
    {
        var columns = Pairs(
            command,
            "--column",
            "name=Header",
            "Which column or entity holds a quantity, as in temp_c=Outside or time=Date+Hour. Repeatable."
        );
        var units = Pairs(
            command,
            "--unit",
            "name=unit",
            "A quantity's unit in the file, as in load_kw=W or price_eur_mwh=ct/kWh. Repeatable."
        );
        var zone = command.Text("--time-zone", "zone", "For times without an offset, as in Europe/Berlin or UTC+1.");
        var order = command.Text(
            "--date-order",
            "day-first|month-first",
            "What 01/02/2024 means, where the file does not show it."
        );
        var mark = command.Text("--decimal", "point|comma", "The decimal mark, where the file does not show it.");
        return parsed => new ReadOptions
        {
            Columns = columns(parsed),
            Units = units(parsed),
            TimeZone = parsed.GetValue(zone) is { } name
                ? ReadOptions.FindZone(name)
                    ?? throw Options.Wrong(zone.Name, name, "a zone such as Europe/Berlin or UTC+1")
                : null,
            DateOrder = parsed.GetValue(order) is { } first ? Options.Word<DateOrder>(order.Name, first) : null,
            DecimalMark = parsed.GetValue(mark) is { } word ? Options.Word<DecimalMark>(mark.Name, word) : null,
        };
    }

    private static Func<ParseResult, Dictionary<string, string>> Pairs(
        Command command,
        string name,
        string form,
        string help
    )
    {
        var option = new Option<string[]>(name) { HelpName = form, Description = help };
        command.Add(option);
        string[] names = ["time", .. ReadOptions.Names];
        return parsed =>
        {
            var pairs = new Dictionary<string, string>();
            foreach (var pair in parsed.GetValue(option) ?? [])
            {
                var parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
                pairs[parts[0].ToLowerInvariant()] =
                    parts.Length == 2 && names.Contains(parts[0], StringComparer.OrdinalIgnoreCase)
                        ? parts[1]
                        : throw Options.Wrong(
                            name,
                            pair,
                            $"{form}, with a name such as {Typed.Nearest(parts[0], names)}"
                        );
            }

            return pairs;
        };
    }
}
