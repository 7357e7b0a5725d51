using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Control;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Estimation;
using Hems.Mpc.Guards;
using Hems.Mpc.Limits;
using Hems.Mpc.Loads;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc;

/// <summary>
/// The way from readings to a command. It reads no clock and does no I/O.
/// Call <see cref="Observe"/>, plan from <see cref="State"/> when a plan is due, then <see
/// cref="Decide"/>. Cycles may be seconds or a whole step apart.
/// </summary>
public sealed class Pilot(Site site, Instant? lastDisinfection = null, CompressorState? lastCompressor = null)
{
    private const string NotDisinfected =
        "the tank has not reached 60 °C in time. Check the heat pump's hot-water limit";

    private const string Reversed =
        "it reads negative while the home is heated, and is not used. Swap its probes, or give its sensor sign: -1";

    private const string Overloaded =
        "the home has taken more than grid.max_import_kw for an hour without the heat pump, so that is no longer "
        + "turned down for it. Check the limit, and the meters' units";

    /// <summary>
    /// Powers that are means over a longer time than this tell less about the present than the plan does.
    /// </summary>
    private static readonly Duration Fresh = Duration.FromMinutes(5);

    /// <summary>A plan knows nothing of what has happened since it was made, so it is followed no longer than this.</summary>
    private static readonly Duration PlanLife = Duration.FromHours(6);

    /// <summary>Of a longer time between two readings, the guards count only this much.</summary>
    private static readonly Duration LongestCycle = Duration.FromHours(1);

    private readonly Estimator estimator = new(site, lastDisinfection, lastCompressor);
    private readonly Safeguard safety = new(site);
    private readonly HeatMeterWatch heatMeter = new();
    private readonly PowerSharing sharing = new(site);
    private readonly BatteryWatch[] batteries = new BatteryWatch[site.Batteries.Count];
    private readonly MeterLag meterLag = new(site);
    private readonly DeadlineWatch deadlines = new(site);
    private Site site = site;
    private Command asked = Command.HandsOff;
    private OperatorGuard? operators;
    private HeatingControl? heating;
    private IAssetControl[]? assets;
    private Readings? readings;
    private Readings? forLimits;
    private bool readingsAreFresh;
    private Wishes wished = Wishes.None;
    private bool steered;
    private Duration undecided;

    /// <summary>Its commands reach no device, so it must not count on them.</summary>
    public bool ObservesOnly { get; init; }

    /// <summary>Decides when this home returns after a signal. Neighbours need different ones.</summary>
    public int Seed { get; init; }

    /// <summary>Heat has been asked for two hours, and none was measured.</summary>
    public bool HeatIsMissing => safety.Delivery.IsMissing;

    /// <summary>What each zone got since the last readings, with cooling negative: by its meter, or by its valve.</summary>
    public IReadOnlyList<double>? ZoneHeatKw => estimator.ZonesKw;

    /// <summary>The heat pump's heat for rooms and tank since the last readings, if a meter tells it. Cold is negative.</summary>
    public (double HeatKw, double HotWaterKw)? MeasuredHeat =>
        State is not null && estimator.Heat is { Measured: true } heat
            ? (State.Cools ? -heat.HeatKw : heat.HeatKw, heat.HotWaterKw)
            : null;

    /// <summary>What is wrong with the reading of a battery's power, if anything.</summary>
    public string? BatteryDoubt => batteries.Select(watch => watch.Doubt).FirstOrDefault(doubt => doubt is not null);

    /// <summary>The tank has missed its disinfection by more than a day.</summary>
    public bool DisinfectionIsOverdue =>
        State is { TankC: not null } state
        && (state.Time - state.LastDisinfection)?.TotalDays > site.HotWater?.DisinfectEveryDays + 1;

    /// <summary>Null while the room's temperature is unknown.</summary>
    public HomeState? State => estimator.State;

    /// <summary>Null where the heat pump is told when to run.</summary>
    internal OwnBehaviour? Unit => estimator.Unit?.Behaviour;

