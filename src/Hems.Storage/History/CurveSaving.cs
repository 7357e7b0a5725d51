using Hems.Model.Assets;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Storage.History;

/// <summary>
/// Estimates what each day would have cost without Hems. It replays the history with the heat pump on a heating curve,
/// the battery on its automatic, and cars and appliances starting at once.
/// </summary>
internal sealed class CurveSaving(Site site, IEnumerable<PricedSession> sessions)
{
    public const string Method =
        "The history is replayed with the measured household load, PV, weather and prices, as if the heat pump followed a "
        + "well-set heating curve, the battery its own automatic, and cars and appliances started at once. Heat that "
        + "Hems lost by keeping rooms or tank warmer counts against it, and so does a worse efficiency. The saving is "
        + "that bill less the real one. Days that were mostly not steered, in the cooling season, or without meters for "
        + "grid and heat pump, are left out.";

    /// <summary>A replay begins this long before its first day, by when its own start is nearly forgotten.</summary>
    public static readonly Period LeadIn = Period.FromDays(14);

    /// <summary>After a longer gap, nothing is known of how the two homes differ.</summary>
    private static readonly Duration LongestGap = Duration.FromHours(6);

    private static readonly Figure[] Needed =
    [
        Figure.ImportKwh,
        Figure.HeatPumpKwh,
        Figure.HeatKwh,
        Figure.ImportPrice,
        Figure.ExportPrice,
        Figure.OutdoorC,
        Figure.RoomC,
        Figure.SetpointC,
    ];

    private readonly LoadsAtOnce loads = new(site, sessions);
    private CurveHeating heating = new(site);
    private Instant? reached;
    private double? soc;

    /// <summary>What the replayed home has put into battery and cars beyond the real one, and what that was worth.</summary>
    private double batteryAheadKwh;
    private double loadsAheadKwh;
    private double aheadWorth;

    /// <summary>
    /// The method knows one zone, one battery, a heat pump on the main meter, and no store or source that would change its use.
    /// </summary>
    public static bool Applies(Site site) =>
        site is { Zones.Count: 1, Tariff.HeatPump: null, Grid.IsIsland: false, Control.Season: not Season.Cooling }
        && site is { Buffer: null, Collector: null, Sources.Count: 0, Batteries: [] or [{ HybridInverterKw: null }] };

    /// <summary>Each month has a replay of its own, so a day has one figure in whatever period it is shown.</summary>
    /// <param name="read">The stored rows of a day.</param>
    /// <param name="sessions">Those from <see cref="LeadIn"/> before the month on.</param>
    /// <returns>The days of a month that can be judged, up to the given one.</returns>
    public static Dictionary<LocalDate, double> OfMonth(
        Site site,
        LocalDate last,
        Func<LocalDate, IEnumerable<HistoryRow>> read,
        IEnumerable<PricedSession> sessions
    )
    {
        var first = last.With(DateAdjusters.StartOfMonth);
        var replay = new CurveSaving(site, sessions);
        var savings = new Dictionary<LocalDate, double>();
        foreach (var day in new DateInterval(first - LeadIn, last))
        {
            if (replay.Next(read(day)) is { } saving && day >= first)
            {
                savings[day] = saving;
            }
        }

        return savings;
    }

    /// <param name="day">The rows of the day after the one before.</param>
    /// <returns>Null for a day that cannot be judged.</returns>
    public double? Next(IEnumerable<HistoryRow> day)
    {
        var rows = day.Where(row => row.Minutes > 0 && Array.TrueForAll(Needed, each => row[each] is not null))
            .ToList();
        if (!Applies(site) || rows is [] || rows.Exists(row => row[Figure.Cooling] > 0))
        {
            return null;
        }

        var saving = rows.Sum(Replay);

        // Energy that is only bought earlier is no saving. What is set aside here comes back the next day.
        var whole = HistoryRow.Of(rows[0].Start, rows);
        var worth = (batteryAheadKwh + loadsAheadKwh) * whole[Figure.ImportPrice]!.Value;
        saving -= worth - aheadWorth;
        aheadWorth = worth;
        return whole[Figure.Steered] >= 0.5 ? saving : null;
    }

    /// <returns>The replayed bill less the real one. Both are netted over the row.</returns>
    private double Replay(HistoryRow row)
    {
        double Value(Figure figure) => row[figure] ?? 0;
        double Bill(double kwh) => kwh * Value(kwh > 0 ? Figure.ImportPrice : Figure.ExportPrice);
        if (row.Start - reached > LongestGap)
        {
            heating = new(site);
            soc = null;
            loadsAheadKwh = batteryAheadKwh = aheadWorth = 0;
        }

        reached = row.Start + Duration.FromMinutes(row.Minutes);
        var movedKwh = row[Figure.LoadsKwh] is { } loadsKwh ? loads.Kwh(row.Start, reached.Value) - loadsKwh : 0;
        loadsAheadKwh += movedKwh;
        var realKwh = Value(Figure.ImportKwh) - Value(Figure.ExportKwh);
        var replayedKwh = realKwh + movedKwh + heating.Kwh(row) - Value(Figure.HeatPumpKwh);
        return Bill(replayedKwh + ExtraChargeKwh(row, replayedKwh)) - Bill(realKwh);
    }

    /// <summary>How much more the battery would have taken on its automatic.</summary>
    /// <param name="gridKwh">With the battery as it really ran.</param>
    private double ExtraChargeKwh(HistoryRow row, double gridKwh)
    {
        if (site.Battery is not { } battery || row[Figure.Soc] is not { } realSoc || row[Figure.ChargeKwh] is null)
        {
            return 0;
        }

        var hours = row.Minutes / 60;
        var realKw = ((row[Figure.ChargeKwh] - row[Figure.DischargeKwh] ?? 0) / hours) - (battery.StandbyW / 1000);
        var before = soc ?? realSoc;
        var kw = battery.Within(before, realKw - (gridKwh / hours), hours);
        soc = battery.Advance(before, kw, hours);

        // The row's charge is a mean, and so that of its middle.
        var realEnd = battery.Advance(realSoc, realKw, hours / 2);
        batteryAheadKwh = (soc.Value - realEnd) * battery.CapacityKwh * battery.DischargeEfficiency;
        return (kw - realKw) * hours;
    }
}
