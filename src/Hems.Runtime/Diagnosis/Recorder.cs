using System.Text.Json;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Runtime.Messages;
using Hems.Runtime.State;
using Hems.Storage.History;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Runtime.Diagnosis;

/// <summary>New readings, and what has been in force since the readings before.</summary>
/// <param name="Model">The site with what has been learnt.</param>
internal sealed record Elapsed(Metered Metered, ControlCycle Cycle, Site Model, Wishes Wishes)
{
    public Plan? Plan { get; init; }

    public IReadOnlyList<GridSignal> Signals { get; init; } = [];

    public IReadOnlyList<Alarm> Alarms { get; init; } = [];
}

/// <summary>Sums the cycles into a record for each quarter hour. It does no I/O, and serves one thread.</summary>
internal sealed class Recorder(Site site, Action<QuarterRecord> keep)
{
    /// <summary>In a quarter hour, so that a fluttering command or a flood of alarms cannot fill the card.</summary>
    private const int MostDecisions = 20;
    private const int MostAlarms = 40;
    private const int LongestDetail = 400;

    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly SiteFigures figures = new(site);
    private readonly Dictionary<string, (double Sum, double Minutes)> sums = [];
    private readonly Dictionary<(AlarmKind, string), AlarmRecord> alarms = [];
    private QuarterRecord? open;
    private Instant? before;
    private Instant? plannedHour;
    private (ControlMode, Reason, SgReady, bool, bool, BatteryMode, int)? lastGist;

    /// <summary>The first readings, which nothing has been decided for yet.</summary>
    public void Begin(Instant now) => before = now;

    public void Add(Elapsed elapsed)
    {
        var now = elapsed.Metered.Readings.Time;
        var from = before is { } last && last <= now && now - last <= Hour ? last : now;
        if (from != before)
        {
            Interrupt();
        }

        before = now;
        while (from < now)
        {
            var boundary = from.Floor(HistoryMeter.Quarter) + HistoryMeter.Quarter;
            var to = Instant.Min(now, boundary);
            Count(elapsed, from, to);
            if (to == boundary)
            {
                Close(to);
            }

            from = to;
        }
    }

    /// <summary>Ends the open quarter hour early, at a stop or a jump of the clock.</summary>
    public void Interrupt()
    {
        if (before is { } end)
        {
            Close(end);
        }

        before = null;
    }

    private static double Share(bool holds) => holds ? 1 : 0;

    private void Count(Elapsed elapsed, Instant from, Instant to)
    {
        var minutes = (to - from).TotalMinutes;
        open ??= new QuarterRecord(from, 0, [], [], [], [], null);
        foreach (var (name, value) in Figures(elapsed, from))
        {
            if (value is { } known && double.IsFinite(known))
            {
                var sum = sums.GetValueOrDefault(name);
                sums[name] = (sum.Sum + (known * minutes), sum.Minutes + minutes);
            }
        }

        var reason = Spelling.Word(elapsed.Cycle.Reason);
        open.Reasons[reason] = open.Reasons.GetValueOrDefault(reason) + minutes;
        NoteDecision(open.Decisions, elapsed.Cycle, from);
        foreach (var alarm in elapsed.Alarms)
        {
            if (alarms.Count < MostAlarms || alarms.ContainsKey((alarm.Kind, alarm.Part)))
            {
                var detail = alarm.Detail[..Math.Min(alarm.Detail.Length, LongestDetail)];
                alarms[(alarm.Kind, alarm.Part)] = new(Spelling.Word(alarm.Kind), alarm.Part, detail, alarm.Since, to);
            }
        }

        var hour = from.Floor(Hour);
        if (plannedHour != hour && elapsed.Plan is { Steps: [var first, ..] } plan && first.Time >= hour)
        {
            plannedHour = hour;
            open = open with { Plan = PlanRecords.Of(plan, site) };
        }
    }

    private void NoteDecision(List<DecisionRecord> decisions, ControlCycle cycle, Instant time)
    {
        var (mode, reason, command) = cycle;
        var pump = command.HeatPump;
        var switchedOn = command.AssetsKw.Entries.Count(entry => entry.Value > 0);
        var gist = (mode, reason, pump.SgReady, pump.HeatKw > 0, pump.HotWaterKw > 0, command.Battery.Mode, switchedOn);
        if (gist != lastGist && decisions.Count < MostDecisions)
        {
            lastGist = gist;
            var json = JsonElement.Parse(MessageJson.Of(CommandMessage.Of(command, site)));
            decisions.Add(new(time, Spelling.Word(mode), Spelling.Word(reason), command.Describe(site), json));
        }
    }

    private IEnumerable<(string Name, double? Value)> Figures(Elapsed elapsed, Instant time)
    {
        var (metered, cycle, _, wishes) = elapsed;
        foreach (var (name, value) in ReadingFields.Of(metered.Readings, site))
        {
            yield return (name, value is bool flag ? Share(flag) : value as double?);
        }

        // Over one hour, an energy is a power.
        var perHour = figures.Of(metered, time, 1);
        var orders = GridOrders.At(elapsed.Signals, time);
        var steers = cycle.Mode == ControlMode.Mpc;
        yield return (Recorded.OutdoorC, perHour(Figure.OutdoorC));
        yield return (Recorded.HouseholdKw, perHour(Figure.HouseholdKwh));
        yield return (Recorded.HeatingKw, perHour(Figure.HeatPumpKwh));
        yield return (Recorded.ImportPrice, perHour(Figure.ImportPrice));
        yield return (Recorded.ExportPrice, perHour(Figure.ExportPrice));
        yield return (Recorded.CostPerHour, perHour(Figure.Bill));
        yield return (Recorded.LimitKw, GridOrders.Least(orders.ControllableKw, orders.SiteKw));
        yield return (Recorded.Steered, Share(steers));
        yield return (Recorded.Planned, Share(metered.Step is not null));
        if (!site.HasHeating)
        {
            yield break;
        }

        yield return (Recorded.HeatKw, metered.Heat?.HeatKw);
        yield return (Recorded.HotWaterKw, metered.Heat?.HotWaterKw);
        yield return (Recorded.CapacityKw, perHour(Figure.OutdoorC) is { } c ? elapsed.Model.MostHeatKw(c) : null);
        yield return (Recorded.AskedHeatKw, steers ? cycle.Command.HeatPump.HeatKw : null);
        yield return (Recorded.AskedFlowC, steers ? cycle.Command.HeatPump.FlowC : null);
        yield return (Recorded.Blocked, Share(orders.BlockedUntil is not null));
        yield return (Recorded.Quiet, Share(wishes.IsQuiet(time, site.Location.TimeZone)));
        yield return (Recorded.Cooling, Share(metered.Cools));
        foreach (var zone in site.Zones)
        {
            yield return (Recorded.LowC(zone.Name), wishes.ComfortAt(zone, time, site.Location.TimeZone).LowC);
            yield return (Recorded.Away(zone.Name), Share(wishes.IsAway(zone, time)));
        }
    }

    private void Close(Instant end)
    {
        if (open is null)
        {
            return;
        }

        keep(
            open with
            {
                Minutes = PlanRecords.Round((end - open.Time).TotalMinutes),
                Means = sums.ToDictionary(
                    each => each.Key,
                    each => PlanRecords.Round(each.Value.Sum / each.Value.Minutes)
                ),
                Reasons = open.Reasons.ToDictionary(each => each.Key, each => PlanRecords.Round(each.Value)),
                Alarms = [.. alarms.Values],
            }
        );
        open = null;
        lastGist = null;
        sums.Clear();
        alarms.Clear();
    }
}