    /// <summary>The cars and appliances, with their sessions.</summary>
    internal LoadWatches Loads { get; } = new(site);

    /// <summary>Why the heat pump does not keep to the operator's block or limit. Null while it does.</summary>
    internal Reason? Overruled => ObservesOnly ? null : operators?.Overruled;

    /// <summary>All that does not answer as it should, as of the last decision.</summary>
    internal IEnumerable<Finding> Findings()
    {
        var findings = safety.Findings().Concat(ObservesOnly ? [] : operators?.Findings() ?? []).ToList();
        foreach (var (battery, watch) in site.Batteries.Zip(batteries).Where(each => each.Second.Doubt is not null))
        {
            findings.Add(new(FindingKind.Meter, $"{battery.Name} power", watch.Doubt!));
        }

        findings.AddRange(
            ObservesOnly ? [] : deadlines.Findings.Concat(assets?.SelectMany(asset => asset.Findings()) ?? [])
        );
        if (heatMeter.IsReversed)
        {
            findings.Add(new(FindingKind.Meter, "heat meter", Reversed));
        }

        if (sharing.DoubtsMeter)
        {
            findings.Add(new(FindingKind.Meter, "grid power", Overloaded));
        }

        if (DisinfectionIsOverdue && !ObservesOnly)
        {
            findings.Add(new(FindingKind.Disinfection, "hot water", NotDisinfected));
        }

        return findings;
    }

    /// <summary>Goes on with a learnt building and heat pump.</summary>
    public void Adopt(Site learnt) => estimator.Adopt(site = learnt);

    /// <summary>The clock has jumped by this much while no time passed.</summary>
    public void Shift(Duration jump)
    {
        estimator.Shift(jump);
        heating?.Shift(jump);
        Loads.Shift(jump);
        readings = readings is null ? null : readings with { Time = readings.Time + jump };
    }

    /// <param name="plan">The plan that was followed until now, for its weather.</param>
    /// <returns>The residents' use in a step that has just ended.</returns>
    public UsageSample? Observe(Readings now, Plan? plan)
    {
        var elapsed = now.Time - (readings ?? now).Time;
        now = heatMeter.Check(WithUnmeteredSources(now), elapsed.TotalHours, State?.Cools ?? true, estimator.OutdoorC);
        var cycle = Duration.Max(Duration.Zero, Duration.Min(elapsed, LongestCycle));
        now = Loads.Observe(now, cycle, asked, wished);
        forLimits = site.Loads.Count == 0 ? null : meterLag.Apply(now, asked, cycle);
        estimator.Loads = Loads.States;
        var sample = estimator.Observe(now, plan, asked, wished, steered);
        if (readings is not null && State is not null && estimator.ZonesKw is not null)
        {
            var step = plan?.IndexAt(readings.Time) is { } index ? plan.Steps[index] : null;
            heating?.Observe(Circuit.Of(site, State), asked, step, elapsed.TotalHours);
        }

        undecided += cycle;
        safety.Delivery.Observe(elapsed.TotalHours, estimator.Heat);
        for (var i = 0; i < batteries.Length; i++)
        {
            batteries[i] = batteries[i].After(elapsed.TotalHours, now, site.Batteries[i]);
        }

        readingsAreFresh = now.Time - readings?.Time <= Fresh;
        readings = now;
        return sample;
    }

    /// <summary>Takes in the month's peaks from before a restart.</summary>
    public void Recall(Interval month, Peaks peaks) => estimator.Recalled = (month, peaks);

    /// <summary>Goes on from this picture of a unit that keeps its own curve.</summary>
    internal void Recall(OwnBehaviour unit) => estimator.Unit?.Recall(unit);

