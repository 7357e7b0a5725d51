using Hems.Model.Heating;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>A unit that has its rated share of the Carnot limit at any temperature and load.</summary>
internal sealed class CarnotCompressor(HeatPump pump) : ICompressor
{
    public const double StandbyKw = 0.015;

    private const double CapacityPerK = 0.025;

    private readonly double carnotShare =
        pump.Rated.Cop * Math.Max(15, pump.Rated.FlowC - pump.Rated.SourceC) / (pump.Rated.FlowC + 273.15);

    public bool IncludesDefrosting => false;

    public double IdleKw(bool heatingSeason) => StandbyKw;

    public double LeastElectricKw(double outdoorC, double flowC) =>
        pump.MinHeatKw / Cop(pump.SourceC(outdoorC), flowC);

    public OperatingPoint Heat(Demand demand, double outdoorC, double sinkC, double flowKPerKw)
    {
        var sourceC = pump.SourceC(outdoorC);
        var capacityKw = pump.MaxHeatKw * Math.Clamp(1 + (CapacityPerK * (sourceC - pump.Rated.SourceC)), 0.5, 1.2);
        var leastKw = Math.Min(capacityKw, pump.MinHeatKw);
        var heatKw = Math.Clamp(demand.HeatKw, leastKw, capacityKw);
        for (var i = 0; i < 5 && demand.ElectricKw is { } allowedKw; i++)
        {
            heatKw = Math.Clamp(allowedKw * Cop(sourceC, sinkC + (heatKw * flowKPerKw)), leastKw, capacityKw);
        }

        heatKw = Math.Max(heatKw, Math.Min(demand.InsistsOnKw, capacityKw));
        for (var i = 0; i < 5 && demand.LimitKw is { } limitKw; i++)
        {
            heatKw = Math.Clamp((limitKw - StandbyKw) * Cop(sourceC, sinkC + (heatKw * flowKPerKw)), leastKw, heatKw);
        }

        var electricKw = StandbyKw + (heatKw / Cop(sourceC, sinkC + (heatKw * flowKPerKw)));
        return new OperatingPoint(heatKw, electricKw, capacityKw);
    }

    private double Cop(double sourceC, double flowC) =>
        pump.ConstantCop ?? Math.Max(1, carnotShare * (flowC + 273.15) / Math.Max(15, flowC - sourceC));
}
