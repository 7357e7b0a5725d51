using System.CommandLine;
using Hems.Files;
using Hems.Forecast.Files;

namespace Hems.Controller.Commands;

/// <summary>The options that settle how data files are read. They hold for every file of a command.</summary>
internal static class ReadingOptions
{
    private static readonly string[] Roles = ["household", "meter", "pv", "weather", "prices", "co2"];

    /// <summary>For a command that reads one file.</summary>
    public static Func<ParseResult, ReadOptions> Add(Command command)
    {
        var reading = AddForSeveral(command);
        return parsed => reading(parsed, null);
    }

    /// <returns>Takes the option that names a file, without its dashes.</returns>
    public static Func<ParseResult, string?, ReadOptions> AddForSeveral(Command command)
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
        var stamps = Repeatable(
            command,
            "--stamps",
            "start|end",
            "Which end of its interval a time is. Of several files it is for the meter's; weather=end is for "
                + "another. Repeatable."
        );
        var where = Repeatable(
            command,
            "--where",
            "Column=Value",
            "Reads only the rows that have this value. Repeatable."
        );
        var fillsGaps = command.Flag("--fill-gaps", "Fills gaps of over three hours with the same time of other days.");
        return (parsed, role) =>
            new ReadOptions
            {
                Role = role,
                Stamps = SideFor(parsed, parsed.GetValue(stamps) ?? [], role),
                Where =
                [
                    .. (parsed.GetValue(where) ?? []).Select(text =>
                        RowCondition.Parse(text) ?? throw Options.Wrong(where.Name, text, "Column=Value")
                    ),
                ],
                FillsGaps = fillsGaps(parsed),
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

    /// <summary>A meter's convention must not shift the weather and the prices that are read with it.</summary>
    private static StampSide? SideFor(ParseResult parsed, string[] given, string? role)
    {
        bool Has(string file) =>
            parsed
                .CommandResult.Command.Options.OfType<Option<string>>()
                .Any(option => option.Name == $"--{file}" && parsed.GetValue(option) is not null);
        StampSide? found = null;
        foreach (var text in given)
        {
            var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
            var side = Options.Word<StampSide>("--stamps", parts[^1]);
            var files = Array.FindAll(Roles, Has);
            var meant =
                parts.Length == 2 ? parts[0]
                : files is [_] or ["household" or "meter", ..] ? files[0]
                : null;
            if (role is not null && !files.Contains(meant))
            {
                var ways = string.Join(" or ", files.Select(file => $"{file}={parts[^1]}"));
                throw Options.Wrong(
                    "--stamps",
                    text,
                    files.Length == 0 ? "a file to go with it" : $"the file that it is for, as in {ways}"
                );
            }

            found = role is null || role == meant ? side : found;
        }

        return found;
    }

    private static Option<string[]> Repeatable(Command command, string name, string form, string help)
    {
        var option = new Option<string[]>(name) { HelpName = form, Description = help };
        command.Add(option);
        return option;
    }

    private static Func<ParseResult, Dictionary<string, string>> Pairs(
        Command command,
        string name,
        string form,
        string help
    )
    {
        var option = Repeatable(command, name, form, help);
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
