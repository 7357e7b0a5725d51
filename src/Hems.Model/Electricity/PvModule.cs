namespace Hems.Model.Electricity;

/// <summary>
/// The one-diode model, I = I_light - I_dark·exp((V + I·R_series) / a) - (V + I·R_series) / R_shunt, through the three
/// points of a data sheet.
/// </summary>
public sealed record PvModule
{
    private const double RatedC = 25;
    private const double RatedK = 298.15;
    private const double ThermalV = 8.617333e-5 * RatedK;

    /// <summary>Usual for silicon. A sheet's four figures cannot settle a fifth parameter.</summary>
    private const double UsualIdeality = 1.1;
    private const double LeastIdeality = 0.2;
    private const double IdealityStep = 0.02;

    /// <summary>Where the sheet's coefficient of power is met.</summary>
    private const double WarmK = 30;

    private PvModule(DataSheet sheet, double ideality, double seriesOhm)
    {
        (Sheet, Ideality, SeriesOhm) = (sheet, ideality, seriesOhm);

        // With open circuit taken off, the equations of short circuit and peak are linear in the diode's current at
        // open circuit and in the shunt.
        var (shortV, peakV) = (sheet.VocV - (sheet.IscA * seriesOhm), sheet.VocV - PeakDiodeV);
        var (shortShare, peakShare) = (1 - Math.Exp(-shortV / SlopeV), 1 - Math.Exp(-peakV / SlopeV));
        var determinant = (shortShare * peakV) - (peakShare * shortV);
        OpenDiodeA = ((sheet.IscA * peakV) - (sheet.ImpA * shortV)) / determinant;
        ShuntS = ((shortShare * sheet.ImpA) - (peakShare * sheet.IscA)) / determinant;
    }

    public DataSheet Sheet { get; }

    public double Ideality { get; }

    public double SeriesOhm { get; }

    /// <summary>The inverse of the shunt resistance in full light.</summary>
    public double ShuntS { get; }

    private double OpenDiodeA { get; }

    private double SeriesOhmPerK { get; init; }

    private double SlopeV => Ideality * Sheet.CellsInSeries * ThermalV;

    private double PeakDiodeV => Sheet.VmpV + (Sheet.ImpA * SeriesOhm);

    /// <summary>Positive if the curve's power already falls at the sheet's peak.</summary>
    private double PastPeak
    {
        get
        {
            var siemens = (OpenDiodeA / SlopeV * Math.Exp((PeakDiodeV - Sheet.VocV) / SlopeV)) + ShuntS;
            return (siemens / (1 + (SeriesOhm * siemens))) - (Sheet.ImpA / Sheet.VmpV);
        }
    }

    /// <summary>A curve with a sharper knee than the usual ideality allows gets a lower one.</summary>
    /// <returns>Null if no diode passes through the sheet's points.</returns>
    public static PvModule? Fit(DataSheet sheet)
    {
        var mostOhm = 0.99 * (sheet.VocV - sheet.VmpV) / sheet.ImpA;
        for (var ideality = UsualIdeality; mostOhm > 0 && ideality >= LeastIdeality; ideality -= IdealityStep)
        {
            PvModule With(double ohm) => new(sheet, ideality, ohm);
            var module = With(Root(ohm => With(ohm).PastPeak, 0, mostOhm));
            if (module is { ShuntS: >= 0, OpenDiodeA: > 0 } && Math.Abs(module.PastPeak) * sheet.VmpV < 1e-6)
            {
                return sheet.PmaxPerK is { } perK ? module.Meeting(perK, mostOhm) : module;
            }
        }

        return null;
    }

    /// <summary>The maximum power point.</summary>
    /// <param name="suns">The light that reaches the cells, over 1000 W/m².</param>
    public (double PowerW, double VoltageV) Peak(double suns, double cellC)
    {
        var warmerK = cellC - RatedC;
        var slopeV = SlopeV * (1 + (warmerK / RatedK));
        var seriesOhm = Math.Max(0, SeriesOhm + (SeriesOhmPerK * warmerK));
        var fullA = (OpenDiodeA + (ShuntS * Sheet.VocV)) * (1 + (Sheet.IscPerK * warmerK));

        // The dark current is the one that gives the sheet's open-circuit voltage at this temperature.
        var openV = Sheet.VocV * (1 + (Sheet.VocPerK * warmerK));
        var openA = Math.Max(1e-3 * fullA, fullA - (ShuntS * openV));
        var (lightA, shuntS) = (suns * fullA, suns * ShuntS);
        var (lowV, highV) = (0.0, openV + (slopeV * Math.Log(lightA / openA)));
        if (!(highV > 0))
        {
            return (0, 0);
        }

        // Newton's method on the slope of the power over the diode's voltage, kept inside a bracket.
        var diodeV = highV - (slopeV * Math.Log(1 + (highV / slopeV)));
        for (var round = 0; ; round++)
        {
            var diodeA = openA * Math.Exp((diodeV - openV) / slopeV);
            var (currentA, siemens) = (lightA - diodeA - (shuntS * diodeV), (diodeA / slopeV) + shuntS);
            var rise = (currentA * (1 + (2 * seriesOhm * siemens))) - (diodeV * siemens);
            if (Math.Abs(rise) < 1e-7 * lightA || round == 60)
            {
                var voltageV = diodeV - (currentA * seriesOhm);
                return (Math.Max(0, voltageV * currentA), voltageV);
            }

            var bend =
                (diodeA / (slopeV * slopeV) * ((2 * seriesOhm * currentA) - diodeV))
                - (2 * siemens * (1 + (seriesOhm * siemens)));
            (lowV, highV) = rise > 0 ? (diodeV, highV) : (lowV, diodeV);
            var nextV = diodeV - (rise / bend);
            diodeV = nextV > lowV && nextV < highV ? nextV : (lowV + highV) / 2;
        }
    }

    /// <summary>Of a rising function, or the end that is nearest to one.</summary>
    private static double Root(Func<double, double> function, double low, double high)
    {
        for (var round = 0; round < 50; round++)
        {
            var middle = (low + high) / 2;
            (low, high) = function(middle) < 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private PvModule Meeting(double pmaxPerK, double mostOhm)
    {
        PvModule With(double ohm) => this with { SeriesOhmPerK = (ohm - SeriesOhm) / WarmK };
        var warmW = Sheet.PmaxW * (1 + (pmaxPerK * WarmK));
        return With(Root(ohm => warmW - With(ohm).Peak(1, RatedC + WarmK).PowerW, 0, 2 * mostOhm));
    }
}
