global using Points = System.Collections.Generic.Dictionary<string, string>;
using System.Globalization;

namespace Hems.Controller.Tests.Contract;

/// <summary>The cases' notation for raw values. A register of 32 bits becomes two points.</summary>
internal static class RawPoints
{
    private const string None = "none";

    /// <param name="unit">Null outside Modbus.</param>
    public static Points Parse(string text, int? unit)
    {
        var points = new Points();
        var prefix = unit is null ? "" : $"{unit}/";
        foreach (var entry in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (entry.StartsWith('@'))
            {
                prefix = entry[1..];
                continue;
            }

            var mark = entry.LastIndexOf('=');
            var (name, value) = mark < 0 ? (entry, None) : (entry[..mark], entry[(mark + 1)..]);
            foreach (var (point, raw) in unit is null ? [(name, value)] : Words(name, value))
            {
                points[prefix + point] = raw;
            }
        }

        return points;
    }

    public static Points With(this Points points, Points changes) =>
        changes.UnionBy(points, point => point.Key).Where(point => point.Value != None).ToDictionary();

    /// <returns>Empty if they are the same.</returns>
    public static string Differences(Points expected, Points held, IEnumerable<string> ignored) =>
        string.Join(
            ", ",
            expected
                .Keys.Union(held.Keys)
                .Except(ignored)
                .Where(point => expected.GetValueOrDefault(point) != held.GetValueOrDefault(point))
                .Select(point =>
                    $"{point} is {held.GetValueOrDefault(point, None)}, not {expected.GetValueOrDefault(point, None)}"
                )
        );

    public static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static (string, string)[] Words(string name, string value)
    {
        if (name.Split(':') is not [var first, var form])
        {
            return [(name, value == None ? None : $"{Bits(value) & 0xFFFF}")];
        }

        var second = $"{first[0]}{Whole(first[1..]) + 1}";
        if (value == None)
        {
            return [(first, None), (second, None)];
        }

        var bits = form.StartsWith('f')
            ? BitConverter.SingleToUInt32Bits(float.Parse(value, CultureInfo.InvariantCulture))
            : Bits(value);
        var (high, low) = ($"{bits >> 16}", $"{bits & 0xFFFF}");
        return form.EndsWith("hi", StringComparison.Ordinal)
            ? [(first, high), (second, low)]
            : [(first, low), (second, high)];
    }

    private static uint Bits(string value) =>
        value.StartsWith("0x", StringComparison.Ordinal) ? Convert.ToUInt32(value, 16) : (uint)Whole(value);
}
