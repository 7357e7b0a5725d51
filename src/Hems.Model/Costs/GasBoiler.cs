namespace Hems.Model.Costs;

/// <summary>The boiler that a quote sets beside the heat pump. A kWh of gas is one of gross calorific value, as billed.</summary>
internal sealed record GasBoiler
{
    public double UsualGasPricePerKwh { get; init; } = 0.11;

    public double UsualGasFixedPerMonth { get; init; } = 12;

    /// <summary>Null if the site file gives none.</summary>
    public double? GasPricePerKwh { get; init; }

    /// <summary>Null if the site file gives none.</summary>
    public double? GasFixedPerMonth { get; init; }

    /// <summary>Heat over gas, through a year.</summary>
    public double Efficiency { get; init; } = 0.9;

    /// <summary>Burning a mole of methane gives 890 kJ and 44 g, which is 178 g per kWh.</summary>
    public double Co2GPerKwh { get; init; } = 180;

    /// <summary>With fitting and its own tank. Null if the site file gives none, and 0 for a boiler that stays.</summary>
    public double? Price { get; init; }

    public double LifetimeYears { get; init; } = 20;

    public double Bill(double heatKwh, double years) =>
        (heatKwh / Efficiency * (GasPricePerKwh ?? UsualGasPricePerKwh))
        + (12 * years * (GasFixedPerMonth ?? UsualGasFixedPerMonth));

    public double Co2Kg(double heatKwh) => heatKwh / Efficiency * Co2GPerKwh / 1000;
}
