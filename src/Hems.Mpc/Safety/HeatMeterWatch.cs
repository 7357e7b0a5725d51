using Hems.Model.Control;

namespace Hems.Mpc.Safety;

/// <summary>Finds a heat meter that runs backwards. The model would take it that heating cools the house.</summary>
internal sealed class HeatMeterWatch
{
    private const double SomeKw = 0.2;

    /// <summary>Defrosting takes heat out of the water too, but not for this long.</summary>
    private const double TellingHours = 1.0 / 3;

    /// <summary>Above this, a unit may be cooling by itself.</summary>
    private const double MildC = 15;

    private double contraryHours;

    public bool IsReversed { get; private set; }

    /// <returns>The readings, without those of a meter that runs backwards.</returns>
    public Readings Check(Readings readings, double hours, bool cools, double outdoorC)
    {
        var kw = (readings.HeatKw ?? readings.ThermalKw) + (readings.HotWaterKw ?? 0);
        var isContrary = IsReversed ? kw > SomeKw : kw < -SomeKw && !cools && outdoorC < MildC;

        // One reading is never enough, however long ago the last one was.
        contraryHours = isContrary ? contraryHours + Math.Clamp(hours, 0, TellingHours / 2) : 0;
        if (contraryHours >= TellingHours)
        {
            IsReversed = !IsReversed;
            contraryHours = 0;
        }

        return IsReversed ? readings with { HeatKw = null, HotWaterKw = null, ThermalKw = null } : readings;
    }
}
