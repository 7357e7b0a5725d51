using Hems.Model.Loads;
using Hems.Storage.History;
using NodaTime;

namespace Hems.Storage;

/// <summary>
/// The stays of cars and the runs of appliances. Times are in ticks of 100 ns, since a session names its wish by the
/// exact instant at which that was made.
/// </summary>
internal static class SessionTable
{
    private const string Columns =
        "load, start, end, kwh, counts_for, counted_kwh, most_kw, priced_kwh, paid, assumed_kwh";

    /// <summary>A shorter session without energy is a plug that was put in and pulled out.</summary>
    private static readonly Duration Shortest = Duration.FromMinutes(5);

    /// <summary>It takes the place of the load's open session, whose start a jump of the clock may have moved.</summary>
    public static void Add(this Database database, PricedSession priced)
    {
        var session = priced.Session;
        database.Run("DELETE FROM sessions WHERE load = $0 AND end IS NULL", session.Key);
        if (session.End - session.Start < Shortest && session.Kwh + session.CountedKwh <= 0)
        {
            return;
        }

        database.Run(
            $"INSERT OR REPLACE INTO sessions ({Columns}) VALUES ($0, $1, $2, $3, $4, $5, $6, $7, $8, $9)",
            session.Key,
            session.Start.ToUnixTimeTicks(),
            session.End?.ToUnixTimeTicks(),
            session.Kwh,
            session.CountsFor?.ToUnixTimeTicks(),
            session.CountedKwh,
            session.MostKw,
            priced.PricedKwh,
            priced.Paid,
            priced.AssumedKwh
        );
    }

    /// <summary>Those that began in a period, oldest first.</summary>
    public static List<PricedSession> Sessions(this Database database, Interval period) =>
        database.Select("start >= $0 AND start < $1", period.Start.ToUnixTimeTicks(), period.End.ToUnixTimeTicks());

    /// <summary>Counted back from each load's last session, since the clock may not be set yet.</summary>
    /// <param name="until">What reaches beyond it is left out.</param>
    public static List<PricedSession> LastSessions(this Database database, Duration over, Instant? until = null) =>
        database.Select(
            """
            coalesce(end, start) <= $1 AND start >=
                (SELECT start FROM sessions AS own WHERE load = sessions.load AND start <= $1 ORDER BY start DESC LIMIT 1) - $0
            """,
            over.BclCompatibleTicks,
            until?.ToUnixTimeTicks() ?? long.MaxValue
        );

    /// <summary>An older store that is only being read lacks the table.</summary>
    private static List<PricedSession> Select(this Database database, string condition, params object[] values) =>
        database.Run("SELECT 1 FROM sqlite_schema WHERE name = 'sessions'") is []
            ? []
            : database
                .Run($"SELECT {Columns} FROM sessions WHERE {condition} ORDER BY start, load", values)
                .ConvertAll(Of);

    private static PricedSession Of(object?[] cells)
    {
        Instant? Time(int column) => cells[column] is long ticks ? Instant.FromUnixTimeTicks(ticks) : null;
        var session = new Session((string)cells[0]!, Time(1)!.Value)
        {
            End = Time(2),
            Kwh = (double)cells[3]!,
            CountsFor = Time(4),
            CountedKwh = (double)cells[5]!,
            MostKw = (double?)cells[6],
        };
        return new PricedSession(session)
        {
            PricedKwh = (double)cells[7]!,
            Paid = (double)cells[8]!,
            AssumedKwh = (double)cells[9]!,
        };
    }
}
