using System.Globalization;
using Hems.Files;
using NodaTime;

namespace Hems.Drivers.Profiles;

/// <summary>Reads the points of a profile.</summary>
internal static class PointKeys
{
    private const double Any = 1e9;

    public static Point Reading(Section reading)
    {
        var point = Place(reading, Enum.GetValues<Table>());
        var missing = reading
            .Texts("missing")
            .Select(text => Bits(text) ?? throw reading.Wrong("missing", "patterns such as 0x7FFF"));
        uint[] notImplemented = point.Model is null
            ? []
            : point.Type switch
            {
                PointType.S16 => [0x8000],
                PointType.U16 => [0xFFFF],
                PointType.S32 => [0x8000_0000],
                _ => [0xFFFF_FFFF],
            };
        return point with
        {
            Unit = reading.Whole("unit", 0, 255),
            Mask = reading.Whole("mask", 1, 65535),
            Missing = [.. missing, .. notImplemented],
            Least = reading.Number("min", -Any, Any) ?? point.Least,
            Most = reading.Number("max", -Any, Any) ?? point.Most,
        };
    }

    public static Setting Setting(string name, Section setting)
    {
        var contact = setting.Whole("contact", 1, 2);
        var point = contact is null
            ? Place(setting, [Table.Holding, Table.Coil])
            : new Point(Table.Coil, contact.Value - 1);
        var (least, most) = (setting.Number("min", -Any, Any) ?? -Any, setting.Number("max", -Any, Any) ?? Any);
        var restore = setting.Text("release") == "original";
        var read = new Setting(name, point, least, most)
        {
            IsRelay = contact is not null,
            Restore = restore,
            Release = restore ? null : setting.Number("release", -Any, Any),
            Repeat = setting.Number("repeat_seconds", 1, 3600) is { } seconds ? Duration.FromSeconds(seconds) : null,
            Wears = setting.Flag("wears") ?? false,
            Forced = setting.Number("forced", -Any, Any),
            Default = setting.Number("default", -Any, Any),
            Reverts = setting.Flag("reverts") ?? false,
            RepeatsRelease = setting.Flag("repeat_release") ?? false,
            Silence = setting.Number("silence_seconds", 1, 3600) is { } quiet ? Duration.FromSeconds(quiet) : null,
        };
        setting.Check(least <= most, "min", "min is above max. Swap them.");
        setting.Check(
            !read.Wears || read.Repeat is null,
            "wears",
            "a setting that wears must not be repeated. Remove one of the two."
        );
        CheckRelease(read, setting);
        return read;
    }

    private static void CheckRelease(Setting read, Section setting)
    {
        foreach (var key in (string[])["forced", "default", "reverts"])
        {
            setting.Check(
                read.Restore || !setting.Has(key),
                key,
                $"{key} is for a setting of the owner's. Add release: original, or remove it."
            );
        }

        setting.Check(
            read.Default is null || read.Default != read.Forced,
            "default",
            "default is the forced value. Give the value that the device has from the factory."
        );
        setting.Check(
            !read.RepeatsRelease || read is { Release: not null, Repeat: not null },
            "repeat_release",
            "repeat_release needs repeat_seconds, and a number as release. Add them, or remove it."
        );
        setting.Check(
            read.Silence is null || read is { Release: not null, Wears: false, RepeatsRelease: false },
            "silence_seconds",
            "silence_seconds needs a number as release, and neither wears nor repeat_release. Mend those, or remove it."
        );
    }

    private static uint? Bits(string text) =>
        text.StartsWith("0x", StringComparison.Ordinal)
        && uint.TryParse(text[2..], NumberStyles.HexNumber, null, out var bits)
            ? bits
            : null;

    private static Point Place(Section point, Table[] tables)
    {
        var keys = Array.ConvertAll(tables, table => table.ToString().ToLowerInvariant());
        var addresses = Array.ConvertAll(keys, key => point.Whole(key, 0, 65535));
        var index = Math.Max(0, Array.FindIndex(addresses, address => address is not null));
        var scale = point.Number("scale", -Any, Any) ?? 1;
        point.Check(
            addresses.Count(address => address is not null) == 1,
            keys[0],
            $"a point needs exactly one address: {string.Join(" or ", keys)}."
        );
        point.Check(scale != 0, "scale", "scale is 0; expected the value of one raw step.");
        return new Point(tables[index], addresses[index] ?? 0, point.Word<PointType>("type") ?? PointType.U16, scale)
        {
            Model = point.Whole("model", 1, 65534),
            ScaleFactor = point.Whole("scale_factor", 2, 65535),
        };
    }
}
