using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc;
using Hems.Mpc.Guards;
using Hems.Mpc.Learning;
using Hems.Mpc.Loop;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Storage.History;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using NodaTime;

namespace Hems.Runtime;

/// <summary>
/// Feeds the control loop, hands its command to the devices and feeds the watchdog. It never waits for I/O.
/// </summary>
internal sealed class FastLoop(Site site, Pilot pilot, SiteState shared, ServiceClock clock) : BackgroundService
{
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    private readonly ControlLoop loop = new(site, pilot);
    private readonly LearntModel unlearnt = LearntModel.Unlearnt(site);
    private readonly ClockWatch watch = new(clock, shared);
    private readonly FindingAlarms findings = new(shared.Alarms);
    private IReadOnlyList<GridSignal> followed = [];

    /// <summary>The wishes, and the plan that was in force when they came and so knows nothing of them.</summary>
    private (Wishes? Wishes, Plan? Earlier) wished;

    public required IReadOnlyList<DeviceLoop> Devices { get; init; }

    public required SensorValues Sensors { get; init; }

    public required StoreLoop Storing { get; init; }

    /// <summary>Woken when the clock jumps.</summary>
    public required IReadOnlyList<WakeSignal> Fetchers { get; init; }

    public ISystemdNotifier? Watchdog { get; init; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        pilot.Loads.Recall(Storing.Recalled.Select(each => each.Session));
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
            ?? FromDevices(name)
            ?? (site.Grid.IsIsland && name == "grid_kw" ? 0 : null)
        );
        var inputs = shared.Inputs(unlearnt);
        if (shared.Month is { } month)
        {
            pilot.Recall(month.Month, new Peaks(month.PeakImportKw ?? 0, month.PeakExportKw ?? 0));
        }

        var unit = shared.UnitToStartFrom;
        if (unit is not null && !ReferenceEquals(unit, shared.WatchedUnit?.From))
        {
            pilot.Recall(unit);
        }

        var usage = loop.Observe(readings, inputs);
        shared.WatchedUnit = unit is null ? null : new WatchedUnit(unit, pilot.Unit ?? unit);
        if (inputs.ClockIsSet)
        {
            Record(readings, usage, inputs.FollowedPlan);
        }

        shared.State = pilot.State;
        if (loop.AsksForPlan(inputs))
        {
            shared.PlanToKeep = loop.PlanToKeep;
            shared.PlanLoopWake.Wake();
        }

        followed = inputs.Signals;
        var cycle = loop.Decide(inputs);
        foreach (var device in Devices)
        {
            device.Submit(cycle.Command);
        }

        Sensors.Report(shared.Alarms);
        findings.Report(pilot.Findings());
        shared.EndCycle(
            new CycleRecord(readings, cycle)
            {
                ZoneHeatKw = pilot.ZoneHeatKw,
                Overruled = pilot.Overruled,
                Loads = Ahead(now, inputs, cycle.Mode),
            }
        );
    }

    private LoadsAhead Ahead(Instant now, LoopInputs inputs, ControlMode mode)
    {
        var plan = inputs.FollowedPlan;
        wished = ReferenceEquals(inputs.Wishes, wished.Wishes) ? wished : (inputs.Wishes, plan);
        return new LoadsAhead(now, pilot.Loads.States, mode == ControlMode.Observe ? null : inputs.Wishes)
        {
            Signals = inputs.Signals,
            Plan = mode == ControlMode.Mpc && !ReferenceEquals(plan, wished.Earlier) ? plan : null,
        };
    }

    private double? FromDevices(string name) =>
        Sensors.SumsDevices(name)
            ? null
            : Devices.Select(device => device.Reading(name)).FirstOrDefault(value => value is not null);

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

            loop.Shift(by);
            Storing.Interrupt();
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
                Sessions = [.. pilot.Loads.Latest],
            },
            usage,
            pilot.State?.Compressor
        );
    }
}
