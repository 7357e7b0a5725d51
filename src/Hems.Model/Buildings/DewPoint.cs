namespace Hems.Model.Buildings;

public static class DewPoint
{
    /// <summary>Cooking, showers and breath keep the dew point indoors about this far above that outdoors.</summary>
    public const double IndoorExcessK = 1;

    // Magnus's formula over water, with Sonntag's coefficients (1990).
    private const double Slope = 17.62;
    private const double OffsetC = 243.12;

    public static double Of(double airC, double humidityPct)
    {
        var gamma = Math.Log(Math.Clamp(humidityPct, 1, 100) / 100) + (Slope * airC / (OffsetC + airC));
        return OffsetC * gamma / (Slope - gamma);
    }

    public static double HumidityPct(double airC, double dewPointC) =>
        Math.Min(100, 100 * Math.Exp((Slope * dewPointC / (OffsetC + dewPointC)) - (Slope * airC / (OffsetC + airC))));
}
