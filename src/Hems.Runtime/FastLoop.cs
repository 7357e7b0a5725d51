using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc;
using Hems.Mpc.Guards;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Storage.History;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using NodaTime;

namespace Hems.Runtime;

/// <summary>
/// Reads one picture, decides, hands the command to the devices and feeds the watchdog. It never waits for I/O.
/// </summary>
internal sealed class FastLoop(Site site, Pilot pilot, SiteState shared, ServiceClock clock) : BackgroundService
{
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    private readonly ClockWatch watch = new(clock, shared);
    private readonly FindingAlarms findings = new(shared.Alarms);
    private IReadOnlyList<GridSignal> followed = [];
    private Occasion? plannedFor;

    public required IReadOnlyList<DeviceLoop> Devices { get; init; }

    public required SensorValues Sensors { get; init; }

    public required StoreLoop Storing { get; init; }

    /// <summary>Woken when the clock jumps.</summary>
    public required IReadOnlyList<WakeSignal> Fetchers { get; init; }

    public ISystemdNotifier? Watchdog { get; init; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = clock.Provider.CreateTimer(
            _ => shared.FastLoopWake.Wake(),
            null,
            TimeSpan.Zero,
            clock.Cycle.ToTimeSpan()
        );
        try
        {
            while (true)
            {
                await shared.FastLoopWake.WaitAsync(stoppingToken);
                Cycle();
                Watchdog?.Notify(Alive);
            }
        }
        finally
        {
            Storing.Interrupt();
        }
    }

    private void Cycle()
    {
        var now = Now();
        var readings = ReadingNames.Assemble(site, now, name =>
            Sensors.Reading(name)
            ?? Devices.Select(device => device.Reading(name)).FirstOrDefault(value => value is not null)
            ?? (site.Grid.IsIsland && name == "grid_kw" ? 0 : null)
        );
        var inForce = shared.ClockIsSet ? shared.Plan : null;
        if (shared.Month is { } month)
        {
            pilot.Recall(month.Month, new Peaks(month.PeakImportKw ?? 0, month.PeakExportKw ?? 0));
        }

        pilot.Adopt(shared.Model?.Site ?? site);
        var usage = pilot.Observe(readings, inForce?.Plan);
        if (shared.ClockIsSet)
        {
            Record(readings, usage, inForce?.Plan);
        }

        AskForPlan(shared.State = pilot.State, readings);
        var cycle = pilot.Decide(inForce?.Plan, shared.Wishes, followed = shared.Signals);
        foreach (var device in Devices)
        {
            device.Submit(cycle.Command);
        }

        Sensors.Report(shared.Alarms);
        findings.Report(pilot.Findings());
        var told = cycle with { Reason = Qualified(cycle.Reason, readings, inForce) };
        shared.EndCycle(new CycleRecord(readings, told) { ZoneHeatKw = pilot.ZoneHeatKw, Overruled = pilot.Overruled });
    }

    private Instant Now()
    {
        var wasSet = shared.ClockIsSet;
        var (now, jump) = watch.Read();
        if (jump is { } by)
        {
            // A clock that is set for the first time only shows how much time has really passed.
            if (wasSet)
            {
                ShiftSignals(now - by, by);
            }

            pilot.Shift(by);
            Storing.Interrupt();
            plannedFor = null;
            foreach (var fetcher in Fetchers)
            {
                fetcher.Wake();
            }
        }

        return now;
    }

    /// <summary>A signal that has come since the last cycle was already timed by the new clock.</summary>
    private void ShiftSignals(Instant before, Duration jump)
    {
        shared.ChangeSignals(signals =>
            [.. signals.Select(signal => followed.Contains(signal) ? SignalRules.Shift(signal, before, jump) : signal)]
        );
        Storing.KeepSignals();
    }

    private void Record(Readings readings, UsageSample? usage, Plan? plan)
    {
        // A holiday says nothing about the residents' habits.
        usage =
            usage is not null && site.Zones.All(zone => shared.Wishes.IsAway(zone, readings.Time))
                ? usage with
                {
                    HouseholdKw = null,
                    HotWaterDrawKw = null,
                }
                : usage;
        if (usage is not null)
        {
            shared.Usage.Enqueue(usage);
            if (site.Control.Learning)
            {
                shared.LearningSamples.Enqueue(usage);
                shared.LearnLoopWake.Wake();
            }
        }

        var step = plan?.IndexAt(shared.Latest?.Readings.Time ?? readings.Time) is { } index ? plan.Steps[index] : null;
        var steered = shared.Latest?.Cycle.Mode == ControlMode.Mpc;
        var setpointsC = site.Zones.Select(zone =>
            shared.Wishes.ComfortAt(zone, readings.Time, site.Location.TimeZone).SetpointC
        );
        Storing.Add(
            new Metered(readings, pilot.MeasuredHeat, step, [.. setpointsC], steered)
            {
                Command = steered ? shared.Latest!.Cycle.Command : Command.HandsOff,
                Cools = pilot.State?.Cools ?? site.Control.Season == Season.Cooling,
                ZoneHeatKw = pilot.ZoneHeatKw,
            },
            usage,
            pilot.State?.Compressor
        );
    }

    /// <summary>
    /// A new step or season needs a new plan, and so does a store or a flat whose reading has come or gone. So does a
    /// signal that has ended: the plan would hold its limit until the next step, and then all homes would return
    /// together.
    /// </summary>
    private void AskForPlan(HomeState? state, Readings readings)
    {
        var needed = state is null
            ? null
            : new Occasion(
                state.Time.Floor(site.Control.Step),
                (state.TankC is null, state.Soc is null, state.BufferC is null, state.ColdStoreC is null),
                site.Zones.Count == 1 ? 1 : readings.Zones.Count(zone => zone.Value.RoomC is not null),
                state.Cools,
                shared.ClockIsSet,
                shared.Signals.Count(signal => signal.End <= state.Time)
            );
        if (needed != plannedFor)
        {
            plannedFor = needed;
            shared.PlanLoopWake.Wake();
        }
    }

    /// <summary>Says what a plan rests on, when that is less than it should be.</summary>
    private Reason Qualified(Reason reason, Readings readings, PlanInForce? inForce) =>
        reason switch
        {
            Reason.NoPlan when !shared.ClockIsSet => Reason.ClockUnset,
            not Reason.Plan => reason,
            _ when inForce is { Outdated: true } => Reason.LastGoodPlan,
            _ when readings.Zones.Values.Any(zone => zone.RoomC is null) => Reason.RoomEstimated,
            _ when inForce is { OnEstimates: true } => Reason.EstimatedForecast,
            _ => shared.Alarms.Has(AlarmKind.Forecast) ? Reason.StoredForecast : reason,
        };

    private sealed record Occasion(
        Instant Step,
        (bool Tank, bool Battery, bool Buffer, bool ColdStore) Unknown,
        int MeasuredZones,
        bool Cools,
        bool ClockIsSet,
        int EndedSignals
    );
}
