namespace Hems.Model.Electricity;

public sealed record PvArray
{
    public required double PeakKw { get; init; }

    /// <summary>With one, the one-diode model takes the place of <see cref="TemperatureCoefficientPerK"/>.</summary>
    public PvModule? Module { get; init; }

    public double TiltDeg { get; init; } = 30;

    public double AzimuthDeg { get; init; } = 180;

    /// <summary>Soiling, mismatch and wiring, without the inverter.</summary>
    public double Losses { get; init; } = 0.14;

    public double TemperatureCoefficientPerK { get; init; } = -0.004;

    public double InverterEfficiency { get; init; } = 0.96;

    /// <summary>The inverter's AC cap; null means <see cref="PeakKw"/>.</summary>
    public double? InverterKw { get; init; }
}
