using NodaTime;

namespace Hems.Storage.History;

/// <summary>How a figure of several rows becomes one.</summary>
internal enum Merge
{
    Mean,
    Sum,
    Highest,
}

/// <summary>The figures of the history. Their names, in snake case, are the columns of the store.</summary>
internal enum Figure
{
    OutdoorC,
    RoomC,
    SetpointC,
    TankC,
    Soc,
    ImportPrice,
    ExportPrice,
    Steered,
    HeatKwh,
    HotWaterKwh,
    HeatPumpKwh,
    HouseholdKwh,
    PvKwh,
    ChargeKwh,
    DischargeKwh,
    ImportKwh,
    ExportKwh,
    Bill,
    PeakImportKw,
    PeakExportKw,

    /// <summary>The share of the time that lay in the cooling season.</summary>
    Cooling,
    ColdKwh,

    /// <summary>Of the energy for heating and cooling the rooms, without hot water.</summary>
    RoomsCost,

    /// <summary>Of the cars and appliances that have a meter. The others are part of the household.</summary>
    LoadsKwh,
}

/// <summary>What was measured over a stretch of time. A figure that nothing measured is null.</summary>
internal sealed class HistoryRow(Instant start)
{
    public static readonly IReadOnlyList<Figure> Figures = Enum.GetValues<Figure>();

    private readonly double?[] values = new double?[Figures.Count];
    private readonly double[] weights = new double[Figures.Count];

    public Instant Start => start;

    /// <summary>The time for which the service was running.</summary>
    public double Minutes { get; private set; }

    public double? this[Figure figure] => values[(int)figure];

    public static string NameOf(Figure figure) =>
        System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName($"{figure}");

    public static Merge MergeOf(Figure figure) =>
        figure switch
        {
            < Figure.HeatKwh or Figure.Cooling => Merge.Mean,
            Figure.PeakImportKw or Figure.PeakExportKw => Merge.Highest,
            _ => Merge.Sum,
        };

    public static HistoryRow Of(Instant start, IEnumerable<HistoryRow> rows) =>
        rows.Aggregate(new HistoryRow(start), (sum, row) => sum.Add(row));

    public HistoryRow Add(HistoryRow other) => Add(other.Minutes, figure => other[figure]);

    public HistoryRow Add(double minutes, Func<Figure, double?> valueOf)
    {
        Minutes += minutes;
        for (var i = 0; i < values.Length && minutes > 0; i++)
        {
            if (valueOf((Figure)i) is { } value)
            {
                weights[i] += minutes;
                values[i] = values[i] is not { } before
                    ? value
                    : MergeOf((Figure)i) switch
                    {
                        Merge.Mean => double.Lerp(before, value, minutes / weights[i]),
                        Merge.Sum => before + value,
                        _ => Math.Max(before, value),
                    };
            }
        }

        return this;
    }
}
