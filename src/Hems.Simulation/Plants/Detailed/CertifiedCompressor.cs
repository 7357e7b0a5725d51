using Hems.Model.Heating;
using Hems.Simulation.Plants.Units;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>A real unit, with all its powers scaled so that it gives the site's heat output at its rated point.</summary>
internal sealed class CertifiedCompressor(CertifiedUnit unit, HeatPump pump) : ICompressor
{
    /// <summary>Output and flow depend on each other only weakly, so a few rounds settle both.</summary>
    private const int Rounds = 3;

    private const int Halvings = 14;

    private readonly double scale = pump.MaxHeatKw / unit.RatedKw;

    public bool IncludesDefrosting => true;

    public double IdleKw(bool heatingSeason) =>
        scale * (unit.CrankcaseKw + (heatingSeason ? unit.ThermostatOffKw : unit.StandbyKw));

    public double LeastElectricKw(double outdoorC, double flowC)
    {
        var sourceC = SourceC(outdoorC);
        return ElectricKw(sourceC, flowC, scale * unit.LeastKw(sourceC, flowC));
    }

    public CompressorOutput Heat(Demand demand, double outdoorC, double sinkC, double flowKPerKw)
    {
        var sourceC = SourceC(outdoorC);
        var capacityKw = pump.MaxHeatKw;
        var leastKw = pump.MaxHeatKw;
        for (var i = 0; i < Rounds; i++)
        {
            capacityKw = scale * unit.MostKw(sourceC, sinkC + (capacityKw * flowKPerKw));
            leastKw = Math.Min(capacityKw, scale * unit.LeastKw(sourceC, sinkC + (leastKw * flowKPerKw)));
        }

        double DrawKw(double kw) => ElectricKw(sourceC, sinkC + (kw * flowKPerKw), kw);

        // Never less than the least output, even where that draws more.
        double MostWithin(double electricKw, double mostKw)
        {
            if (DrawKw(mostKw) <= electricKw)
            {
                return mostKw;
            }

            var withinKw = leastKw;
            for (var i = 0; i < Halvings; i++)
            {
                var middleKw = (withinKw + mostKw) / 2;
                if (DrawKw(middleKw) <= electricKw)
                {
                    withinKw = middleKw;
                }
                else
                {
                    mostKw = middleKw;
                }
            }

            return withinKw;
        }

        var heatKw = demand.ElectricKw is { } askedKw ? MostWithin(askedKw, capacityKw) : demand.HeatKw;
        heatKw = Math.Clamp(Math.Max(heatKw, demand.InsistsOnKw), leastKw, capacityKw);
        if (demand.LimitKw is { } limitKw)
        {
            heatKw = MostWithin(limitKw, heatKw);
        }

        return new CompressorOutput(heatKw, DrawKw(heatKw), capacityKw);
    }

    private double SourceC(double outdoorC) => unit.Source == HeatSource.Air ? outdoorC : pump.GroundC;

    private double ElectricKw(double sourceC, double flowC, double heatKw) =>
        heatKw / unit.Cop(sourceC, flowC, heatKw / scale);
}
