using System.Text.RegularExpressions;
using Hems.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files.Tables;

/// <summary>The layouts of EPW, PVGIS and the DWD's test reference years, in the order of <see cref="Quantity.OfWeather"/>.</summary>
internal static partial class WeatherYears
{
    /// <summary>Rows start their hour here, so that a value at the hour's end lies a whole step later.</summary>
    private const double AtEnd = 1;

    /// <summary>A test reference year has columns of fixed width. This puts a tab between them.</summary>
    public static string WithSeparators(string text) =>
        FixedWidthHeader().Match(text, 0, Math.Min(text.Length, 20_000)) is { Success: true } header
            ? text[..header.Index] + Blanks().Replace(Margin().Replace(text[header.Index..], ""), "\t")
            : text;

    public static Layout? Find(string path, string text, Header header) =>
        Epw(path, text, header) ?? ReferenceYear(header) ?? Pvgis(path, text, header);

    private static Layout? Epw(string path, string text, Header location)
    {
        if (
            location.Headings[0].Key != "location"
            || Header.Candidates(text).FirstOrDefault(line => line.Headings[0].Key == "data_periods") is not { } periods
        )
        {
            return null;
        }

        // A town's name may hold a comma, so the numbers are counted from the end.
        var numbers = location
            .Headings.Where(cell => cell.Text != "")
            .TakeLast(4)
            .Select(cell => Typed.Number(cell.Text))
            .ToList();
        if (numbers is not [not null, { } longitude and >= -180 and <= 180, { } hours and >= -12 and <= 14, _])
        {
            throw new InputException(
                $"{path}:{location.Line}",
                "LOCATION must end in latitude, longitude, UTC offset and elevation. Mend that line."
            );
        }

        string[] names =
        [
            "year",
            "month",
            "day",
            "hour",
            "minute",
            "flags",
            "dry bulb",
            "dew point",
            "relative humidity",
            .. Enumerable.Repeat("", 4),
            "global",
            "direct",
            "diffuse",
            .. Enumerable.Repeat("", 5),
            "wind speed",
            "sky cover",
            .. Enumerable.Repeat("", 40),
        ];
        return new Layout(
            "EPW",
            periods with
            {
                Headings = [.. names.Select(name => new Heading(name))],
            },
            new(0, 1, 2, 3),
            [
                new(6)
                {
                    Unit = Unit.Temperatures[0],
                    Missing = 99.9,
                    Centre = AtEnd,
                },
                new(13) { Unit = Unit.Irradiances[0], Missing = 9999 },
                new(15) { Unit = Unit.Irradiances[0], Missing = 9999 },
                new(21)
                {
                    Unit = Unit.Speeds[0],
                    Missing = 999,
                    Centre = AtEnd,
                },
                new(22)
                {
                    Unit = Unit.Find(Unit.Shares, "tenths"),
                    Missing = 99,
                    Centre = AtEnd,
                },
                new(7)
                {
                    Unit = Unit.Temperatures[0],
                    Missing = 99.9,
                    Centre = AtEnd,
                },
                new(8)
                {
                    Unit = Unit.Humidities[0],
                    Missing = 999,
                    Centre = AtEnd,
                },
            ]
        )
        {
            CountsHours = true,
            Zone = DateTimeZone.ForOffset(Offset.FromSeconds((int)(hours * 3600))),
            IsTypical = true,
            Longitude = longitude,
        };
    }

    private static Layout? ReferenceYear(Header header) =>
        "MM DD HH t B D WG N".Split(' ').Select(header.Find).OfType<int>().ToArray()
            is [var month, var day, var hour, var air, var beam, var diffuse, var wind, var cloud]
            ? new Layout(
                "DWD test reference year",
                header,
                new(month, day, hour),
                [
                    new(air) { Unit = Unit.Temperatures[0], Centre = AtEnd },
                    new(beam, diffuse) { Unit = Unit.Irradiances[0] },
                    new(diffuse) { Unit = Unit.Irradiances[0] },
                    new(wind) { Unit = Unit.Speeds[0] },
                    new(cloud)
                    {
                        Unit = Unit.Find(Unit.Shares, "eighths"),
                        Missing = 9,
                        Centre = AtEnd,
                    },
                    null,
                    Humidity(header.Find("RF"), AtEnd),
                ]
            )
            {
                CountsHours = true,
                Zone = DateTimeZone.ForOffset(Offset.FromHours(1)),
                IsTypical = true,
            }
            : null;

    private static Source? Humidity(int? column, double centre) =>
        column is { } found ? new(found) { Unit = Unit.Humidities[0], Centre = centre } : null;

    private static Layout? Pvgis(string path, string text, Header header)
    {
        if (
            header.Find(heading => heading.Key == "time") is not { } time
            || header.Find("T2m") is not { } air
            || header.Find("WS10m") is not { } wind
        )
        {
            return null;
        }

        double? Stated(string label) =>
            Regex.Match(text[..header.Start], $@"{label}[^:\n]*:[\s"";,]*(-?\d+([.,;]\d+)?)") is { Success: true } match
                ? Typed.Number(match.Groups[1].Value.Replace(';', '.'))
                : null;
        var isTypical = header.Find("G(h)") is not null;
        if (!isTypical && Stated("Slope") is not 0)
        {
            throw new InputException(
                $"{path}:{header.Line}",
                "this irradiance is for a tilted plane. Download the series with a slope of 0, or a typical year."
            );
        }

        // A series has the satellite's minute in its stamps, where a typical year states it above the table.
        var lateHours = Stated("Irradiance Time Offset")
            ?? (
                Minute().Match(text, header.End) is { Success: true } stamp
                    ? Typed.Number(stamp.Groups[1].Value) / 60
                    : 0
            );
        Source? Light(params string[] names) =>
            names.Select(header.Find).OfType<int>().ToArray() is [_, ..] columns
                ? new(columns) { Unit = Unit.Irradiances[0], Centre = Math.Clamp(lateHours ?? 0, -0.5, 1) }
                : null;
        return new Layout(
            "PVGIS",
            header,
            new(time),
            [
                new(air) { Unit = Unit.Temperatures[0], Centre = RawColumn.AtStamp },
                Light("G(h)", "G(i)", "Gb(i)", "Gd(i)"),
                Light("Gd(h)", "Gd(i)"),
                new(wind) { Unit = Unit.Speeds[0], Centre = RawColumn.AtStamp },
                null,
                null,
                Humidity(header.Find("RH"), RawColumn.AtStamp),
            ]
        )
        {
            Zone = DateTimeZone.Utc,
            IsTypical = isTypical,
            StartsHours = true,
            Longitude = Stated("Longitude"),
        };
    }

    [GeneratedRegex(@"^[^\n,;]{0,40}[ \u00A0]MM[ \u00A0]+DD[ \u00A0]+HH[ \u00A0]", RegexOptions.Multiline)]
    private static partial Regex FixedWidthHeader();

    [GeneratedRegex(@"^[ \u00A0\t""]+|[ \u00A0\t""]+$", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex Margin();

    [GeneratedRegex(@"[ \u00A0\t]+")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"\d{8}:\d\d(\d\d)")]
    private static partial Regex Minute();
}
