using System.Globalization;
using Hems.Testing.Peers;

namespace Hems.Drivers.Tests;

/// <summary>
/// Registers in a short form, written from the makers' maps: <c>i506=-37</c> is an input register and <c>h74=0</c> a
/// holding one. A suffix makes it two words: <c>f</c> a float or <c>d</c> an integer, high word first, and in capitals
/// low word first.
/// </summary>
internal static class RawMap
{
    public static IEnumerable<(string Table, int Address, int Word)> Words(string map) =>
        map.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(entry =>
            {
                var (table, parts, suffix) = (entry[0] == 'i' ? "input" : "holding", entry[1..].Split('='), entry[^1]);
                var address = int.Parse(parts[0], CultureInfo.InvariantCulture);
                var number = double.Parse(parts[1].TrimEnd('f', 'F', 'd', 'D'), CultureInfo.InvariantCulture);
                var bits = suffix is 'f' or 'F' ? BitConverter.SingleToInt32Bits((float)number) : (int)number;
                int[] words =
                    char.IsDigit(suffix) ? [bits]
                    : char.IsUpper(suffix) ? [bits, bits >> 16]
                    : [bits >> 16, bits];
                return words.Select((word, i) => (table, address + i, word & 0xFFFF));
            });

    public static PymodbusDevice Serve(string units, string map) =>
        new(
            $"{Loopback.FreePort()}",
            "tcp",
            units,
            Words(map)
                .GroupBy(word => word.Table)
                .ToDictionary(table => table.Key, table => table.ToDictionary(word => word.Address, word => word.Word))
        );

    public static void AssertHolds(this PymodbusDevice device, string map) =>
        Assert.Equal(Words(map), Words(map).Select(word => word with { Word = device[word.Table, word.Address] }));

    public static string Text(this Dictionary<string, double> readings) =>
        string.Join(
            ' ',
            readings
                .OrderBy(reading => reading.Key, StringComparer.Ordinal)
                .Select(reading => $"{reading.Key}={reading.Value + 0.0:0.###}")
        );
}
