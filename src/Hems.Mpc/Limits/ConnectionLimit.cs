using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Limits;

/// <summary>What the connection's own limit leaves between plans, as long as its meter can be believed.</summary>
internal sealed class ConnectionLimit(Site site)
{
    /// <summary>No fuse bears more than its limit for this long, so the meter or the limit is wrong.</summary>
    private const double BearableHours = 1;

    private double overloadHours;

    /// <summary>The loads that Hems does not steer are said to pass the limit for longer than can be true.</summary>
    public bool DoubtsMeter { get; private set; }

    public PowerLimit? Next(CycleContext context)
    {
        if (site.Grid.MaxImportKw is not (> 0 and var limitKw))
        {
            return null;
        }

        if (OtherImportKw(context.Readings) is not { } otherKw)
        {
            // Cars could pass the limit by themselves, so without a meter they share what a busy household leaves.
            return site.Cars.Any()
                ? new PowerLimit(Priority.DoubtedConnection, limitKw + Math.Min(0, context.Balance.SpareKw))
                {
                    Meters = Meters.Main,
                }
                : null;
        }

        WatchMeter(otherKw > limitKw, context.Elapsed.TotalHours);
        return new PowerLimit(DoubtsMeter ? Priority.DoubtedConnection : Priority.Connection, limitKw - otherKw)
        {
            HelpKw = context.Balance.DischargeKw,
            LastHelped = Priority.HeatPump,
            Meters = Meters.Main,
        };
    }

    /// <summary>What the connection carries beside batteries, cars and heating. Null where no meter tells it.</summary>
    private double? OtherImportKw(Readings readings)
    {
        var pvKw = site.Pv.Count == 0 ? 0 : readings.PvKw ?? 0;
        var heatKw = site.Tariff.HeatPump is null ? readings.HeatPumpKw + readings.BesideHeatPumpKw : 0;
        var steeredKw = (readings.BatteryKw ?? 0) + readings.LoadsKw(site, load => load.IsControllable);
        var byGridMeter = readings.GridKw - steeredKw - heatKw;
        var appliancesKw = readings.LoadsKw(site, load => !load.IsControllable);
        var byOtherMeters = readings.HouseholdKw + readings.OthersKw(site) + appliancesKw - pvKw;

        // With no meter of its own, the heat pump is counted twice, which errs on the safe side.
        return byGridMeter ?? byOtherMeters ?? (readings.GridKw - steeredKw);
    }

    private void WatchMeter(bool overloaded, double hours)
    {
        const double RecoveryShare = 0.1;
        overloadHours = Math.Clamp(overloadHours + (overloaded ? hours : -RecoveryShare * hours), 0, BearableHours);
        DoubtsMeter = overloadHours >= BearableHours || (DoubtsMeter && overloadHours > 0);
    }
}
