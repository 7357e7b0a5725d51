using System.Collections.Concurrent;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Series;
using Hems.Mpc;
using Hems.Mpc.Learning;
using Hems.Mpc.Loop;
using Hems.Mpc.Planning;
using Hems.Storage.History;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Runtime.State;

/// <summary>
/// What the loops share. Each value is immutable and has one writer, so no loop ever waits for another.
/// </summary>
internal sealed class SiteState(ServiceClock clock, ILogger log) : ISiteView
{
    private readonly Lock signalsGate = new();
    private int edition;

    public event Action<CycleRecord>? CycleEnded;

    public Alarms Alarms { get; } = new(clock, log);

    public IReadOnlyList<Alarm> StandingAlarms => Alarms.All;

    public WakeSignal FastLoopWake { get; } = new();

    public WakeSignal PlanLoopWake { get; } = new();

    public WakeSignal WishLoopWake { get; } = new();

    public WakeSignal LearnLoopWake { get; } = new();

    public bool ClockIsSet { get; set; } = clock.IsSet;

    public Wishes Wishes { get; set; } = Wishes.None;

    public IReadOnlyList<GridSignal> Signals { get; set; } = [];

    public Weather? Weather { get; set; }

    public SpotPrices? Prices { get; set; }

    /// <summary>A provider's forecast, in place of the one that follows from the weather.</summary>
    public TimeSeries? PvKw { get; set; }

    public TimeSeries? Co2GPerKwh { get; set; }

    public HomeState? State { get; set; }

    public PlanInForce? Plan { get; set; }

    /// <inheritdoc cref="ControlLoop.PlanToKeep"/>
    public PlanInForce? PlanToKeep { get; set; }

    public IReadOnlyList<FlexibleStep> Flexibility =>
        this is { Latest.Cycle.Mode: ControlMode.Mpc, Plan: { Outdated: false } inForce }
            ? inForce.Flexibility
            : Array.Empty<FlexibleStep>();

    public MonthSoFar? Month { get; set; }

    public IReadOnlyList<Quote> Quotes { get; set; } = [];

    public HistoryRow? Totals { get; set; }

    public IReadOnlyList<(string Name, double? Kwh)> LoadTotals { get; set; } = [];

    public CycleRecord? Latest { get; private set; }

    public ConcurrentQueue<UsageSample> Usage { get; } = [];

    /// <summary>The same samples, for the loop that learns.</summary>
    public ConcurrentQueue<UsageSample> LearningSamples { get; } = [];

    public LearntModel? Model { get; set; }

    /// <summary>What the forecaster has learnt of the site's sun and temperature.</summary>
    public IReadOnlyList<double>? LocalSums { get; set; }

    /// <summary>The forecaster takes these over whenever they change.</summary>
    public IReadOnlyList<double>? LocalSumsToStartFrom { get; set; }

    /// <summary>The fast loop takes this over whenever it changes. Null unless a unit's own curve is learnt.</summary>
    public OwnBehaviour? UnitToStartFrom { get; set; }

    public WatchedUnit? WatchedUnit { get; set; }

    /// <summary>After a reset, what the fast loop has learnt before is void even until its next cycle.</summary>
    public OwnBehaviour? Unit =>
        WatchedUnit is { } watched && ReferenceEquals(watched.From, UnitToStartFrom) ? watched.Now : UnitToStartFrom;

    /// <summary>
    /// Signals have two writers: their intake, and the fast loop when the clock jumps. The change must be quick.
    /// </summary>
    public void ChangeSignals(Func<IReadOnlyList<GridSignal>, IReadOnlyList<GridSignal>> change)
    {
        lock (signalsGate)
        {
            Signals = change(Signals);
        }
    }

    /// <param name="unlearnt">Stands in until a model is known.</param>
    public LoopInputs Inputs(LearntModel unlearnt) =>
        new(Model ?? unlearnt)
        {
            Edition = Volatile.Read(ref edition),
            Wishes = Wishes,
            Signals = Signals,
            Quotes = Quotes,
            Plan = Plan,
            ForecastIsOld = Alarms.Has(AlarmKind.Forecast),
            ClockIsSet = ClockIsSet,
        };

    public void EndCycle(CycleRecord latest)
    {
        Latest = latest;
        CycleEnded?.Invoke(latest);
        WishLoopWake.Wake();
    }

    /// <summary>After a change of wishes, signals or forecasts. The next cycle asks for a plan.</summary>
    public void Changed()
    {
        Interlocked.Increment(ref edition);
        FastLoopWake.Wake();
    }
}

/// <summary>What the fast loop has learnt of a unit that keeps its own curve, and what it started from.</summary>
internal sealed record WatchedUnit(OwnBehaviour From, OwnBehaviour Now);

/// <summary>The highest quarter-hour means in the stored history of a calendar month.</summary>
internal sealed record MonthSoFar(Interval Month, double? PeakImportKw, double? PeakExportKw);
