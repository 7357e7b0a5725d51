namespace Hems.Model.Costs;

/// <summary>The prices of buying and of going without. docs/sizing.md gives each default's source.</summary>
public sealed record Economics
{
    public double Interest { get; init; } = 0.01;

    /// <summary>The share of the investment that is spent on it each year.</summary>
    public double Upkeep { get; init; } = 0.01;

    /// <summary>For hot water, or a car's charge, that was wanted and not there.</summary>
    public double ShortfallPerKwh { get; init; } = 1;

    public double UnservedPerKwh { get; init; } = 5;

    /// <summary>Null counts warmth above the band only where the site can cool.</summary>
    public bool? CountOverheating { get; init; }

    /// <summary>Per kW of peak power.</summary>
    public PartCost Pv { get; init; } = new(700, 30, 1360);

    /// <summary>Per kWh.</summary>
    public PartCost Battery { get; init; } = new(453, 15, 280);

    /// <summary>Per kW of heat.</summary>
    public PartCost HeatPump { get; init; } = new(115, 20, 0);

    /// <summary>Per litre, for the hot-water tank and the buffer.</summary>
    public PartCost Tank { get; init; } = new(4.954, 30, 0.75);

    /// <summary>Per litre. The study's 1649.81 V^-0.464 for each of V m³ comes to this.</summary>
    public PartCost ColdStore { get; init; } = new(40.69, 30, 0.75) { Exponent = 0.536 };

    /// <summary>Per m².</summary>
    public PartCost Collector { get; init; } = new(158.4, 30, 0);

    internal GasBoiler GasBoiler { get; init; } = new();

    /// <summary>The defaults in a currency.</summary>
    internal static Economics Usual(Money money)
    {
        var usual = new Economics();
        PartCost Part(PartCost cost) => cost with { PricePerUnit = money.FromEuros(cost.PricePerUnit) };
        return new Economics
        {
            ShortfallPerKwh = money.FromEuros(usual.ShortfallPerKwh),
            UnservedPerKwh = money.FromEuros(usual.UnservedPerKwh),
            Pv = Part(usual.Pv),
            Battery = Part(usual.Battery),
            HeatPump = Part(usual.HeatPump),
            Tank = Part(usual.Tank),
            ColdStore = Part(usual.ColdStore),
            Collector = Part(usual.Collector),
            GasBoiler = new()
            {
                UsualGasPricePerKwh = money.FromEuros(usual.GasBoiler.UsualGasPricePerKwh),
                UsualGasFixedPerMonth = money.FromEuros(usual.GasBoiler.UsualGasFixedPerMonth),
            },
        };
    }

    /// <summary>The equal yearly payments that repay an investment with interest, and its upkeep.</summary>
    public double Annuity(double investment, double years)
    {
        var growth = Math.Pow(1 + Interest, years);
        var repaid = growth > 1 ? Interest * growth / (growth - 1) : 1 / years;
        return investment * (repaid + Upkeep);
    }
}
