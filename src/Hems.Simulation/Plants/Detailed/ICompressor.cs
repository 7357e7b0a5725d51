namespace Hems.Simulation.Plants.Detailed;

/// <param name="CapacityKw">The most heat that it could give instead.</param>
internal readonly record struct CompressorOutput(double HeatKw, double ElectricKw, double CapacityKw);

/// <summary>What a heat pump gives and draws while it heats steadily, and while it rests.</summary>
internal interface ICompressor
{
    /// <summary>Its operating points are means over frosting and defrosting.</summary>
    bool IncludesDefrosting { get; }

    /// <param name="heatingSeason">It waits for the rooms to ask for heat again.</param>
    double IdleKw(bool heatingSeason);

    double LeastElectricKw(double outdoorC, double flowC);

    /// <param name="sinkC">The flow temperature at no heat.</param>
    /// <param name="flowKPerKw">Its rise for each kW.</param>
    CompressorOutput Heat(Demand demand, double outdoorC, double sinkC, double flowKPerKw);
}
