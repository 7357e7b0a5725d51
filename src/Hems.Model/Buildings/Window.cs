namespace Hems.Model.Buildings;

public sealed record Window
{
    public required double AreaM2 { get; init; }

    public required double AzimuthDeg { get; init; }

    public double TiltDeg { get; init; } = 90;

    public double GDirect { get; init; } = 0.45;

    public double GDiffuse { get; init; } = 0.35;

    /// <summary>The share of the sun that gets past frames, trees and neighbours.</summary>
    public double Unshaded { get; init; } = 1;
}
