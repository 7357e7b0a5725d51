using Hems.Model.Heating;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>
/// A unit that has its rated share of the Carnot limit at any temperature and load, beside the site's fixed draw.
/// </summary>
internal sealed class CarnotCompressor(HeatPump pump) : ICompressor
{
    public const double StandbyKw = 0.015;

    private const double CapacityPerK = 0.025;

    private readonly double carnotShare =
        pump.Rated.Cop
        / Math.Max(0.1, 1 - (pump.RunningKw * pump.Rated.Cop / pump.MaxHeatKw))
        * Math.Max(15, pump.Rated.FlowC - pump.Rated.SourceC)
        / (pump.Rated.FlowC + 273.15);

    public bool IncludesDefrosting => false;

    public double IdleKw(bool heatingSeason) => pump.StandbyKw > 0 ? pump.StandbyKw : StandbyKw;

    public double LeastElectricKw(double outdoorC, double flowC) =>
        pump.RunningKw + (pump.MinHeatKw / Cop(pump.SourceC(outdoorC), flowC));

    public CompressorOutput Heat(Demand demand, double outdoorC, double sinkC, double flowKPerKw)
    {
        var sourceC = pump.SourceC(outdoorC);
        var perK = pump.Capacity?.PerK ?? CapacityPerK;
        var fixedKw = Math.Max(StandbyKw, pump.RunningKw);
        var capacityKw = pump.MaxHeatKw * Math.Clamp(1 + (perK * (sourceC - pump.Rated.SourceC)), 0.5, 1.2);
        var leastKw = Math.Min(capacityKw, pump.MinHeatKw);
        var heatKw = Math.Clamp(demand.HeatKw, leastKw, capacityKw);
        for (var i = 0; i < 5 && demand.ElectricKw is { } allowedKw; i++)
        {
            heatKw = Math.Clamp(
                (allowedKw - pump.RunningKw) * Cop(sourceC, sinkC + (heatKw * flowKPerKw)),
                leastKw,
                capacityKw
            );
        }

        heatKw = Math.Max(heatKw, Math.Min(demand.InsistsOnKw, capacityKw));
        for (var i = 0; i < 5 && demand.LimitKw is { } limitKw; i++)
        {
            heatKw = Math.Clamp((limitKw - fixedKw) * Cop(sourceC, sinkC + (heatKw * flowKPerKw)), leastKw, heatKw);
        }

        var electricKw = fixedKw + (heatKw / Cop(sourceC, sinkC + (heatKw * flowKPerKw)));
        return new CompressorOutput(heatKw, electricKw, capacityKw);
    }

    private double Cop(double sourceC, double flowC) =>
        pump.ConstantCop ?? Math.Max(1, carnotShare * (flowC + 273.15) / Math.Max(15, flowC - sourceC));
}
