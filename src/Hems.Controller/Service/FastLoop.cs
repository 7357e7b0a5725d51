using Hems.Controller.Json;
using Hems.Controller.Mqtt;
using Hems.Controller.Output;
using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Controller.Service;

/// <summary>
/// Reads one picture, decides, hands the command to the devices and feeds the watchdog. It never waits for I/O.
/// </summary>
internal sealed class FastLoop(
    Site site,
    Pilot pilot,
    Board board,
    IReadOnlyList<DeviceLoop> devices,
    SensorValues sensors,
    Outbox outbox,
    ServiceClock clock,
    ILogger log
) : BackgroundService
{
    private const string NoHeat =
        "heat was asked for two hours and none came. Check the heat pump for a fault, a utility lock or summer mode, "
        + "its external control for being enabled, and the room thermostats for being open";

    private static readonly ServiceState Alive = new("WATCHDOG=1");

    private (Instant Step, bool Tank, bool Battery)? plannedFor;
    private (ControlMode, Reason, SgReady, bool, bool, BatteryMode)? logged;

    public ISystemdNotifier? Watchdog { get; init; }

    /// <summary>Must return at once.</summary>
    public required Action<UsageSample> Sampled { get; init; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = clock.Provider.CreateTimer(
            _ => board.FastLoop.Give(),
            null,
            TimeSpan.Zero,
            clock.Cycle.ToTimeSpan()
        );
        while (true)
        {
            await board.FastLoop.WaitAsync(stoppingToken);
            Cycle(clock.Now);
            Watchdog?.Notify(Alive);
        }
    }

    private void Cycle(Instant now)
    {
        var readings = ReadingNames.Assemble(site, now, name =>
            sensors.Reading(name, now)
            ?? devices.Select(device => device.Reading(name, now)).FirstOrDefault(value => value is not null)
        );
        var inForce = board.Plan;
        if (pilot.Observe(readings, inForce?.Plan) is { } sample)
        {
            board.Usage.Enqueue(sample);
            Sampled(sample);
        }

        board.Notice("heating", pilot.HeatIsMissing ? NoHeat : null);

        // A new step needs a new plan, and so does a store whose reading has come or gone.
        var state = board.State = pilot.State;
        var needed = state is null
            ? default((Instant, bool, bool)?)
            : (now.Floor(site.Control.Step), state.TankC is not null, state.Soc is not null);
        if (needed != plannedFor)
        {
            plannedFor = needed;
            board.PlanLoop.Give();
        }

        var cycle = pilot.Decide(inForce?.Plan, board.Wishes, board.Signals);
        if (inForce is { Outdated: true } && cycle.Reason == Reason.Plan)
        {
            cycle = cycle with { Reason = Reason.LastGoodPlan };
        }

        foreach (var device in devices)
        {
            device.Submit(cycle.Command);
        }

        Report(readings, cycle);
    }

    private void Report(Readings readings, ControlCycle cycle)
    {
        outbox.Retain(
            "state",
            JsonText.Bytes(writer =>
            {
                writer.WriteStartObject();
                writer.WriteTime("time", readings.Time);
                writer.WriteWord("mode", cycle.Mode);
                writer.WriteWord("reason", cycle.Reason);
                writer.WriteTime("until", cycle.Until);
                writer.WriteStartArray("notices");
                board.Notices.ToList().ForEach(writer.WriteStringValue);
                writer.WriteEndArray();
                writer.WritePropertyName("readings");
                writer.WriteReadings(readings);
                writer.WritePropertyName("command");
                writer.WriteCommand(cycle.Command);
                writer.WriteEndObject();
            })
        );

        var pump = cycle.Command.HeatPump;
        var gist = (
            cycle.Mode,
            cycle.Reason,
            pump.SgReady,
            pump.HeatKw > 0,
            pump.HotWaterKw > 0,
            cycle.Command.Battery.Mode
        );
        if (gist != logged)
        {
            logged = gist;
            var (mode, reason, action) = (
                JsonText.Word(cycle.Mode),
                JsonText.Word(cycle.Reason),
                PlanTable.Describe(cycle.Command, site)
            );
            log.Acting(mode, reason, action);
        }
    }
}
