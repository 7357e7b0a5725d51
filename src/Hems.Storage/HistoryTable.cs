using Hems.Model.Series;
using Hems.Storage.History;
using NodaTime;

namespace Hems.Storage;

/// <summary>Quarter hours for the last thirteen months, and hours before that.</summary>
internal static class HistoryTable
{
    private static readonly Duration Fine = Duration.FromDays(400);
    private static readonly Duration Hour = Duration.FromHours(1);

    private static readonly string Columns =
        $"start, minutes, {string.Join(", ", HistoryRow.Figures.Select(HistoryRow.NameOf))}";
    private static readonly string Places = string.Join(
        ", ",
        Enumerable.Range(0, HistoryRow.Figures.Count + 2).Select(i => $"${i}")
    );

    /// <summary>A quarter hour that a restart has cut in two is joined again.</summary>
    public static void Add(this Database database, HistoryRow row)
    {
        var whole = HistoryRow.Of(row.Start, [.. database.History(row.Start, row.Start + HistoryMeter.Quarter), row]);
        database.Replace(new HistoryRow(row.Start).Add(whole.Minutes, figure => figure switch
                {
                    Figure.PeakImportKw when whole.Minutes < 15.5 => whole[Figure.ImportKwh] * 4,
                    Figure.PeakExportKw when whole.Minutes < 15.5 => whole[Figure.ExportKwh] * 4,
                    _ => whole[figure],
                }));
    }

    /// <summary>
    /// The columns are in the order of the figures. An older store that is only being read lacks the last.
    /// </summary>
    public static List<HistoryRow> History(this Database database, Instant from, Instant to) =>
        database
            .Run(
                "SELECT * FROM history WHERE start >= $0 AND start < $1 ORDER BY start",
                from.ToUnixTimeSeconds(),
                to.ToUnixTimeSeconds()
            )
            .ConvertAll(cells =>
                new HistoryRow(Instant.FromUnixTimeSeconds((long)cells[0]!)).Add((double)cells[1]!, figure =>
                    (double?)cells.ElementAtOrDefault((int)figure + 2)
                )
            );

    public static Instant? LastRecord(this Database database) =>
        database.Run("SELECT max(start) FROM history") is [[long start]] ? Instant.FromUnixTimeSeconds(start) : null;

    /// <summary>The sums and peaks of a period, without its means.</summary>
    public static HistoryRow Totals(this Database database, Instant from, Instant to)
    {
        var stored = database.Run("SELECT name FROM pragma_table_info('history')").ConvertAll(cells => cells[0]);
        var merged = HistoryRow.Figures.Select(figure =>
            HistoryRow.MergeOf(figure) switch
            {
                _ when !stored.Contains(HistoryRow.NameOf(figure)) => "NULL",
                Merge.Sum => $"sum({HistoryRow.NameOf(figure)})",
                Merge.Highest => $"max({HistoryRow.NameOf(figure)})",
                _ => "NULL",
            }
        );
        var cells = database.Run(
            $"SELECT total(minutes), {string.Join(", ", merged)} FROM history WHERE start >= $0 AND start < $1",
            from.ToUnixTimeSeconds(),
            to.ToUnixTimeSeconds()
        )[0];
        return new HistoryRow(from).Add((double)cells[0]!, figure => (double?)cells[(int)figure + 1]);
    }

    /// <summary>Over this long a time before the last record. Null if no price is known in it.</summary>
    public static double? MeanImportPrice(this Database database, Duration over) =>
        (double?)
            database.Run(
                "SELECT sum(import_price * minutes) / sum(minutes) FROM history "
                    + "WHERE import_price IS NOT NULL AND start > (SELECT max(start) FROM history) - $0",
                (long)over.TotalSeconds
            )[0][0];

    /// <summary>Joins up to a week of old quarter hours. Sums and peaks are kept, so a wrong clock loses only detail.</summary>
    public static void Thin(this Database database, Instant now)
    {
        var limit = (now - Fine).Floor(Hour);
        if (
            database.Run(
                "SELECT start FROM history WHERE start % 3600 <> 0 AND start < $0 ORDER BY start LIMIT 1",
                limit.ToUnixTimeSeconds()
            )
            is not [[long oldest]]
        )
        {
            return;
        }

        var from = Instant.FromUnixTimeSeconds(oldest).Floor(Hour);
        var to = Instant.Min(limit, from + Duration.FromDays(7));
        var rows = database.History(from, to);
        database.Run(
            "DELETE FROM history WHERE start >= $0 AND start < $1",
            from.ToUnixTimeSeconds(),
            to.ToUnixTimeSeconds()
        );
        foreach (var hour in rows.GroupBy(row => row.Start.Floor(Hour)))
        {
            database.Replace(HistoryRow.Of(hour.Key, hour));
        }
    }

    private static void Replace(this Database database, HistoryRow row) =>
        database.Run(
            $"INSERT OR REPLACE INTO history ({Columns}) VALUES ({Places})",
            [row.Start.ToUnixTimeSeconds(), row.Minutes, .. HistoryRow.Figures.Select(figure => (object?)row[figure])]
        );
}
