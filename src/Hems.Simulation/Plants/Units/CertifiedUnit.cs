using Hems.Model.Heating;

namespace Hems.Simulation.Plants.Units;

/// <summary>
/// A real heat pump in its own size, fitted to its certificate. As there, its figures are means that include defrosting
/// and the unit's own electronics.
/// </summary>
internal sealed record CertifiedUnit
{
    private const double HottestTestedFlowC = 55;

    /// <summary>The COP's fall beyond the tested flows, as in the Viessmann table from 55 to 65 °C at 7 °C.</summary>
    private const double CopLossPerK = 0.018;

    /// <summary>No certificate shows the least output in a frost, so it is not taken to fall any further there.</summary>
    private const double ColdestLeastC = 0;

    public required string Name { get; init; }

    public HeatSource Source { get; init; }

    /// <summary>The headline of its data sheet.</summary>
    public required RatedPoint Rated { get; init; }

    public required Surface MostHeatKw { get; init; }

    /// <summary>Null for a unit that is either on or off.</summary>
    public Surface? LeastHeatKw { get; init; }

    /// <summary>At half of its full output, or when it is on.</summary>
    public required Surface MiddleCop { get; init; }

    /// <summary>The terms of the COP's logarithm in the share of the full output, less a half.</summary>
    public (double Linear, double Squared) CopByLoad { get; init; }

    /// <summary>Between runs in the heating season. This draw is what EN 14825's degradation coefficient measures.</summary>
    public required double ThermostatOffKw { get; init; }

    public required double StandbyKw { get; init; }

    /// <summary>It comes on top of either of those.</summary>
    public double CrankcaseKw { get; init; }

    /// <summary>Its full output at the temperatures of the rated point.</summary>
    public double RatedKw => MostKw(Rated.SourceC, Rated.FlowC);

    public double MostKw(double sourceC, double flowC) => MostHeatKw.At(sourceC, flowC);

    public double LeastKw(double sourceC, double flowC)
    {
        var mostKw = MostKw(sourceC, flowC);
        return Math.Min(mostKw, LeastHeatKw?.At(Math.Max(sourceC, ColdestLeastC), flowC) ?? mostKw);
    }

    public double Cop(double sourceC, double flowC, double heatKw)
    {
        var load = Math.Min(1, heatKw / MostKw(sourceC, flowC)) - 0.5;
        var byLoad = (CopByLoad.Linear * load) + (CopByLoad.Squared * load * load);
        var testedC = Math.Min(flowC, HottestTestedFlowC);
        return Math.Max(1, MiddleCop.At(sourceC, testedC) * Math.Exp(byLoad - (CopLossPerK * (flowC - testedC))));
    }

    /// <summary>The site's heat pump with what an installer would copy from this unit's data sheet.</summary>
    public HeatPump Describe(HeatPump pump) =>
        pump with
        {
            Source = Source,
            Rated = Rated,
            MinLoad = Math.Round(LeastKw(Rated.SourceC, Rated.FlowC) / RatedKw, 2),
            ConstantCop = null,
            ExtraLiftK = 0,
            RunningKw = 0,
            RunningIsGiven = false,
            StandbyKw = 0,
            FrostShare = 0,
            Capacity = null,
        };
}
