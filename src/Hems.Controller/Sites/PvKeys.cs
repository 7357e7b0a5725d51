using Hems.Files;
using Hems.Model.Electricity;

namespace Hems.Controller.Sites;

internal static class PvKeys
{
    private const string InWatts = "Is it in W?";

    public static PvArray Read(Section pv)
    {
        var read = new PvArray { PeakKw = pv.Required("peak_kw", 0, 500, 7, InWatts) };
        return read with
        {
            TiltDeg = pv.Number("tilt_deg", 0, 90) ?? read.TiltDeg,
            AzimuthDeg = pv.Number("azimuth_deg", 0, 360, "It runs clockwise from north, so south is 180.")
                ?? read.AzimuthDeg,
            Losses = pv.Share("losses") ?? read.Losses,
            TemperatureCoefficientPerK = pv.Share("temperature_coefficient_per_k", -0.01, 0)
                ?? read.TemperatureCoefficientPerK,
            InverterEfficiency = pv.Share("inverter_efficiency", 0.5) ?? read.InverterEfficiency,
            InverterKw = pv.Number("inverter_kw", 0, 500, InWatts),
        };
    }
}
