using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Runtime.State;
using Hems.Storage.Records;
using NodaTime;
using static Hems.Runtime.Diagnosis.Sentence;

namespace Hems.Runtime.Diagnosis;

/// <summary>Tests one cold spell for each cause. A test gives its evidence, or null if that is not the cause.</summary>
/// <param name="onset">The spell's start, or earlier if the sensor hid the room until then.</param>
internal sealed class ColdCauses(
    Site site,
    Zone zone,
    IReadOnlyList<QuarterRecord> records,
    IReadOnlyList<QuarterRecord> spell,
    QuarterRecord coldest,
    Instant onset
)
{
    /// <summary>Shares of the heat pump's capacity.</summary>
    private const double NextToNothing = 0.1;
    private const double NearlyAll = 0.8;

    /// <summary>A hindrance that is shorter does not cool a house.</summary>
    private const double LeastHours = 1;

    /// <summary>A heated floor keeps a room warm for about this long, so a cause may lie that far back.</summary>
    private static readonly Duration Lag = Duration.FromHours(6);

    private readonly string room = Recorded.RoomC(zone.Name);
    private readonly string low = Recorded.LowC(zone.Name);

    /// <summary>From before the spell to its coldest moment.</summary>
    private readonly List<QuarterRecord> runUp = records.Within(onset - Lag, coldest.End);

    /// <summary>The part of that in which the room was already cold.</summary>
    private readonly List<QuarterRecord> fall = records.Within(onset, coldest.End);

    /// <summary>
    /// Each fault that holds, since one does not explain another. Without any, the first that holds of what only
    /// lessens the heat: those also follow from a fault, and from each other.
    /// </summary>
    public (Cause Cause, List<Words> Evidence, List<FurtherCause> Further) Likeliest()
    {
        (Cause, Func<Words?>)[] faults =
        [
            (Cause.HeatPumpSilent, () => Hindered(Reason.HeatPumpSilent)),
            (Cause.OperatorLimit, OperatorLimit),
            (Cause.NoHeat, NoHeat),
            (Cause.NotRunning, NotRunning),
            (Cause.PowerLimit, PowerLimit),
            (Cause.SuddenLoss, SuddenLoss),
        ];
        (Cause, Func<Words?>)[] lesser =
        [
            (Cause.HotWater, HotWater),
            (Cause.RaisedWish, RaisedWish),
            (Cause.AtCapacity, AtCapacity),
            (Cause.WeakHeat, WeakHeat),
            (Cause.OwnCurve, OwnCurve),
            (Cause.QuietHours, QuietHours),
            (Cause.WarmForecast, WarmForecast),
            (Cause.PlannedDip, PlannedDip),
        ];
        List<FurtherCause> found = LowWish() is { } wished ? [new(Cause.LowWish, wished)] : [.. Holding(faults)];
        return found.Concat(Holding(lesser)).FirstOrDefault() is { } first
            ? (first.Cause, [first.Evidence, .. Circumstances()], [.. found.Skip(1)])
            : (Cause.Unknown, [.. Circumstances()], []);
    }

    private static IEnumerable<FurtherCause> Holding((Cause Cause, Func<Words?> Test)[] tests) =>
        tests
            .Select(each => each.Test() is { } evidence ? new FurtherCause(each.Cause, evidence) : null)
            .OfType<FurtherCause>();

    private IEnumerable<Words> Circumstances()
    {
        if (runUp.Mean("outdoor_c") is { } outdoorC)
        {
            yield return Say($"It was {outdoorC:0.0} °C outside.", $"Draußen waren es {outdoorC:0.0} °C.");
        }
        else if (runUp.Mean(Recorded.OutdoorC) is { } forecastC)
        {
            yield return Say(
                $"The forecast had {forecastC:0.0} °C outside, and no sensor tells whether that was so.",
                $"Vorhergesagt waren {forecastC:0.0} °C. Kein Außenfühler zeigt, ob das stimmte."
            );
        }

        if (fall.FindAll(record => !(record.Mean(Recorded.HotWaterKw) > 0)).Mean("flow_c") is { } flowC)
        {
            yield return Say(
                $"Apart from hot water, the flow was {flowC:0} °C on average.",
                $"Ohne Warmwasser hatte der Vorlauf im Mittel {flowC:0} °C."
            );
        }
    }

    private Words? LowWish()
    {
        var asWished = spell.Where(record => record.Mean(room) >= record.Mean(low) - ColdSpells.ColdK).ToList();
        var (lowC, away) = (asWished.Mean(low), spell.Total(Recorded.Away(zone.Name)));
        return asWished.Hours() < spell.Hours() / 2
            ? null
            : Say(
                $"The wishes allowed {lowC:0.0} °C. Away was set for {away:0.#} h of the spell.",
                $"Die Wünsche erlaubten {lowC:0.0} °C. Abwesenheit galt davon {away:0.#} h."
            );
    }

    private Words? NotRunning()
    {
        var gaps = records.Zip(records.Skip(1)).Where(pair => pair.Second.Time >= runUp[0].Time);
        var hours = gaps.TakeWhile(pair => pair.Second.Time <= spell[0].Time)
            .Sum(pair => (pair.Second.Time - pair.First.End).TotalHours);
        return hours < 2 * LeastHours
            ? null
            : Say($"Nothing was recorded for {hours:0.#} h before.", $"Davor fehlen {hours:0.#} h Aufzeichnung.");
    }

    private Words? Hindered(params Reason[] reasons)
    {
        var hours = runUp.HoursUnder(reasons);
        var words = string.Join(", ", reasons.Where(reason => runUp.HoursUnder(reason) > 0).Select(Spelling.Word));
        return !Matters(hours)
            ? null
            : Say($"For {hours:0.#} h, the reason was {words}.", $"{hours:0.#} h lang war der Grund {words}.");
    }

    /// <summary>A limit counts only while the home draws about that much.</summary>
    private static bool Binds(QuarterRecord record) =>
        record.Mean(Recorded.LimitKw) is { } limitKw
        && (
            record.Mean(Recorded.HeatingKw) >= NearlyAll * limitKw
            || record.Reasons.ContainsKey(Spelling.Word(Reason.OperatorLimit))
        );

    private Words? OperatorLimit()
    {
        var (blocked, limited) = (runUp.Total(Recorded.Blocked), runUp.Hours(Binds));
        return !Matters(blocked + limited)
            ? null
            : Say(
                $"Up to the coldest moment, a block held for {blocked:0.#} h, and a limit for {limited:0.#} h.",
                $"Bis zum Tiefpunkt galt {blocked:0.#} h eine Sperre und {limited:0.#} h eine Begrenzung."
            );
    }

    /// <summary>A plan keeps to the connection's limit by itself, and then no reason tells of it.</summary>
    private Words? PowerLimit()
    {
        var mostKw = site.Grid.MaxImportKw;
        var hours = runUp.Hours(record => record.Mean("grid_kw") >= NearlyAll * mostKw);
        return Matters(hours)
            ? Say(
                $"For {hours:0.#} h, the home drew about its limit of {mostKw:0.#} kW.",
                $"{hours:0.#} h lang lag der Bezug nahe der Grenze von {mostKw:0.#} kW."
            )
            : Hindered(Reason.ConnectionLimit, Reason.PeakLimit, Reason.BatteryReserve);
    }

    /// <summary>A usual short block must not take the blame for a fault that lasts all day.</summary>
    private bool Matters(double hours) => hours >= Math.Max(LeastHours, runUp.Hours() / 4);

    /// <summary>No house cools by a kelvin in half an hour through its walls. A stuck sensor that comes back does.</summary>
    private Words? SuddenLoss()
    {
        var around = records.Within(spell[0].Time - Duration.FromHours(1), spell[0].Time + Duration.FromHours(1));
        var dropK = around
            .Zip(around.Skip(2))
            .Where(pair => !pair.First.Has(AlarmKind.DoubtedRoom, room))
            .Max(pair => pair.First.Mean(room) - pair.Second.Mean(room));
        return dropK >= 1
            ? Say($"The room fell by {dropK:0.0} K in half an hour.", $"Der Raum fiel in 30 Minuten um {dropK:0.0} K.")
            : null;
    }

    private Words? HotWater()
    {
        var hours = runUp.Hours(record =>
            record.Mean(Recorded.HotWaterKw)
            > Math.Max(record.Mean(Recorded.HeatKw) ?? 0, NextToNothing * site.HeatPump.MaxHeatKw)
        );
        return hours < Math.Max(LeastHours, runUp.Hours() / 2)
            ? null
            : Say(
                $"It made hot water for {hours:0.#} of {runUp.Hours():0.#} h.",
                $"Sie machte {hours:0.#} von {runUp.Hours():0.#} h Warmwasser."
            );
    }

    /// <summary>On a curve that is too low, a unit also rests for hours. But then it runs, and the room stays cold.</summary>
    private Words? NoHeat()
    {
        var wasAsked = runUp.Hours(record => record.Mean(Recorded.AskedHeatKw) > 0) >= LeastHours;
        var ranHours = fall.Hours(record =>
            record.Mean(Recorded.HeatKw) + record.Mean(Recorded.HotWaterKw) > NextToNothing * site.HeatPump.MaxHeatKw
        );
        if (!(wasAsked && site.HeatPump.Control.OrdersHeat()) && ranHours >= 2 * LeastHours)
        {
            return null;
        }

        var idle = LongestStandstill();
        var (hours, kwh) = (idle.Hours(), idle.Total(Recorded.HeatKw));
        return hours >= Math.Clamp(fall.Hours() / 2, LeastHours, Lag.TotalHours)
            ? Say(
                $"It was asked or free to heat for {hours:0.#} h, and gave {kwh:0.0} kWh in that time.",
                $"Sie sollte oder durfte {hours:0.#} h heizen und gab in der Zeit {kwh:0.0} kWh ab."
            )
            : null;
    }

    /// <summary>A room goes on cooling after the heat is back, so a mean up to its coldest moment would hide this.</summary>
    private List<QuarterRecord> LongestStandstill()
    {
        List<List<QuarterRecord>> stretches =
        [
            [],
        ];
        foreach (var record in runUp)
        {
            var leastKw = NextToNothing * record.Mean(Recorded.CapacityKw);
            var (kw, askedKw) = (record.Mean(Recorded.HeatKw), record.Mean(Recorded.AskedHeatKw));
            var isWanted =
                record.Time >= onset ? askedKw is null or > 0 : site.HeatPump.Control.OrdersHeat() && askedKw > leastKw;
            if (kw >= leastKw)
            {
                stretches.Add([]);
            }
            else if (kw < leastKw && isWanted && !IsHeldBack(record))
            {
                stretches[^1].Add(record);
            }
        }

        return stretches.MaxBy(stretch => stretch.Hours())!;
    }

    /// <summary>Another cause explains why the rooms got no heat.</summary>
    private bool IsHeldBack(QuarterRecord record) =>
        record.Mean(Recorded.Blocked) > 0
        || Binds(record)
        || record.Mean("grid_kw") >= NearlyAll * site.Grid.MaxImportKw
        || record.Mean(Recorded.HotWaterKw) > NextToNothing * site.HeatPump.MaxHeatKw
        || new[] { record }.HoursUnder(
            Reason.HeatPumpSilent,
            Reason.ConnectionLimit,
            Reason.PeakLimit,
            Reason.BatteryReserve
        ) > 0;

    private Words? RaisedWish()
    {
        var before = records.Within(spell[0].Time - Duration.FromMinutes(30), spell[0].Time).FirstOrDefault();
        var riseK = spell.Take(2).Max(record => record.Mean(low)) - before?.Mean(low);
        var keptFalling = coldest.Mean(room) < spell[0].Mean(room) - ColdSpells.ColdK;
        return riseK >= ColdSpells.ColdK && !keptFalling
            ? Say($"The band rose by {riseK:0.0} K at once.", $"Das Band stieg auf einmal um {riseK:0.0} K.")
            : null;
    }

    /// <summary>A unit that makes up for a rest also runs at its limit, and soon turns the room round.</summary>
    private Words? AtCapacity()
    {
        var time = fall.Hours() > Lag.TotalHours / 2 ? fall : runUp;
        var (kw, mostKw) = (
            time.Mean(Recorded.HeatKw) + time.Mean(Recorded.HotWaterKw),
            time.Mean(Recorded.CapacityKw)
        );
        return kw >= NearlyAll * mostKw
            ? Say(
                $"It gave {kw:0.0} kW, where at most {mostKw:0.0} kW is expected in this weather.",
                $"Sie gab {kw:0.0} kW ab. Erwartet werden bei diesem Wetter höchstens {mostKw:0.0} kW."
            )
            : null;
    }

    /// <summary>A cold room may ask for more than the unit is expected to give, and that part does not count.</summary>
    private Words? WeakHeat()
    {
        var asked = runUp.FindAll(record =>
            record.Mean(Recorded.Steered) == 1 && record.Mean(Recorded.AskedHeatKw) > 0
        );
        var (askedKw, kw) = (asked.Mean(Recorded.AskedHeatKw), asked.Mean(Recorded.HeatKw));
        var dueKw = asked.Average(record =>
            GridOrders.Least(record.Mean(Recorded.AskedHeatKw), record.Mean(Recorded.CapacityKw))
        );
        return site.HeatPump.Control.OrdersHeat() && asked.Hours() >= LeastHours && kw < NearlyAll * dueKw
            ? Say(
                $"Over {asked.Hours():0.#} h, it was asked for {askedKw:0.0} kW and gave {kw:0.0} kW.",
                $"Über {asked.Hours():0.#} h waren {askedKw:0.0} kW angefordert, und {kw:0.0} kW kamen."
            )
            : null;
    }

    /// <summary>Hems also lets go because a room is cold. That follows from the cause, and is none.</summary>
    private Words? OwnCurve()
    {
        var answering = runUp.HoursUnder(Reason.ColdRoom, Reason.FrostProtection);
        var (all, steered) = (runUp.Hours(), site.HeatPump.Control.OrdersHeat() ? runUp.Total(Recorded.Steered) : 0);
        if (all - steered - answering <= steered)
        {
            return null;
        }

        var decisions = runUp.SelectMany(record => record.Decisions);
        var why = decisions.CountBy(each => $"{each.Mode}, {each.Reason}").MaxBy(each => each.Value).Key;
        return Say(
            $"It decided by itself for {all - steered:0.#} of {all:0.#} h (mostly: {why}).",
            $"Sie entschied {all - steered:0.#} von {all:0.#} h selbst (meist: {why})."
        );
    }

    private Words? QuietHours() =>
        runUp.Total(Recorded.Quiet) is var hours && hours >= runUp.Hours() / 2
            ? Say(
                $"They held for {hours:0.#} of {runUp.Hours():0.#} h.",
                $"Sie galt {hours:0.#} von {runUp.Hours():0.#} h."
            )
            : null;

    private Words? WarmForecast()
    {
        var plan = records.LastOrDefault(record => record.Plan is not null && record.Time <= runUp[0].Time)?.Plan;
        var errorK = runUp.Average(record => plan?.At("outdoor_c", record.Time) - record.Mean("outdoor_c"));
        return errorK >= 3
            ? Say($"The forecast was {errorK:0.0} K too warm.", $"Die Vorhersage war {errorK:0.0} K zu warm.")
            : null;
    }

    private Words? PlannedDip()
    {
        var plan = runUp.LastOrDefault(record => record.Plan is not null && record.Time < spell[0].Time)?.Plan;
        var (plannedC, lowC) =
            site.Zones.Count == 1
                ? (plan?.At("room_c", coldest.Time), plan?.At("low_c", coldest.Time))
                : (plan?.At(room, coldest.Time), coldest.Mean(low));
        return plannedC < lowC - ColdSpells.ColdK
            ? Say($"The plan before had {plannedC:0.0} °C.", $"Der Plan davor sah {plannedC:0.0} °C vor.")
            : null;
    }
}
