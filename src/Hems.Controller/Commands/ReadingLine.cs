using Hems.Controller.Prompts;
using Hems.Drivers.Sensors;
using Hems.Model.Control;

namespace Hems.Controller.Commands;

/// <summary>One reading, as a check prints it.</summary>
internal static class ReadingLine
{
    /// <returns>Whether nothing is wrong with the value.</returns>
    public static bool Show(Terminal terminal, string name, double? value, int sizeFactor = 1)
    {
        var absurd = value is { } known && !ReadingNames.IsPlausible(name, known, sizeFactor);
        terminal.Out.WriteLine(
            $"{Text(name, name, value)}{(absurd ? "  implausible: check profile, unit and word order" : "")}"
        );
        return !absurd;
    }

    public static string Text(string label, string reading, double? value)
    {
        var unit = Sensor.UnitOf(reading) is { } symbol and not "share" ? $" {symbol}" : "";
        return $"  {label + " ",-20}{(value is null ? "no value" : $"{value:0.###}{unit}")}";
    }
}
