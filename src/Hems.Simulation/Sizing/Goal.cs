using Hems.Simulation.Results;

namespace Hems.Simulation.Sizing;

public enum Aim
{
    AnnualCost,
    Weighted,
}

/// <summary>What a design is judged by. The weights are those of Nytsch-Geusen's sum, and the defaults his.</summary>
public sealed record Goal(Aim Aim, double PerWarmKh = 1, double PerInvestment = 1, double PerStart = 2)
{
    public double Score(Appraisal appraisal) =>
        Aim == Aim.AnnualCost
            ? appraisal.AnnualCost
            : (PerWarmKh * appraisal.Indicators.WarmKh)
                + (PerInvestment * appraisal.Investment)
                + (PerStart * appraisal.Indicators.CompressorStarts);
}
