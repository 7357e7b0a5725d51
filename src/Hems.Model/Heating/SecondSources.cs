namespace Hems.Model.Heating;

/// <summary>An electric rod in the hot-water tank.</summary>
/// <param name="Modulates">It takes any power up to its own, and is not just on or off.</param>
public sealed record ImmersionHeater(double PowerKw, bool Modulates = false);

/// <summary>Electricity turned straight into heat for the heating circuit.</summary>
public sealed record DirectHeat(double PowerKw);

/// <summary>Bought heat for the heating circuit.</summary>
public sealed record DistrictHeat(double PowerKw, double PricePerKwh)
{
    public double Co2GPerKwh { get; init; } = 180;
}
