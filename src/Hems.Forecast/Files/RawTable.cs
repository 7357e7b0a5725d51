using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>One quantity as the file has it. NaN stands for a missing value.</summary>
internal sealed record RawColumn(string Header, List<double> Values)
{
    public const double AtStamp = 0;
    public const double AfterStamp = 0.5;
    public const double BeforeStamp = -0.5;

    /// <summary>Null where neither the file nor the user states one.</summary>
    public Unit? Unit { get; init; }

    /// <summary>The unit comes from a canonical name alone, which people also put above other values.</summary>
    public bool UnitIsInName { get; init; }

    /// <summary>What is assumed where no unit is stated, if not the canonical one.</summary>
    public Unit? LikelyUnit { get; init; }

    /// <summary>The moment that a value stands for, in steps after its row's time.</summary>
    public double Centre { get; init; } = AfterStamp;
}

/// <summary>What every format is read into: rows in any order, with any gaps.</summary>
/// <param name="Seconds">Unix time.</param>
/// <param name="Columns">In the order of the quantities that were asked for; null where the file has none.</param>
internal sealed record RawTable(string Path, string Format, List<long> Seconds, RawColumn?[] Columns)
{
    /// <summary>Null for a format in which lines mean nothing.</summary>
    public List<int>? Lines { get; init; }

    public int HeaderLine { get; init; }

    public List<string> Warnings { get; init; } = [];

    /// <summary>A service's reply, in which any value may be null or absurd.</summary>
    public bool IsReply { get; init; }

    public bool IsTypical { get; init; }

    /// <summary>A weather station's own record, in which any sensor but the thermometer may be out for long.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>Each time ends its row's interval.</summary>
    public bool StampsEnd { get; init; }

    /// <summary>Each row also says when it ends, and a meter's count in it is of that moment.</summary>
    public bool TellsEnds { get; init; }

    /// <summary>A warning about what the stamps mean, which a meter's count does not need.</summary>
    public string? StampDoubt { get; init; }

    public IReadOnlyList<RowCondition> ChosenBy { get; init; } = [];

    /// <summary>For two rows of the same time: why that may be, and what to do.</summary>
    public Func<int, int, string>? TellApart { get; init; }

    public bool IsAllIn { get; init; }

    public double? Longitude { get; init; }

    public Instant TimeOf(int row) => Instant.FromUnixTimeSeconds(Seconds[row]);

    public int LineOf(int row) => Lines?[row] ?? 1;

    public InputException Refusal(int row, string problem) => new($"{Path}:{LineOf(row)}", problem);

    public void Warn(string warning) => Warnings.Add($"{Path}: {warning}");

    public void Warn(int row, string warning) => Warnings.Add($"{Path}:{LineOf(row)}: {warning}");
}
