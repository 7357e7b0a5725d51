using System.Text.Json.Nodes;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Runtime.Messages;
using Hems.Runtime.Operators;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>
/// Steady powers, so that each figure can be worked out by hand. It starts at 22:00 on 31 March in Berlin.
/// </summary>
public sealed class StatementTests : IDisposable
{
    private static readonly Instant Start = Instant.FromUtc(2027, 3, 31, 20, 0);

    private readonly TempFolder folder = new();
    private IReadOnlyList<GridSignal> signals = [];
    private Store store = null!;
    private Baselines baselines = null!;
    private StatementMeter meter = null!;
    private int minute;

    public StatementTests() => Restart(at: 0);

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void A_window_is_split_at_the_local_month_and_counts_only_from_when_it_is_known()
    {
        Live(until: 60, gridKw: 1);
        Send("wind", SignalKind.Release, 0, 150, plannedKw: 1);
        Live(until: 200, gridKw: 5);

        Assert.Equal("60 0 0 5 5 1 4 -", Totals("release"));
        Assert.Equal("30 0 0 2.5 2.5 0.5 2 -", Totals("release", month: 4));
        Assert.Equal("0 0 0 0 0 0 - 0", Totals("limit"));
    }

    [Fact]
    public void Overlapping_signals_count_once_and_against_the_plan_from_before_them_all()
    {
        Send("a", SignalKind.Release, 0, 90, plannedKw: 4);
        Send("b", SignalKind.Release, 0, 120, plannedKw: 9);
        Send("cap", SignalKind.ImportLimit, 30, 60, plannedKw: 9);
        Send("stop", SignalKind.Block, 45, 60, plannedKw: 9);
        Live(until: 30, gridKw: 6);
        Live(until: 60, gridKw: 1);
        Live(until: 120, gridKw: 6);

        Assert.Equal("90 0 0 9 9 6 3 -", Totals("release"));
        Assert.Equal("30 0 0 0.5 0.5 2 - 1.5", Totals("limit"));
    }

    /// <summary>Under a limit, a plan puts the catching up right after its end. That must not count as shed.</summary>
    [Theory]
    [InlineData("box")]
    [InlineData("another id")]
    public void A_renewed_limit_keeps_its_first_plan_also_after_a_restart(string renewal)
    {
        Send("box", SignalKind.ImportLimit, 0, 30, plannedKw: 3);
        Live(until: 15, gridKw: 2);
        Restart(at: 15);
        Send(renewal, SignalKind.ImportLimit, 15, 60, plannedKw: 11);
        Live(until: 60, gridKw: 2);

        Assert.Equal("60 0 0 2 2 3 - 1", Totals("limit"));
    }

    [Fact]
    public void An_id_that_is_used_again_later_gets_a_new_plan()
    {
        Send("box", SignalKind.ImportLimit, 0, 30, plannedKw: 4);
        Live(until: 60, gridKw: 2);
        Send("box", SignalKind.ImportLimit, 60, 90, plannedKw: 1);
        Live(until: 90, gridKw: 2);

        Assert.Equal("60 0 0 2 2 2.5 - 0.5", Totals("limit"));
    }

    [Fact]
    public void Time_without_a_reading_and_time_lost_in_a_crash_are_unmeasured()
    {
        Send("wind", SignalKind.Release, 0, 90, plannedKw: 2);
        Live(until: 15, gridKw: null);
        Live(until: 50, gridKw: 6);
        Restart(at: 100);

        // The five minutes since the last quarter hour were not written.
        Assert.Equal("90 60 0 3 3 1 2 -", Totals("release"));
    }

    [Fact]
    public void Time_that_no_earlier_plan_covers_is_measured_and_not_compared()
    {
        Send("early", SignalKind.Block, 0, 30, plannedKw: null);
        Send("long", SignalKind.Release, 0, 120, plannedKw: 2, planUntil: 60);
        Live(until: 120, gridKw: 4);

        Assert.Equal("30 0 30 2 - - - -", Totals("limit"));
        Assert.Equal("90 0 60 6 2 1 1 -", Totals("release"));
    }

    [Fact]
    public void An_export_limit_counts_feed_in_and_its_id_stays_text()
    {
        Send("=1+\"1\"", SignalKind.ExportLimit, 0, 60, plannedKw: -8);
        Live(until: 60, gridKw: -3);

        Assert.Equal(
            """"
            site,month,start,end,kind,id,plan_frozen,minutes,unmeasured_minutes,unplanned_minutes,measured_kwh,compared_kwh,planned_kwh,extra_kwh,shed_kwh
            "family-house","2027-03","2027-03-31T20:00:00Z","2027-03-31T21:00:00Z","export-limit","'=1+""1""","2027-03-31T20:00:00Z",60,0,0,3,3,8,,5

            """",
            Of(3).Csv()
        );
    }

    private static Instant At(int minute) => Start + Duration.FromMinutes(minute);

    private Statement Of(int month) =>
        store.Read(database => new Statement(ExampleSites.FamilyHouse, new(2027, month, 9), database))!;

    /// <summary>Minutes, unmeasured, unplanned; then kWh measured, compared, planned, extra and shed.</summary>
    private string Totals(string group, int month = 3) =>
        string.Join(
            ' ',
            JsonNode.Parse(MessageJson.Of(Of(month).Json(Start)))!["totals"]![group]!
                .AsObject()
                .Select(each => $"{each.Value ?? "-"}")
        );

    private void Restart(int at)
    {
        store?.Dispose();
        store = new Store(folder.Path("state"), () => Start, (_, trouble) => Assert.Null(trouble));
        baselines = new Baselines(store);
        signals = store.Signals();
        meter = new StatementMeter(baselines, signals, store.Read(database => database.LastSignalTime())?.End);
        minute = at;
        Cycle(gridKw: 99);
    }

    private void Send(string id, SignalKind kind, int from, int to, double? plannedKw, int planUntil = 600)
    {
        var signal = new GridSignal(id, kind, At(from), At(to)) { LimitKw = kind >= SignalKind.ImportLimit ? 3 : null };
        var step = new Step
        {
            Time = Start,
            Minutes = planUntil,
            OutdoorC = 0,
            Zones = [],
            HouseholdKw = plannedKw ?? 0,
        };
        baselines.Freeze(
            signal,
            plannedKw is null ? null : new Plan { Status = PlanStatus.Optimal, Steps = [step] },
            At(minute)
        );
        signals = [.. signals.Where(known => known.Id != id), signal];
        store.Keep(signals);
        Cycle(gridKw: 99);
    }

    private void Live(int until, double? gridKw)
    {
        while (minute < until)
        {
            minute++;
            Cycle(gridKw);
        }
    }

    private void Cycle(double? gridKw)
    {
        if (meter.Add(At(minute), gridKw, signals) is [_, ..] rows)
        {
            store.Queue(database => rows.ForEach(database.Add));
            store.Flush();
        }
    }
}
