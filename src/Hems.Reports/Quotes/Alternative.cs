using Hems.Simulation.Results;

namespace Hems.Reports.Quotes;

/// <summary>One way to supply the home. Its bill and its emissions are those of the whole period.</summary>
/// <param name="Appraisal">Of its simulation. For a home with a boiler, that holds only the electricity.</param>
internal sealed record Alternative(string Name, string Meaning, Appraisal Appraisal)
{
    /// <summary>As it stands after "than", such as "with a gas boiler".</summary>
    public required string Phrase { get; init; }

    public double Bill { get; init; } = Appraisal.Indicators.Bill;

    public double Co2Kg { get; init; } = Appraisal.Indicators.Co2Kg;

    public double Investment { get; init; } = Appraisal.Investment;

    public double Annuity { get; init; } = Appraisal.Annuity;

    public Indicators Indicators => Appraisal.Indicators;
}
