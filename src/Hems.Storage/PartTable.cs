using Hems.Storage.History;
using NodaTime;

namespace Hems.Storage;

/// <summary>The history of each zone, or of each named asset, by local hours.</summary>
/// <param name="part">The column that holds the name.</param>
internal sealed class PartTable(string part, params Figure[] figures)
{
    private readonly string columns = $"start, minutes, {string.Join(", ", figures.Select(HistoryRow.NameOf))}";

    public static PartTable Zones { get; } =
        new("zone", Figure.RoomC, Figure.SetpointC, Figure.HeatKwh, Figure.ColdKwh);

    public static PartTable Assets { get; } =
        new("asset", Figure.Soc, Figure.HeatKwh, Figure.ChargeKwh, Figure.DischargeKwh);

    /// <summary>Joins a quarter hour to its hour.</summary>
    public void Add(Database database, string name, HistoryRow row, DateTimeZone timeZone)
    {
        var start = row.Start - Duration.FromMinutes(row.Start.InZone(timeZone).Minute);
        var hour = HistoryRow.Of(start, [.. History(database, name, start, start + HistoryMeter.Quarter), row]);
        object?[] values =
        [
            name,
            start.ToUnixTimeSeconds(),
            hour.Minutes,
            .. figures.Select(figure => (object?)hour[figure]),
        ];
        var places = string.Join(", ", values.Select((_, i) => $"${i}"));
        database.Run($"INSERT OR REPLACE INTO {part}_history ({part}, {columns}) VALUES ({places})", values);
    }

    public List<HistoryRow> History(Database database, string name, Instant from, Instant to) =>
        Select(database, columns, $"AND {part} = $2 ORDER BY start", from, to, name).ConvertAll(RowOf);

    public Dictionary<string, HistoryRow> Totals(Database database, Interval period)
    {
        var merged = figures
            .Select(figure => (Name: HistoryRow.NameOf(figure), IsSum: HistoryRow.MergeOf(figure) == Merge.Sum))
            .Select(each =>
                each.IsSum
                    ? $"sum({each.Name})"
                    : $"sum({each.Name} * minutes) / sum(iif({each.Name} IS NULL, 0, minutes))"
            );
        var all = $"$0, total(minutes), {string.Join(", ", merged)}, {part}";
        return Select(database, all, $"GROUP BY {part} ORDER BY {part}", period.Start, period.End)
            .ToDictionary(cells => (string)cells[^1]!, RowOf);
    }

    /// <summary>An older store that is only being read may lack the table.</summary>
    private List<object?[]> Select(
        Database database,
        string what,
        string rest,
        Instant from,
        Instant to,
        params object[] more
    ) =>
        database.Run("SELECT 1 FROM sqlite_schema WHERE name = $0", $"{part}_history") is []
            ? []
            : database.Run(
                $"SELECT {what} FROM {part}_history WHERE start >= $0 AND start < $1 {rest}",
                [from.ToUnixTimeSeconds(), to.ToUnixTimeSeconds(), .. more]
            );

    private HistoryRow RowOf(object?[] cells) =>
        new HistoryRow(Instant.FromUnixTimeSeconds((long)cells[0]!)).Add(
            (double)cells[1]!,
            figure => Array.IndexOf(figures, figure) is >= 0 and var i ? (double?)cells[i + 2] : null
        );
}
