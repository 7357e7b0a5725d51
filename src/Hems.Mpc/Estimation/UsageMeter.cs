using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Estimation;

/// <summary>Sums the residents' use over each step, for the forecasts to learn from.</summary>
internal sealed class UsageMeter(Site site)
{
    private Mean household;
    private Mean draw;

    /// <returns>The step that ended between the two readings, if one did.</returns>
    public UsageSample? Add(Readings before, Readings now, HeatSplit heat)
    {
        var (hours, step) = ((now.Time - before.Time).TotalHours, site.Control.Step);
        household = household.With(HouseholdKw(now), hours);
        if (site.HotWater is { } tank && before.TankC is { } fromC && heat.Measured)
        {
            draw = draw.With(heat.HotWaterKw + ((tank.Advance(fromC, 0, hours) - now.TankC) / tank.KelvinPerKw(hours)), hours);
        }

        var start = before.Time.Floor(step);
        if (now.Time < start + step)
        {
            return null;
        }

        var sample = new UsageSample(start, step, household.Over(step), draw.Over(step));
        (household, draw) = (default, default);
        return sample;
    }

    private double? HouseholdKw(Readings readings) => readings.HouseholdKw
        ?? (readings.GridKw
            + (site.Pv.Count == 0 ? 0 : readings.PvKw)
            - (site.Battery is null ? 0 : readings.BatteryKw)
            - readings.HeatPumpKw);

    private readonly record struct Mean(double Kwh, double Hours)
    {
        public Mean With(double? kw, double hours) => kw is { } known ? new(Kwh + (known * hours), Hours + hours) : this;

        public double? Over(Duration step) => Hours >= step.TotalHours / 2 ? Kwh / Hours : null;
    }
}
