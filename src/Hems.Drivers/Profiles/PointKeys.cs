using System.Globalization;
using Hems.Files;

namespace Hems.Drivers.Profiles;

/// <summary>Reads where the points of a profile are, and how they are coded.</summary>
/// <param name="transport">Null for Modbus and pins.</param>
/// <param name="states">The names of the profile's readings and states.</param>
internal sealed class PointKeys(Transport? transport, IReadOnlyCollection<string> states)
{
    public const double Any = 1e9;

    private const int LongestBlock = 100;

    public Transport? Transport => transport;

    /// <returns>Null if a parameter has switched it off.</returns>
    public Point? Reading(Section reading)
    {
        var point = transport is { } remote
            ? Remote(reading, RemoteKeys.Reading(reading, remote))
            : Register(reading, Enum.GetValues<Table>());
        point = point with
        {
            Missing = [.. point.Missing, .. NotImplemented(point)],
            Mask = reading.Whole("mask", 1, 65535),
            Least = reading.Number("min", -Any, Any) ?? point.Least,
            Most = reading.Number("max", -Any, Any) ?? point.Most,
            BeginsAlternative = reading.Flag("otherwise") ?? false,
            IsOptional = reading.Flag("optional") ?? false,
            NegativeIf = State(reading, "negative_if"),
            Cases = Cases(reading),
            Length = transport is null ? reading.Whole("length", 1, LongestBlock) : null,
        };
        return reading.Flag("used") == false ? null : point;
    }

    /// <param name="contact">1 or 2 for an SG Ready relay, whose address the site gives.</param>
    public Point Setting(Section setting, int? contact)
    {
        if (transport is { } remote)
        {
            return Remote(setting, RemoteKeys.Setting(setting, remote)) with { Address = contact - 1 ?? 0 };
        }

        if (contact is not null)
        {
            return new Point(Table.Coil, contact.Value - 1);
        }

        var point = Register(setting, [Table.Holding, Table.Coil]);
        var block = setting.Texts("block").ToList();
        if (block.Count == 0)
        {
            return point;
        }

        var index = block.IndexOf("value");
        setting.Check(
            index >= 0 && point is { Table: Table.Holding, Bits: null },
            "block",
            "block must list whole holding registers, with value as one of them, as in [1, value, 60]."
        );
        return point with
        {
            Before = Words(setting, "block", block.Take(index)),
            After = Words(setting, "block", block.Skip(index + 1)),
        };
    }

    /// <summary>The name of one of the profile's readings or states.</summary>
    public string? State(Section section, string key, params string[] further) =>
        section.Text(key) is not { } name || states.Contains(name) || further.Contains(name)
            ? section.Text(key)
            : throw section.Wrong(key, string.Join(" or ", further.Prepend("the name of a reading or state")));

    public bool IsState(string name) => states.Contains(name);

    public static ushort[] Words(Section section, string key, IEnumerable<string> texts)
    {
        ushort One(string text) =>
            ushort.TryParse(text, out var word) ? word : throw section.Wrong(key, "registers from 0 to 65535");
        ushort[] words = [.. texts.Select(One)];
        section.Check(words.Length <= LongestBlock, key, $"{key} has over {LongestBlock} registers. Shorten it.");
        return words;
    }

    private static (double[], double[])? Cases(Section reading)
    {
        double[] Numbers(string key) =>
            [.. reading.Texts(key).Select(text => Typed.Number(text) ?? throw reading.Wrong(key, "a list of numbers"))];
        var (one, zero) = (Numbers("one_if"), Numbers("zero_if"));
        reading.Check(one.Length > 0 == zero.Length > 0, "one_if", "one_if and zero_if come together. Add the other.");
        return one.Length > 0 ? (one, zero) : null;
    }

    private static uint[] NotImplemented(Point point) =>
        point switch
        {
            { Model: null } => [],
            { Type: PointType.S16 } => [0x8000],
            { Type: PointType.U16 } => [0xFFFF],
            { Type: PointType.S32 } => [0x8000_0000],
            _ => [0xFFFF_FFFF],
        };

    private static uint? Hex(string text) =>
        text.StartsWith("0x", StringComparison.Ordinal)
        && uint.TryParse(text[2..], NumberStyles.HexNumber, null, out var bits)
            ? bits
            : null;

    private static double Scale(Section point)
    {
        var scale = point.Number("scale", -Any, Any) ?? 1;
        point.Check(scale != 0, "scale", "scale is 0; expected the value of one raw step.");
        return scale;
    }

    private static Point Remote(Section point, RemotePoint remote) =>
        new(Table.Holding, 0, PointType.F32, Scale(point)) { Remote = remote };

    private static Point Register(Section point, Table[] tables)
    {
        var keys = Array.ConvertAll(tables, table => table.ToString().ToLowerInvariant());
        var addresses = Array.ConvertAll(keys, key => point.Whole(key, 0, 65535));
        var index = Math.Max(0, Array.FindIndex(addresses, address => address is not null));
        var scale = Scale(point);
        point.Check(
            addresses.Count(address => address is not null) == 1,
            keys[0],
            $"a point needs exactly one address: {string.Join(" or ", keys)}."
        );
        var type = point.Word<PointType>("type") ?? PointType.U16;
        uint Pattern(string text) => Hex(text) ?? throw point.Wrong("missing", "patterns such as 0x7FFF");
        return new Point(tables[index], addresses[index] ?? 0, type, scale)
        {
            Model = point.Whole("model", 1, 65534),
            ScaleFactor = point.Whole("scale_factor", 2, 65535),
            Unit = point.Whole("unit", 0, 255),
            Missing = [.. point.Texts("missing").Select(Pattern)],
            Bits = Bits(point, type),
        };
    }

    private static int? Bits(Section point, PointType type)
    {
        if (point.Text("bits") is not { } text)
        {
            return null;
        }

        // Adding its lowest bit to a run of bits clears all of them.
        var isRun = Hex(text) is > 0 and <= 0xFFFF and var bits && (bits & (bits + (bits & (~bits + 1)))) == 0;
        return isRun && type == PointType.U16
            ? (int)Hex(text)!.Value
            : throw point.Wrong("bits", "adjacent bits of a u16 register, such as 0x00FF");
    }
}
