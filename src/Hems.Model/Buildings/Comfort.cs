using Hems.Model.Costs;

namespace Hems.Model.Buildings;

/// <summary>The band that residents accept, and the price of leaving it, per kelvin squared and hour.</summary>
public sealed record Comfort
{
    public const double LowestSetpointC = 5;
    public const double HighestSetpointC = 30;

    public double SetpointC { get; init; } = 21;

    /// <summary>With <see cref="MaxSetpointC"/>, the range in which residents may choose.</summary>
    public double MinSetpointC { get; init; } = LowestSetpointC;

    public double MaxSetpointC { get; init; } = HighestSetpointC;

    public double AwayC { get; init; } = 16;

    public double BelowK { get; init; }

    public double AboveK { get; init; } = 2;

    /// <summary>How much higher the band ends in the cooling season.</summary>
    public double SummerExtraK { get; init; }

    public double ColdCost { get; init; } = 1;

    public double WarmCost { get; init; } = 0.1;

    public double LowC => SetpointC - BelowK;

    public double HighC => SetpointC + AboveK;

    /// <summary>Where cold costs little, plans dip below the band on purpose. The guards allow this much more for it.</summary>
    internal double DipK => Math.Clamp(0.1 * ((1 / Math.Sqrt(ColdCost / PerEur)) - 1), 0, 0.3);

    /// <summary>Of the currency that the costs are in.</summary>
    private double PerEur { get; init; } = 1;

    public double Allowed(double setpointC) => Math.Clamp(setpointC, MinSetpointC, MaxSetpointC);

    internal Comfort In(Money money) =>
        this with
        {
            ColdCost = money.FromEuros(ColdCost / PerEur),
            WarmCost = money.FromEuros(WarmCost / PerEur),
            PerEur = money.PerEur,
        };
}
