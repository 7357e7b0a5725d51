using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Estimation;

/// <summary>Sums the residents' use over each step, for the forecasts to learn from.</summary>
internal sealed class UsageMeter(Site site)
{
    private const double NearLimitKw = 0.1;
    private const double NearlyFull = 0.03;

    /// <summary>A hybrid inverter that gives this share of its power may be holding PV back.</summary>
    private const double SaturatedShare = 0.98;

    private Mean household;
    private Mean draw;
    private Mean pv;
    private Mean outdoor;
    private Mean wind;

    /// <returns>The step that ended between the two readings, if one did.</returns>
    public UsageSample? Add(
        Readings before,
        Readings now,
        HeatSplit heat,
        (double? From, double? To) tankC,
        double? exportLimitKw
    )
    {
        var (hours, step) = ((now.Time - before.Time).TotalHours, site.Control.Step);
        household = household.With(now.HouseholdLoadKw(site), hours);
        var uncurtailed = site.Grid.IsIsland
            ? now.Soc < site.Battery?.MaxSoc - NearlyFull && now.BatteryKw < site.Battery?.MaxChargeKw - NearLimitKw
            : exportLimitKw is null || -now.GridKw < exportLimitKw - NearLimitKw;
        var mayBeClipped = now.PvKw - now.BatteryKw > SaturatedShare * site.HybridInverterKw;
        pv = pv.With(uncurtailed && !mayBeClipped ? now.PvKw : null, hours);
        outdoor = outdoor.With(now.OutdoorC, hours);
        wind = wind.With(now.WindMS, hours);
        if (site.HotWater is { } tank && tankC.From is { } fromC && heat.Measured)
        {
            draw = draw.With(
                heat.HotWaterKw + ((tank.Advance(fromC, 0, hours) - tankC.To) / tank.KelvinPerKw(hours)),
                hours
            );
        }

        var start = before.Time.Floor(step);
        if (now.Time < start + step)
        {
            return null;
        }

        var sample = new UsageSample(start, step, household.Over(step), draw.Over(step))
        {
            PvKw = pv.Over(step),
            OutdoorC = outdoor.Over(step),
            WindMS = wind.Over(step),
        };
        household = draw = pv = outdoor = wind = default;
        return sample;
    }

    private readonly record struct Mean(double Sum, double Hours)
    {
        public Mean With(double? value, double hours) =>
            value is { } known ? new(Sum + (known * hours), Hours + hours) : this;

        public double? Over(Duration step) => Hours >= step.TotalHours / 2 ? Sum / Hours : null;
    }
}
