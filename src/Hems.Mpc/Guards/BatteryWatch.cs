using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;

namespace Hems.Mpc.Guards;

/// <summary>Compares the battery's power with the trend of its charge, to catch a wrong sign or unit.</summary>
internal readonly record struct BatteryWatch(double? FromSoc, double Kwh, int Reversed, int TooSmall)
{
    private const double Swing = 0.1;

    /// <summary>A battery that recalibrates makes its charge jump once.</summary>
    private const int Repeats = 2;

    public string? Doubt =>
        Reversed >= Repeats ? "it runs against the charge. Charging is positive; give its sensor sign: -1"
        : TooSmall >= Repeats ? "it is far too small for the change of charge. Check its unit, and capacity_kwh"
        : null;

    public BatteryWatch After(double hours, Readings readings, Battery battery)
    {
        var (measuredKw, measuredSoc) = (readings.KwOf(battery), readings.Socs[battery.Key]);
        if (measuredSoc is not { } soc || measuredKw is not { } kw || FromSoc is not { } from)
        {
            return this with { FromSoc = measuredKw is null ? null : measuredSoc, Kwh = 0 };
        }

        var kwh = Kwh + (kw * hours);
        if (Math.Abs(soc - from) < Swing)
        {
            return this with { Kwh = kwh };
        }

        var ratio = kwh / ((soc - from) * battery.CapacityKwh);
        return new BatteryWatch(soc, 0, ratio < -0.3 ? Reversed + 1 : 0, Math.Abs(ratio) < 0.05 ? TooSmall + 1 : 0);
    }
}
