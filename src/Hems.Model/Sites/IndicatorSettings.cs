namespace Hems.Model.Sites;

/// <summary>The weights of the six matching indices in their mean.</summary>
public sealed record MatchingWeights(
    double OefElectricity = 1,
    double OemElectricity = 1,
    double OefHeat = 1,
    double OemHeat = 1,
    double OefCold = 1,
    double OemCold = 1
);

/// <summary>Choices in judging a simulation. They steer nothing.</summary>
public sealed record IndicatorSettings
{
    public double OverheatingC { get; init; } = 26;

    public MatchingWeights Weights { get; init; } = new();
}
