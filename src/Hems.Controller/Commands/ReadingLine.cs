using Hems.Controller.Prompts;
using Hems.Model.Control;

namespace Hems.Controller.Commands;

/// <summary>One reading, as a check prints it.</summary>
internal static class ReadingLine
{
    /// <returns>Whether nothing is wrong with the value.</returns>
    public static bool Show(Terminal terminal, string name, double? value)
    {
        var absurd = value is { } known && !ReadingNames.IsPlausible(name, known);
        var shown = value is null ? "no value" : $"{value:0.###}{UnitOf(name)}";
        terminal.Out.WriteLine(
            $"  {name + " ",-20}{shown}{(absurd ? "  implausible: check profile, unit and word order" : "")}"
        );
        return !absurd;
    }

    private static string UnitOf(string name) =>
        name.Split('_') switch
        {
            [_, .., "c"] => " °C",
            [_, .., "kw"] => " kW",
            [_, .., "m", "s"] => " m/s",
            [_, .., "pct"] => " %",
            _ => "",
        };
}
