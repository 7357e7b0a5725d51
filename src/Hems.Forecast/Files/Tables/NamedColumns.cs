using System.Text.RegularExpressions;
using Hems.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files.Tables;

/// <summary>The layout of a table whose header names its columns: ours, a market's download, or anyone's.</summary>
internal sealed partial class NamedColumns(string path, Header header, ReadOptions options)
{
    private readonly List<string> warnings = [];

    private bool IsSmard =>
        header.Find(heading =>
            IsGermany(heading)
            || heading.Key == "datum_von"
            || heading.Key.EndsWith("resolutions", StringComparison.Ordinal)
        )
            is not null;

    /// <returns>Null unless the header has a time and the first quantity.</returns>
    public Layout? Find(Quantity[] quantities)
    {
        if (Time() is not { } time || Columns(quantities[0], time) is not { } first)
        {
            return null;
        }

        Source?[] sources =
        [
            Source(quantities[0], first),
            .. quantities.Skip(1).Select(quantity => Further(quantity, time)),
        ];
        var isEntsoe = header.Headings[time[0]].Key == "mtu";
        var format =
            isEntsoe ? "ENTSO-E CSV"
            : IsSmard ? "SMARD"
            : header.Headings[first[0]].Key.StartsWith("day_ahead_au", StringComparison.Ordinal) ? "Energy-Charts CSV"
            : "table";
        return new Layout(format, header, time, sources)
        {
            Zone = Zone(header.Headings[time[0]]) ?? (IsSmard ? DateTimeZoneProviders.Tzdb["Europe/Berlin"] : null),
            DateOrder = isEntsoe ? DateOrder.DayFirst : null,
            Sequence = isEntsoe ? header.Find("Sequence") : null,
            IsTypical = sources[0]!.Unit is { IsPerYearlyMwh: true },
            Warnings = warnings,
        };
    }

    private static bool IsGermany(Heading heading) => Germany().IsMatch(heading.Key);

    private static DateTimeZone? Zone(Heading time) =>
        time
            .Remarks.Append(time.Key.Split('_')[^1])
            .Select(remark =>
                remark.ToUpperInvariant() switch
                {
                    "CET/CEST" or "MEZ/MESZ" or "CET" or "MEZ" => DateTimeZoneProviders.Tzdb["Europe/Berlin"],
                    "EET/EEST" => DateTimeZoneProviders.Tzdb["Europe/Helsinki"],
                    "WET/WEST" => DateTimeZoneProviders.Tzdb["Europe/Lisbon"],
                    _ => ReadOptions.FindZone(remark),
                }
            )
            .FirstOrDefault(zone => zone is not null);

    [GeneratedRegex("^(deutschland_lux|germany_lux|de_at_lu)")]
    private static partial Regex Germany();

    [GeneratedRegex(
        "^(time|time_?stamp|date_?time|datum_(uhr)?zeit|zeitstempel|zeitpunkt|datum_von|start_date|mtu|"
            + "starts?_?(at|time)?|zeit|uhrzeit|anfang|von|beginn|from)(_utc)?$"
    )]
    private static partial Regex TimeName();

    private int[]? Time()
    {
        if (
            options.Columns.TryGetValue("time", out var wanted)
            && wanted.Split('+').Select(part => header.Find(part.Trim())).ToList() is { Count: <= 2 } parts
        )
        {
            if (header.Find(wanted) is { } whole)
            {
                return [whole];
            }

            if (parts.TrueForAll(part => part is not null))
            {
                return [.. parts.OfType<int>()];
            }
        }

        var time = header.Find("time") ?? header.Find(heading => TimeName().IsMatch(heading.Key));
        var date = header.Find(heading => heading.Key is "date" or "datum" or "day" or "tag");
        int[] found = [.. new[] { date, time }.OfType<int>()];

        // pandas leaves the header of its index empty.
        return found.Length > 0 ? found
            : header.Headings[0] is { Text: "", Below: "" } ? [0]
            : null;
    }

    private int[]? Columns(Quantity quantity, int[] time)
    {
        List<int> found;
        if (options.Columns.TryGetValue(quantity.Name, out var wanted))
        {
            found = header.Find(wanted) is { } exact
                ? [exact]
                : header.All(heading => Heading.KeyOf(heading.Text) == Heading.KeyOf(wanted));
            found = found.Count > 0 ? found : header.All(heading => heading.Key == Heading.KeyOf(wanted));
            found =
                found.Count > 0
                    ? found
                    : header.All(heading => heading.Text.StartsWith(wanted, StringComparison.OrdinalIgnoreCase));
        }
        else
        {
            found = header.All(heading => heading.Key == quantity.Name);
            if (found.Count > 1)
            {
                throw Refusal($"two columns are named {quantity.Name}. Keep one.");
            }

            found =
                found.Count > 0
                    ? found
                    : header.All(heading =>
                        heading.Names(quantity)
                        && !options.Columns.Values.Contains(heading.Text, StringComparer.OrdinalIgnoreCase)
                    );
            found =
                found.Count > 0 || quantity != Quantity.Price
                    ? found
                    : header.All(heading => heading.StatedUnit(quantity) is not null);
            if (found.Count > 1 && IsSmard && header.All(IsGermany) is [_, ..] germany)
            {
                // Until September 2018, Germany and Austria were one zone with a column of its own.
                warnings.Add(
                    $"{path}: the prices are Germany's. For another zone, name its column, as in "
                        + $"--column {quantity.Name}=Österreich."
                );
                return [.. germany];
            }
        }

        found.RemoveAll(time.Contains);
        return found.Count <= 1
            ? found.Count == 0
                ? null
                : [found[0]]
            : throw Refusal(
                $"{Typed.Quote(header.Headings[found[0]].Text)} and {Typed.Quote(header.Headings[found[1]].Text)} "
                    + $"could both be {quantity.Name}. Choose one with --column {quantity.Name}=HEADER."
            );
    }

    private Source? Further(Quantity quantity, int[] time)
    {
        try
        {
            return Columns(quantity, time) is { } columns ? Source(quantity, columns) : Unnamed(quantity);
        }
        catch (InputException error) when (quantity.IsDispensable(options))
        {
            warnings.Add($"{error.Message} Until then, {quantity.Name} is not used.");
            return null;
        }
    }

    private Source? Unnamed(Quantity quantity) =>
        options.Columns.TryGetValue(quantity.Name, out var wanted)
            ? throw Refusal($"no column is named {Typed.Quote(wanted)}. Check --column {quantity.Name}.")
            : null;

    private Source Source(Quantity quantity, int[] columns)
    {
        var heading = header.Headings[columns[0]];
        var (stated, named) = (heading.StatedUnit(quantity), heading.UnitInName(quantity));
        var unknown = heading.Remarks.FirstOrDefault(remark =>
            remark == heading.Below
            || remark.Contains('/')
            || remark.Contains('°')
            || heading.Text.Contains($"[{remark}]", StringComparison.Ordinal)
        );
        return (stated ?? named) is null && unknown is not null && !options.Units.ContainsKey(quantity.Name)
            ? throw Refusal(
                $"the unit {Typed.Quote(unknown)} of {quantity.Name} is not known. {quantity.HowToStateUnit()}"
            )
            : new Source(columns)
            {
                Unit = stated ?? named,
                UnitIsInName = stated is null && heading.Key == quantity.Name,
            };
    }

    private InputException Refusal(string problem) => new($"{path}:{header.Line}", problem);
}
