using Hems.Files;
using Hems.Model.Electricity;

namespace Hems.Configuration;

internal static class PvKeys
{
    private const string InWatts = "Is it in W?";
    private const string InPercent = "It is in % per K, as on the data sheet.";
    private const double MostKw = 500;

    /// <summary>Three junctions on top of each other give about this much.</summary>
    private const double MostCellV = 2.6;

    public static PvArray Read(Section pv)
    {
        var peakKw = pv.Size("peak_kw", 0, MostKw, InWatts);
        var (module, count) = (pv.Child("module", Module), pv.Whole("count", 0, 5000));
        pv.Check(count is null || module is not null, "count", "count needs a module. Add one, or use peak_kw.");
        pv.Check(count is null || peakKw is null, "count", "count and peak_kw both give the size. Keep one.");
        var read = new PvArray
        {
            PeakKw = peakKw
                ?? (count * module?.Sheet.PmaxW / 1000)
                ?? (module is null ? pv.Missing("peak_kw", 7, "7") : pv.Missing("count", 7, "16")),
            Module = module,
        };
        var mostKw = MostKw * pv.SizeFactor;
        pv.Check(read.PeakKw <= mostKw, "count", $"these modules give over {mostKw} kW. Check count.");
        var perK = pv.Share("temperature_coefficient_per_k", -0.01, 0);
        pv.Check(
            module is null || perK is null,
            "temperature_coefficient_per_k",
            "a module has its own coefficients. Use module.pmax_pct_k in its place."
        );
        return read with
        {
            TiltDeg = pv.Number("tilt_deg", 0, 90) ?? read.TiltDeg,
            AzimuthDeg = pv.Number("azimuth_deg", 0, 360, "It runs clockwise from north, so south is 180.")
                ?? read.AzimuthDeg,
            Losses = pv.Share("losses") ?? read.Losses,
            TemperatureCoefficientPerK = perK ?? read.TemperatureCoefficientPerK,
            InverterEfficiency = pv.Share("inverter_efficiency", 0.5) ?? read.InverterEfficiency,
            InverterKw = pv.Size("inverter_kw", 0, 500, InWatts),
        };
    }

    private static PvModule Module(Section module)
    {
        // These stand in for what is missing, until that is reported.
        var example = new DataSheet(14.37, 51.47, 13.62, 42.59, 144);
        var sheet = new DataSheet(
            module.Required("isc_a", 0.1, 30, example.IscA),
            module.Required("voc_v", 1, 300, example.VocV),
            module.Required("imp_a", 0.1, 30, example.ImpA),
            module.Required("vmp_v", 1, 300, example.VmpV),
            module.Whole("cells", 1, 1000) ?? module.Missing("cells", example.Cells, $"{example.Cells}")
        )
        {
            IscPerK = module.Number("isc_pct_k", -0.2, 0.6, InPercent) / 100 ?? example.IscPerK,
            VocPerK = module.Number("voc_pct_k", -0.9, -0.15, InPercent) / 100 ?? example.VocPerK,
            PmaxPerK = module.Number("pmax_pct_k", -0.9, -0.1, InPercent) / 100,
            NoctC = module.Number("noct_c", 30, 75) ?? example.NoctC,
        };
        module.Check(sheet.ImpA < sheet.IscA, "imp_a", "imp_a is not below isc_a. Are the two swapped?");
        module.Check(sheet.VmpV < sheet.VocV, "vmp_v", "vmp_v is not below voc_v. Are the two swapped?");
        module.Check(
            sheet.VocV / sheet.Cells <= MostCellV,
            "cells",
            $"each cell would give {sheet.VocV / sheet.Cells:0.0} V, where silicon gives 0.7. Check cells and voc_v."
        );
        var fitted = PvModule.Fit(sheet);
        module.Check(
            fitted is not null,
            "imp_a",
            "no module has these currents and voltages. Take all four from the same column of the data sheet, for STC."
        );
        return fitted ?? PvModule.Fit(example)!;
    }
}
