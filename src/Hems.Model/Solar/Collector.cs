namespace Hems.Model.Solar;

/// <summary>Solar thermal collectors, with the efficiency curve of their ISO 9806 test.</summary>
public sealed record Collector
{
    /// <summary>How far the collector's mean lies above the water that it heats.</summary>
    public const double ApproachK = 5;

    private const double CoverGlassB0 = 0.1;

    public required double AreaM2 { get; init; }

    public double TiltDeg { get; init; } = 45;

    public double AzimuthDeg { get; init; } = 180;

    public double Eta0 { get; init; } = 0.78;

    public double A1WM2K { get; init; } = 3.6;

    public double A2WM2K2 { get; init; } = 0.014;

    /// <summary>The light that counts, after the cover's reflection at flat angles.</summary>
    public double LightWM2(Sky sky)
    {
        var plane = sky.On(TiltDeg, AzimuthDeg);
        return plane.BeamThroughGlassWM2(CoverGlassB0) + ((1 - CoverGlassB0) * plane.DiffuseWM2);
    }

    /// <summary>Never negative, since the pump then stands still.</summary>
    public double GainKw(double lightWM2, double storeC, double outdoorC)
    {
        var excessK = Math.Max(0, storeC + ApproachK - outdoorC);
        return AreaM2 * Math.Max(0, (Eta0 * lightWM2) - (A1WM2K * excessK) - (A2WM2K2 * excessK * excessK)) / 1000;
    }
}
