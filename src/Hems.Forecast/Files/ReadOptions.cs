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

/// <summary>Which end of its interval a row's time is.</summary>
internal enum StampSide
{
    Start,
    End,
}

/// <summary>Only rows with this value in this column are read.</summary>
internal sealed record RowCondition(string Column, string Value)
{
    /// <summary>From <c>Column=Value</c>, or null.</summary>
    public static RowCondition? Parse(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [not "" and var column, var value]
            ? new(column, value)
            : null;
}

/// <summary>What settles a file that is ambiguous, or whose columns have other names.</summary>
public sealed record ReadOptions
{
    /// <summary>The canonical names that <see cref="Columns"/> and <see cref="Units"/> take, beside <c>time</c>.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Quantity.All.Select(quantity => quantity.Name).Distinct()];

    /// <summary>For times without an offset.</summary>
    public DateTimeZone? TimeZone { get; init; }

    /// <summary>The header, or the Home Assistant entity, for a canonical name.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>For times without an offset, where neither <see cref="TimeZone"/> nor the file gives a zone.</summary>
    internal DateTimeZone? UsualZone { get; init; }

    internal StampSide? Stamps { get; init; }

    internal IReadOnlyList<RowCondition> Where { get; init; } = [];

    /// <summary>Gaps that are too long for a straight line get the values of another day.</summary>
    internal bool FillsGaps { get; init; }

    /// <summary>Among a command's several files, the option that names this one, without its dashes.</summary>
    internal string? Role { get; init; }

    /// <summary>Quantities that another of those files gives, so that this one need not have their columns.</summary>
    internal IReadOnlyList<Quantity> Elsewhere { get; init; } = [];

    /// <summary>Options are shared with other files, so a condition may be meant for one of those.</summary>
    internal bool IsOneOfSeveral => Role is not null;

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

    internal bool IsElsewhere(Quantity quantity) => Elsewhere.Contains(quantity);

    internal string StampsOption(StampSide side) =>
        $"--stamps {(Role is null ? "" : $"{Role}=")}{(side == StampSide.End ? "end" : "start")}";
}
