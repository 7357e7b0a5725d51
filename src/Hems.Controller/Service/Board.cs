using System.Collections.Concurrent;
using Hems.Controller.History;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Mpc;
using Hems.Mpc.Learning;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Controller.Service;

/// <summary>
/// What the loops share. Each value is immutable and has one writer, so no loop ever waits for another.
/// </summary>
internal sealed class Board(ServiceClock clock, ILogger log)
{
    private readonly Lock signalsGate = new();

    public Alarms Alarms { get; } = new(clock, log);

    public Nudge FastLoop { get; } = new();

    public Nudge PlanLoop { get; } = new();

    public Nudge WishDesk { get; } = new();

    public Nudge LearnLoop { get; } = new();

    public bool ClockIsSet { get; set; } = clock.IsSet;

    public Wishes Wishes { get; set; } = Wishes.None;

    public IReadOnlyList<GridSignal> Signals { get; set; } = [];

    public Weather? Weather { get; set; }

    public SpotPrices? Prices { get; set; }

    public HomeState? State { get; set; }

    /// <summary>The last good plan, and whether a later attempt has failed.</summary>
    public PlanInForce? Plan { get; set; }

    public MonthSoFar? Month { get; set; }

    public IReadOnlyList<Quote> Quotes { get; set; } = [];

    /// <summary>The sums of the whole stored history.</summary>
    public HistoryRow? Totals { get; set; }

    /// <summary>The fast loop's last pass.</summary>
    public Moment? Latest { get; set; }

    public ConcurrentQueue<UsageSample> Usage { get; } = [];

    /// <summary>The same samples, for the loop that learns.</summary>
    public ConcurrentQueue<UsageSample> Lessons { get; } = [];

    public LearntModel? Model { get; set; }

    /// <summary>What the forecaster has learnt of the site's sun and temperature.</summary>
    public IReadOnlyList<double>? LocalSums { get; set; }

    /// <summary>The forecaster takes these over whenever they change.</summary>
    public IReadOnlyList<double>? LocalSumsToStartFrom { get; set; }

    /// <summary>Signals have two writers: their desk, and the fast loop when the clock jumps. The change must be quick.</summary>
    public void ChangeSignals(Func<IReadOnlyList<GridSignal>, IReadOnlyList<GridSignal>> change)
    {
        lock (signalsGate)
        {
            Signals = change(Signals);
        }
    }

    /// <summary>After a change of wishes, signals or forecasts.</summary>
    public void Changed()
    {
        FastLoop.Give();
        PlanLoop.Give();
    }
}

/// <param name="OnEstimates">The providers' data has run out.</param>
internal sealed record PlanInForce(Plan Plan, bool Outdated, bool OnEstimates = false)
{
    public IReadOnlyList<FlexibleStep> Flexibility { get; init; } = [];
}

/// <summary>The highest quarter-hour means in the stored history of a calendar month.</summary>
internal sealed record MonthSoFar(Interval Month, double? PeakImportKw, double? PeakExportKw);

internal sealed record Moment(Readings Readings, ControlCycle Cycle)
{
    /// <summary>What each zone got since the pass before, as measured or estimated. Cold is negative.</summary>
    public IReadOnlyList<double>? ZoneHeatKw { get; init; }

    /// <summary>Why the heat pump does not keep to the operator's block or limit. Null while it does.</summary>
    public Reason? Overruled { get; init; }
}
