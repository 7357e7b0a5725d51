using Hems.Storage.History;
using NodaTime;

namespace Hems.Storage;

/// <summary>Each zone's history, by local hours.</summary>
internal static class ZoneTable
{
    private const string Columns = "start, minutes, room_c, setpoint_c, heat_kwh, cold_kwh";

    /// <summary>Joins a quarter hour to its hour.</summary>
    public static void Add(this Database database, string zone, HistoryRow row, DateTimeZone timeZone)
    {
        var start = row.Start - Duration.FromMinutes(row.Start.InZone(timeZone).Minute);
        var hour = HistoryRow.Of(start, [.. database.ZoneHistory(zone, start, start + HistoryMeter.Quarter), row]);
        database.Run(
            $"INSERT OR REPLACE INTO zone_history (zone, {Columns}) VALUES ($0, $1, $2, $3, $4, $5, $6)",
            zone,
            start.ToUnixTimeSeconds(),
            hour.Minutes,
            hour[Figure.RoomC],
            hour[Figure.SetpointC],
            hour[Figure.HeatKwh],
            hour[Figure.ColdKwh]
        );
    }

    public static List<HistoryRow> ZoneHistory(this Database database, string zone, Instant from, Instant to) =>
        database
            .Run(
                $"SELECT {Columns} FROM zone_history WHERE start >= $0 AND start < $1 AND zone = $2 ORDER BY start",
                from.ToUnixTimeSeconds(),
                to.ToUnixTimeSeconds(),
                zone
            )
            .ConvertAll(RowOf);

    /// <summary>Empty for an older store that is only being read.</summary>
    public static Dictionary<string, HistoryRow> ZoneTotals(this Database database, Interval period) =>
        database.Run("SELECT 1 FROM sqlite_schema WHERE name = 'zone_history'") is []
            ? []
            : database
                .Run(
                    """
                    SELECT $0, total(minutes), sum(room_c * minutes) / sum(iif(room_c IS NULL, 0, minutes)),
                        sum(setpoint_c * minutes) / sum(minutes), sum(heat_kwh), sum(cold_kwh), zone
                    FROM zone_history WHERE start >= $0 AND start < $1 GROUP BY zone ORDER BY zone
                    """,
                    period.Start.ToUnixTimeSeconds(),
                    period.End.ToUnixTimeSeconds()
                )
                .ToDictionary(cells => (string)cells[6]!, RowOf);

    private static HistoryRow RowOf(object?[] cells) =>
        new HistoryRow(Instant.FromUnixTimeSeconds((long)cells[0]!)).Add((double)cells[1]!, figure => figure switch
            {
                Figure.RoomC => (double?)cells[2],
                Figure.SetpointC => (double?)cells[3],
                Figure.HeatKwh => (double?)cells[4],
                Figure.ColdKwh => (double?)cells[5],
                _ => null,
            });
}
