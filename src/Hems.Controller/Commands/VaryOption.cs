using System.CommandLine;
using Hems.Configuration;
using Hems.Files;
using Hems.Model;
using Hems.Simulation.Sizing;

namespace Hems.Controller.Commands;

/// <summary>The keys that <c>hems size</c> varies, and their values.</summary>
internal sealed class VaryOption
{
    public const int MostKeys = 6;
    public const int MostDesigns = 500;

    private const string Name = "--vary";
    private const string Example = "battery.capacity_kwh=0,5,10 or pv.0.peak_kw=3..15";

    private readonly Option<string[]> option = new(Name)
    {
        HelpName = "path=a,b,c|path=low..high",
        Description =
            $"A numeric key of the site file. Repeatable, for up to {MostKeys} keys. Lists alone are swept, up to "
            + $"{MostDesigns} designs; with a range, it searches.",
    };

    public VaryOption(Command command) => command.Add(option);

    public static IEnumerable<string> Assignments(IReadOnlyList<Axis> axes, Design design) =>
        axes.Zip(design.Values, (axis, value) => $"{axis.Path}={value}");

    public IReadOnlyList<Axis> Read(ParseResult parsed)
    {
        var texts = parsed.GetValue(option) ?? [];
        if (texts.Length is 0 or > MostKeys)
        {
            throw new InputException(
                Name,
                $"it is given {texts.Length} times; expected 1 to {MostKeys}, as in {Example}."
            );
        }

        var shape = SiteFile.Shape();
        var axes = texts.Select(text => Read(text, shape)).ToList();
        if (axes.CountBy(axis => axis.Path).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new InputException($"{Name} {twice}", "this key is given twice. Join its values in one list.");
        }

        var designs = axes.Where(axis => !axis.IsRange).Aggregate(1.0, (count, axis) => count * axis.Values.Count);
        return designs <= MostDesigns
            ? axes
            : throw new InputException(
                Name,
                $"the lists make {designs:0} designs, and the limit is {MostDesigns}. "
                    + "Shorten them, or search with low..high."
            );
    }

    private static Axis Read(string text, KeyShape root)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 and <= 200 } path, var values])
        {
            throw Options.Wrong(Name, text, $"a key and its values, as in {Example}");
        }

        var isWhole = NumericKey(path, root).Kind == KeyKind.Whole;
        var where = $"{Name} {path}";
        double Number(string part) =>
            (part.Contains(',', StringComparison.Ordinal) ? null : Typed.Number(part) + 0.0)
            ?? throw Options.Wrong(where, values, "numbers with a decimal point, as in 0,2.5,5 or 0..12");
        if (values.Split("..") is not [var from, var to])
        {
            return Axis.List(path, values.Split(',').Select(Number));
        }

        var (low, high) = (Number(from), Number(to));
        return low < high && double.IsFinite(high - low)
            ? Axis.Range(path, low, high, isWhole)
            : throw new InputException(
                where,
                $"the range from {low} to {high} is empty. Put the lower end first, or give one value with --set."
            );
    }

    private static KeyShape NumericKey(string path, KeyShape root)
    {
        var (shape, walked) = (root, new List<string>());
        foreach (var part in path.Split('.'))
        {
            var isItem = shape.Kind == KeyKind.Sections && part.Length > 0 && part.All(char.IsAsciiDigit);
            if (!isItem && !shape.Keys.TryGetValue(part, out _))
            {
                var owner = walked.Count == 0 ? "the site file" : string.Join('.', walked);
                var hint = Typed.Hint(part, shape.Keys.Keys, "See docs/site-keys.md.");
                throw new InputException(
                    Name,
                    $"{Typed.Quote(part)} is not a key of {owner}. "
                        + (shape.Keys.Count == 0 ? "Shorten the path." : hint)
                );
            }

            shape = isItem ? shape : shape.Keys[part];
            walked.Add(part);
        }

        return shape.Kind is KeyKind.Number or KeyKind.Whole
            ? shape
            : throw new InputException(
                $"{Name} {path}",
                "this key does not hold a number. Vary one that does, or run once for each value with --set."
            );
    }
}
