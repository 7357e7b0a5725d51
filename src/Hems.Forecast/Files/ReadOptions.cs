using NodaTime;

namespace Hems.Forecast.Files;

public enum DateOrder
{
    DayFirst,
    MonthFirst,
}

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What settles a file that is ambiguous, or whose columns have other names.</summary>
public sealed record ReadOptions
{
    /// <summary>The canonical names that <see cref="Columns"/> and <see cref="Units"/> take, beside <c>time</c>.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        .. new[] { Quantity.OfWeather, Quantity.OfPrices, Quantity.OfHousehold, Quantity.OfLog, Quantity.OfCo2 }
            .SelectMany(all => all)
            .Select(quantity => quantity.Name)
            .Distinct(),
    ];

    /// <summary>For times without an offset.</summary>
    public DateTimeZone? TimeZone { get; init; }

    /// <summary>The header, or the Home Assistant entity, for a canonical name.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>For a forecast, of which the part after the last long gap is still of use.</summary>
    internal bool KeepsLastRun { get; init; }

    /// <summary>An entity's prices are refused if it names another.</summary>
    internal string? Currency { get; init; }

    /// <summary>A name of the tz database in any case, or an offset such as <c>UTC+1</c>.</summary>
    public static DateTimeZone? FindZone(string name) =>
        DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            is { } known
        && !known.StartsWith("GMT", StringComparison.Ordinal)
            ? DateTimeZoneProviders.Tzdb[known]
        : Tables.ClockText.OffsetSeconds(name) is { } seconds ? DateTimeZone.ForOffset(Offset.FromSeconds(seconds))
        : null;
}