    public ControlCycle Decide(Plan? plan, Wishes wishes, IReadOnlyList<GridSignal> signals)
    {
        var now = readings?.Time ?? throw new InvalidOperationException("Observe comes first.");
        var index = plan?.IndexAt(now) is { } at && now - plan.Steps[0].Time <= PlanLife ? at : (int?)null;
        var step = index is null ? null : plan!.Steps[index.Value];
        var situation =
            State is null || !site.HasHeating
                ? null
                : new Situation(site, State, wishes, signals) { PlannedDewPointC = step?.DewPointC };
        wished = wishes;
        var paused = now < wishes.PausedUntil;
        safety.Observe(undecided.TotalHours, situation, readings, estimator, inCharge: !paused && !ObservesOnly);
        var unplanned = Unplanned(paused, State is not null, index is not null);
        var orders = (operators ??= new OperatorGuard(site, Seed)).Orders(signals, now, safety.RoomIsCold);
        var balance = new PowerBalance(site, forLimits ?? readings, situation, estimator.OutdoorC);
        var context = new CycleContext(balance, orders, wishes.Objective ?? site.Control.Objective, undecided)
        {
            Plan = unplanned is null ? plan : null,
            Index = index ?? 0,
            ValveStep = unplanned is null || safety.SharesHeat ? step : null,
            ReadingsAreFresh = readingsAreFresh,
            IsPaused = unplanned == Reason.Paused,
            Wishes = wishes,
            Loads = Loads.States,
            Metered = readings,
            Protects = safety.Protects,
            NeedsHelp = unplanned is not (null or Reason.Paused) && safety.RoomIsCold,
        };
        undecided = Duration.Zero;
        deadlines.Observe(context, signals);
        var command = Command.HandsOff with { ExportLimitKw = PowerSharing.ExportLimitKw(context, estimator.Peaks) };
        var cycle = new ControlCycle(
            unplanned is null ? ControlMode.Mpc : ControlMode.Fallback,
            unplanned ?? Reason.Plan,
            command
        )
        {
            Until = unplanned == Reason.Paused ? wishes.PausedUntil : null,
        };
        assets ??= CreateAssets();
        foreach (var asset in assets)
        {
            cycle = asset.Want(cycle, context);
        }

        cycle = sharing.Allocate(cycle, context, assets, estimator.Peaks);
        cycle = operators.Review(cycle, context, signals, heating?.IsOnBreak ?? false);
        foreach (var asset in assets)
        {
            cycle = asset.Finish(cycle, context);
        }

        steered = cycle.Mode == ControlMode.Mpc && !ObservesOnly;
        asked = ObservesOnly ? Command.HandsOff : cycle.Command;
        return ObservesOnly ? cycle with { Mode = ControlMode.Observe } : cycle;
    }

    /// <summary>Of two requests with one priority, the earlier asset's comes first.</summary>
    private IAssetControl[] CreateAssets() =>
        [
            .. site.HasHeating ? [heating = new(site, estimator, safety, ObservesOnly)] : Array.Empty<IAssetControl>(),
            .. site.Sources.Select(source => new SourceControl(source)),
            .. site.Cooling.Kind == CoolingKind.Split ? [new SplitUnitControl()] : Array.Empty<IAssetControl>(),
            .. site.Loads.Select<ILoad, IAssetControl>(load =>
                load is Car car ? new CarControl(car) : new ApplianceControl((Appliance)load)
            ),
            .. site.Batteries.Count > 1 ? [new BatteryCoordination()] : Array.Empty<IAssetControl>(),
            .. site.Batteries.Select(each => new BatteryControl(each)),
        ];

    /// <summary>Why no plan is followed. Null while one is.</summary>
    private Reason? Unplanned(bool paused, bool knowsRoom, bool hasPlan)
    {
        if (paused && !safety.Protects)
        {
            return Reason.Paused;
        }

        if (!knowsRoom)
        {
            return Reason.RoomSensorMissing;
        }

        return safety.HandsOff ?? (hasPlan ? null : Reason.NoPlan);
    }

    /// <summary>A source without a meter is taken to do as it was told, or it would count as the household's.</summary>
    private Readings WithUnmeteredSources(Readings now)
    {
        foreach (var source in site.Sources)
        {
            if (now.KwOf(source) is null && asked.AssetsKw[source.Key] is { } kw)
            {
                now = now with { AssetsKw = now.AssetsKw.With(source.Key, kw) };
            }
        }

        return now;
    }
}
