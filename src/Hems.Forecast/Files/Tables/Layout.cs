using NodaTime;

namespace Hems.Forecast.Files.Tables;

/// <summary>Where a quantity stands in a row.</summary>
/// <param name="Columns">Their values are added up. Empty cells count only if all are empty.</param>
internal sealed record Source(params int[] Columns)
{
    public Unit? Unit { get; init; }

    public bool UnitIsInName { get; init; }

    /// <summary>The unit as it follows each number, or nothing.</summary>
    public string UnitInCells { get; init; } = "";

    /// <inheritdoc cref="RawColumn.LikelyUnit"/>
    public Unit? LikelyUnit { get; init; }

    /// <summary>Any value below this stands for none.</summary>
    public double Least { get; init; } = double.NegativeInfinity;

    /// <summary>This value and any above it stand for none.</summary>
    public double Missing { get; init; } = double.PositiveInfinity;

    /// <inheritdoc cref="RawColumn.Centre"/>
    public double Centre { get; init; } = RawColumn.AfterStamp;
}

/// <summary>How the rows below a header are read.</summary>
/// <param name="Time">One column, a date and a time of day, or with <see cref="CountsHours"/> the parts of a date.</param>
/// <param name="Sources">In the order of the quantities.</param>
internal sealed record Layout(string Format, Header Header, StampCells Time, Source?[] Sources)
{
    /// <summary>Where a meter's rows also say when they end.</summary>
    public StampCells? End { get; init; }

    /// <summary>The first quantity's count, which stands in where it has fewer gaps.</summary>
    public Source? Count { get; init; }

    /// <summary>The file itself says UTC, which no option overrides.</summary>
    public bool SaysUtc { get; init; }

    /// <summary>The lines above the header give <see cref="Zone"/> as a fixed offset.</summary>
    public bool SaysOffset { get; init; }

    public bool IsMeter { get; init; }

    public bool IsLog { get; init; }

    /// <summary>The time and the first quantity have their canonical names.</summary>
    public bool IsCanonical { get; init; }

    /// <inheritdoc cref="RawTable.IsMeasured"/>
    public bool IsMeasured { get; init; }

    /// <summary>Columns of export, beside an import that is read as the household's load.</summary>
    public IReadOnlyList<int> UnusedExport { get; init; } = [];

    /// <summary>The last line above the header that names a flow of electricity, or nothing.</summary>
    public string Title { get; init; } = "";

    /// <summary>The time is year (if given), month, day, and an hour from 1 to 24 that ends its interval.</summary>
    public bool CountsHours { get; init; }

    /// <summary>Each row stands for the whole hour that holds its time.</summary>
    public bool StartsHours { get; init; }

    /// <summary>What the format itself says about times without an offset.</summary>
    public DateTimeZone? Zone { get; init; }

    public DateOrder? DateOrder { get; init; }

    public bool IsTypical { get; init; }

    public double? Longitude { get; init; }

    /// <summary>The column that tells a second auction from the first.</summary>
    public int? Sequence { get; init; }

    /// <summary>The column that says whose state a row holds.</summary>
    public int? Entity { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
