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

    private readonly StopBudget budget = new();
    private Instant? overSince;
    private Instant? stoppedAt;
    private bool stops;

    /// <summary>The heat pump runs for a while, although the limit leaves it nothing to run on.</summary>
    public bool IsBreak => budget.IsBreak;

    /// <param name="elapsed">Since the last call.</param>
    /// <param name="protects">The heat pump must not be held back. All else still keeps to the limit.</param>
    public Command Apply(Command command, GridOrders orders, Picture picture, Duration elapsed, bool protects)
    {
        budget.Count(elapsed, stops);
        stops = !protects && orders.BlockedUntil is not null && site.HeatPump.Limiting != Limiting.Contact;
        if (protects || orders.BlockedUntil is not null || orders is { ControllableKw: null, SiteKw: null })
        {
            (overSince, stoppedAt) = (null, null);
            budget.EndBreak();
        }

        if (orders is { ControllableKw: null, SiteKw: null })
        {
            return command;
        }

        double Allowance(double ownKw) =>
            GridOrders.Least(orders.ControllableKw + Math.Max(0, ownKw), orders.SiteKw + ownKw)!.Value
            - picture.ControllableOthersKw;

        // Neither PV nor the battery reaches a heat pump on its own meter.
        var (spareKw, alone) = (picture.SpareKw, site.Tariff.HeatPump is not null);
        var allowedKw = Allowance(alone ? Math.Min(0, spareKw + picture.DischargeKw) : spareKw + picture.DischargeKw);
        var pump = protects ? command.HeatPump : Limited(command.HeatPump, allowedKw, picture);
        var leftKw = Allowance(spareKw) - picture.ExpectedKw(pump);
        if (!protects && picture.Situation is { } situation && picture.BesideHeatPumpKw(command) > Math.Max(0, leftKw))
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
        var measuredKw = picture.Readings.HeatPumpKw ?? (pump.Limiting == Limiting.Stop ? pump.RatingKw : null);
        overSince = measuredKw > allowedKw + ToleranceKw && !(overSince > now) ? overSince ?? now : null;
        var tooMuch =
            allowedKw < picture.LeastElectricKw(command)
            || now - overSince >= (pump.Limiting == Limiting.Stop ? Duration.Zero : Response);
        stoppedAt = tooMuch && measuredKw > ToleranceKw ? now : stoppedAt;
        var wouldStop = tooMuch || (now >= stoppedAt && now < stoppedAt + pump.MinimumRest);
        budget.Decide(wouldStop, picture.HeatIsNeeded);
        if (budget.IsBreak)
        {
            return InBreak(allowedKw, picture);
        }

        stops = wouldStop;
        if (wouldStop)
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

    /// <summary>The plan has counted on the limit, so the unit runs by itself, as low as it can.</summary>
    private HeatPumpCommand InBreak(double allowedKw, Picture picture)
    {
        var leastKw = Math.Ceiling(picture.LeastElectricKw(HeatPumpCommand.HandsOff) * 10) / 10;
        var ownKw = Math.Floor((allowedKw + picture.ControllableOthersKw) * 10) / 10;
        return site.HeatPump.Limiting == Limiting.Power
            ? HeatPumpCommand.HandsOff with { LimitKw = Math.Max(leastKw, ownKw) }
            : HeatPumpCommand.HandsOff;
    }
}
