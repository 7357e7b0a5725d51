using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>
/// Keeps the import under the connection's own limit between plans: by charging less, then without the heaters, then
/// from the battery, and last by turning the heat pump down.
/// </summary>
internal sealed class ConnectionGuard(Site site)
{
    private const double ToleranceKw = 0.1;

    /// <summary>No fuse bears more than its limit for this long, so the meter or the limit is wrong.</summary>
    private const double BearableHours = 1;

    /// <summary>Once it is turned down, the heat pump stays limited for this long, or it would swing.</summary>
    private static readonly Duration Hold = Duration.FromMinutes(10);

    private double overloadHours;
    private Duration sinceLimited = Hold;

    /// <summary>The loads that Hems does not steer are said to pass the limit for longer than can be true.</summary>
    public bool DoubtsMeter { get; private set; }

    /// <param name="protects">The heat pump must not be held back.</param>
    public ControlCycle Apply(ControlCycle cycle, Picture picture, Duration elapsed, bool protects)
    {
        sinceLimited += elapsed;
        if (site.Grid.MaxImportKw is not (> 0 and var limitKw) || OtherImportKw(picture.Readings) is not { } otherKw)
        {
            return cycle;
        }

        WatchMeter(otherKw > limitKw, elapsed.TotalHours);
        var (command, roomKw) = (cycle.Command, limitKw - otherKw);
        var leftKw = roomKw - HeatKw(command, picture);
        if (command.Battery.Mode == BatteryMode.Charge && command.Battery.PowerKw > leftKw + ToleranceKw)
        {
            var battery = leftKw >= ToleranceKw ? command.Battery with { PowerKw = Down(leftKw) } : new(BatteryMode.Hold);
            command = command with { Battery = battery };
        }

        if (leftKw < -ToleranceKw)
        {
            command = Relieve(command, picture, roomKw, protects || DoubtsMeter);
        }

        var limitsPump = !protects && !DoubtsMeter && site.Tariff.HeatPump is null;
        var pumpKw = roomKw + picture.DischargeKw;
        if (limitsPump && picture.ExpectedKw(command.HeatPump) > pumpKw + ToleranceKw)
        {
            sinceLimited = Duration.Zero;
        }

        return limitsPump && sinceLimited < Hold
            ? Limited(cycle with { Command = command }, picture, pumpKw)
            : cycle with { Command = command };
    }

    private static double Down(double kw) => Math.Max(0, Math.Floor(kw * 10) / 10);

    private double HeatKw(Command command, Picture picture) =>
        site.Tariff.HeatPump is null ? picture.ExpectedKw(command.HeatPump) + picture.BesideHeatPumpKw(command) : 0;

    private Command Relieve(Command command, Picture picture, double roomKw, bool keepsHeat)
    {
        if (!keepsHeat && site.Tariff.HeatPump is null && picture.Situation is { } situation)
        {
            command = SecondSources.Shed(command, situation);
        }

        var needsBattery = roomKw - HeatKw(command, picture) < -ToleranceKw && !picture.BatteryIsHeld;
        return needsBattery && command.Battery.Mode is BatteryMode.Hold or BatteryMode.Charge
            ? command with { Battery = BatteryCommand.Auto }
            : command;
    }

    /// <summary>A unit that takes no limit only loses its raised state. A block would stay if Hems died in it.</summary>
    private ControlCycle Limited(ControlCycle cycle, Picture picture, double allowedKw)
    {
        var pump = cycle.Command.HeatPump;
        if (pump.SgReady == SgReady.Blocked)
        {
            return cycle;
        }

        var steered = pump.ElectricKw is not null && site.HeatPump.Control != HeatPumpControl.SgReady;
        pump =
            steered && allowedKw < picture.LeastElectricKw(pump)
                ? picture.Situation!.Resting()
                : picture.Within(pump, Down(allowedKw)) with { SgReady = SgReady.Normal };
        if (site.HeatPump.Limiting == Limiting.Power)
        {
            // A limit of nothing would be a block.
            var limitKw = Math.Max(Down(allowedKw), Math.Ceiling(picture.LeastElectricKw(pump) * 10) / 10);
            pump = pump with { LimitKw = GridOrders.Least(cycle.Command.HeatPump.LimitKw, limitKw) };
        }

        var command = cycle.Command with { HeatPump = pump };
        return cycle.Reason is Reason.OperatorLimit || pump == cycle.Command.HeatPump
            ? cycle with { Command = command }
            : new ControlCycle(cycle.Mode, Reason.ConnectionLimit, command);
    }

    /// <summary>What the connection carries beside the battery and the heating. Null where no meter tells it.</summary>
    private double? OtherImportKw(Readings readings)
    {
        var pvKw = site.Pv.Count == 0 ? 0 : readings.PvKw ?? 0;
        var heatKw = site.Tariff.HeatPump is null ? readings.HeatPumpKw + readings.BesideHeatPumpKw : 0;
        var byGridMeter = readings.GridKw - (readings.BatteryKw ?? 0) - heatKw;
        var byOtherMeters = readings.HouseholdKw + readings.OthersKw(site) - pvKw;

        // With no meter of its own, the heat pump is counted twice, which errs on the safe side.
        return byGridMeter ?? byOtherMeters ?? (readings.GridKw - (readings.BatteryKw ?? 0));
    }

    private void WatchMeter(bool overloaded, double hours)
    {
        const double RecoveryShare = 0.1;
        overloadHours = Math.Clamp(overloadHours + (overloaded ? hours : -RecoveryShare * hours), 0, BearableHours);
        DoubtsMeter = overloadHours >= BearableHours || (DoubtsMeter && overloadHours > 0);
    }
}
