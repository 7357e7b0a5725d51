namespace Hems.Forecast.Files;

/// <summary>A column of the canonical CSV, with the values that are plausible for it.</summary>
internal sealed record Quantity(string Name, double Least, double Most, string Hint)
{
    public static Quantity Temperature { get; } = new("temp_c", -70, 60, "Is it in kelvin or Fahrenheit?");

    public static Quantity Ghi { get; } = new("ghi_w_m2", -50, 1600, "Is it in W/m²?");

    public static Quantity Dhi { get; } = Ghi with { Name = "dhi_w_m2" };

    public static Quantity Wind { get; } = new("wind_m_s", 0, 75, "Is it in km/h?");

    public static Quantity Cloud { get; } = new("cloud_pct", 0, 100, "Is it in percent?");

    public static Quantity Price { get; } = new("price_eur_mwh", -10_000, 100_000, "Is it per MWh?");

    public static Quantity Load { get; } = new("load_kw", 0, 300, "Is it in W?");

    public static Quantity HotWater { get; } = new("hot_water_kw", 0, 500, "Is it in W?");

    public bool Allows(double value) => value >= Least && value <= Most;
}
