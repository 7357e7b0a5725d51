using System.Text.RegularExpressions;
using Hems.Files;
using NodaTime;

namespace Hems.Forecast.Files.Tables;

/// <summary>What the lines above a header say about its rows.</summary>
internal sealed partial class Preamble(string text, Header header)
{
    private readonly List<List<string>> lines =
    [
        .. text[..header.Start].Split('\n').SkipLast(1).Select(line => Header.Cells(line, header.Separator)),
    ];

    /// <summary>Open-Meteo gives one for all stamps, even across a clock change.</summary>
    public DateTimeZone? FixedOffset =>
        Values(OffsetLabel())
            .Select(value => Typed.Number(value))
            .FirstOrDefault(seconds => seconds is >= -50_400 and <= 50_400)
            is { } offset
            ? DateTimeZone.ForOffset(Offset.FromSeconds((int)offset))
            : null;

    public DateTimeZone? Zone =>
        FixedOffset
        ?? Values(ZoneLabel()).Select(ZoneIn).FirstOrDefault(zone => zone is not null)
        ?? Remarks.Where(line => TimesWord().IsMatch(line)).Select(UtcIn).FirstOrDefault(zone => zone is not null);

    /// <summary>As in "Timestamps mark the end of the interval".</summary>
    public StampSide? Side =>
        Remarks
            .Where(line => StampWord().IsMatch(line) && IntervalWord().IsMatch(line))
            .Select(line => StampCells.SideOf(Heading.WordsOf(line)))
            .FirstOrDefault(side => side is not null);

    /// <inheritdoc cref="Layout.Title"/>
    public string Title => Remarks.LastOrDefault(MeterWords.NamesFlow, "");

    /// <summary>A line with a time of day is about that moment, such as the download's.</summary>
    private IEnumerable<string> Remarks =>
        lines.Select(line => string.Join(' ', line).Trim()).Where(line => !Moment().IsMatch(line));

    /// <summary>UTC or an offset from it, as any word of a text.</summary>
    public static DateTimeZone? UtcIn(string text) =>
        UtcWord().Matches(text) is [var only] ? ReadOptions.FindZone(only.Value) : null;

    /// <summary>The zone that a text names, alone or in brackets.</summary>
    public static DateTimeZone? ZoneIn(string text) =>
        new Heading(text)
            .Remarks.Prepend(text.Split(' ')[0])
            .Prepend(text)
            .Select(name =>
                name.Trim().ToUpperInvariant() switch
                {
                    "CET/CEST" or "MEZ/MESZ" or "CET" or "MEZ" => DateTimeZoneProviders.Tzdb["Europe/Berlin"],
                    "EET/EEST" => DateTimeZoneProviders.Tzdb["Europe/Helsinki"],
                    "WET/WEST" => DateTimeZoneProviders.Tzdb["Europe/Lisbon"],
                    _ => ReadOptions.FindZone(name),
                }
            )
            .FirstOrDefault(zone => zone is not null);

    public static bool NamesZone(Heading heading) => ZoneLabel().IsMatch(heading.Key);

    /// <summary>In the cell right above a column's header, or after a label such as "Unit".</summary>
    public Unit? UnitOf(Quantity quantity, int column)
    {
        // A cell that spans several columns is saved as its first. A unit after a number is that number's.
        var cells = lines.Count > 0 ? lines[^1].Take(column + 1).Where(cell => cell != "").ToList() : [];
        var above = cells.Count == 0 || (cells.Count > 1 && Typed.Number(cells[^2]) is not null) ? "" : cells[^1];
        return Unit.Find(quantity.Units, above.Trim('[', ']', '(', ')'))
            ?? Values(MeterWords.NamesUnit)
                .Select(value => Unit.Find(quantity.Units, value))
                .FirstOrDefault(unit => unit is not null);
    }

    /// <summary>The only unit that a title mentions. One after a number is that number's.</summary>
    public Unit? MentionedUnit(Quantity quantity) =>
        lines
            .Select(line => new Heading(NumberWithUnit().Replace(string.Join(' ', line), " ")).AnyUnit(quantity))
            .OfType<Unit>()
            .Distinct()
            .ToList()
            is [var only]
            ? only
            : null;

    [GeneratedRegex(@"(?<!\p{Lu})(UTC|(?<!\p{L})utc)( ?[+-] ?\d\d?(:?\d\d)?)?(?!\p{L})")]
    private static partial Regex UtcWord();

    [GeneratedRegex(@"(?<![+\-\d])\d\d?:\d\d")]
    private static partial Regex Moment();

    [GeneratedRegex("time|zeit|tijd|tid|heure|hora", RegexOptions.IgnoreCase)]
    private static partial Regex TimesWord();

    [GeneratedRegex("stamp|stempel|zeitangabe|horodat", RegexOptions.IgnoreCase)]
    private static partial Regex StampWord();

    [GeneratedRegex("interval|p[eé]riod|viertelstunde", RegexOptions.IgnoreCase)]
    private static partial Regex IntervalWord();

    [GeneratedRegex("^utc_offset_seconds$")]
    private static partial Regex OffsetLabel();

    [GeneratedRegex("^(time_?zone|zeitzone|tijdzone|tids?s?zone?|fuseau(_horaire)?|zona_horaria|utc_offset|offset)$")]
    private static partial Regex ZoneLabel();

    [GeneratedRegex(@"(?<![\p{L}\d])\d[\d.,]{0,20} {0,3}k?Wh?\b", RegexOptions.IgnoreCase)]
    private static partial Regex NumberWithUnit();

    private IEnumerable<string> Values(Regex label) => Values(name => label.IsMatch(Heading.KeyOf(name)));

    /// <summary>What may be a label's value: after a colon in its cell, in the next cell, or in the one below.</summary>
    private IEnumerable<string> Values(Func<string, bool> isLabel) =>
        from line in lines.Index()
        from cell in line.Item.Index()
        let parts = cell.Item.Split([':', '='], 2, StringSplitOptions.TrimEntries)
        where isLabel(parts[0])
        from value in new[]
        {
            parts.ElementAtOrDefault(1),
            line.Item.ElementAtOrDefault(cell.Index + 1),
            lines.ElementAtOrDefault(line.Index + 1)?.ElementAtOrDefault(cell.Index),
        }
        where !string.IsNullOrEmpty(value)
        select value;
}
