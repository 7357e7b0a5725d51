using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>Shares an operator's allowance: the heat pump first, helped by the battery, and what is left for charging.</summary>
internal sealed class ImportLimit(Site site)
{
    private const double ToleranceKw = 0.1;

    /// <summary>A unit that is still over its limit after this cannot go that low.</summary>
    private static readonly Duration Response = Duration.FromSeconds(90);

    private Instant? overSince;
    private Instant? stoppedAt;

    public Command Apply(Command command, GridOrders orders, Picture picture)
    {
        if (orders is { ControllableKw: null, SiteKw: null })
        {
            (overSince, stoppedAt) = (null, null);
            return command;
        }

        double Allowance(double ownKw) =>
            GridOrders.Least(orders.ControllableKw + Math.Max(0, ownKw), orders.SiteKw + ownKw)!.Value
            - picture.ControllableOthersKw;

        // Neither PV nor the battery reaches a heat pump on its own meter.
        var (spareKw, alone) = (picture.SpareKw, site.Tariff.HeatPump is not null);
        var pump = Limited(
            command.HeatPump,
            Allowance(alone ? Math.Min(0, spareKw + picture.DischargeKw) : spareKw + picture.DischargeKw),
            picture
        );
        var leftKw = Allowance(spareKw) - picture.ExpectedKw(pump);
        if (picture.Situation is { } situation && picture.BesideHeatPumpKw(command) > Math.Max(0, leftKw))
        {
            command = SecondSources.Shed(command, situation);
        }

        leftKw -= picture.BesideHeatPumpKw(command);
        var battery = command.Battery switch
        {
            _ when picture.BatteryIsHeld && leftKw <= 0 => new BatteryCommand(BatteryMode.Hold),
            _ when leftKw < 0 => BatteryCommand.Auto,
            { Mode: BatteryMode.Charge } charge => charge with
            {
                PowerKw = Math.Min(charge.PowerKw, Math.Floor(leftKw * 10) / 10),
            },
            var other => other,
        };
        return command with { HeatPump = pump, Battery = battery };
    }

    private HeatPumpCommand Limited(HeatPumpCommand command, double allowedKw, Picture picture)
    {
        var (now, pump) = (picture.Readings.Time, site.HeatPump);
        if (command.SgReady == SgReady.Blocked || pump.Limiting == Limiting.Contact)
        {
            return command with { SgReady = SgReady.Blocked };
        }

        // With neither a limit nor a meter, only its rating tells whether it fits.
        var measuredKw = picture.Readings.HeatPumpKw ?? (pump.Limiting == Limiting.Stop ? pump.ConnectionKw : null);
        overSince = measuredKw > allowedKw + ToleranceKw && !(overSince > now) ? overSince ?? now : null;
        var tooMuch =
            allowedKw < picture.LeastElectricKw(command)
            || now - overSince >= (pump.Limiting == Limiting.Stop ? Duration.Zero : Response);
        stoppedAt = tooMuch && measuredKw > ToleranceKw ? now : stoppedAt;
        if (tooMuch || (now >= stoppedAt && now < stoppedAt + pump.MinimumRest))
        {
            var steered = command.ElectricKw is not null && pump.Control != HeatPumpControl.SgReady;
            return steered && overSince is null && picture.Situation is { } situation
                ? situation.Resting() with
                {
                    LimitKw = Math.Max(0, Math.Floor(allowedKw * 10) / 10),
                }
                : OperatorGuard.Blocked;
        }

        // A raised unit may switch on its heater, and only a power limit would stop that.
        var limitKw = Math.Floor(allowedKw * 10) / 10;
        return picture.Within(command, limitKw) with { LimitKw = limitKw, SgReady = SgReady.Normal };
    }
}
