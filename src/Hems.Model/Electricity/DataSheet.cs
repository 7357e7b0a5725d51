namespace Hems.Model.Electricity;

/// <summary>A PV module's figures at 1000 W/m² and 25 °C. Temperature coefficients are shares of them.</summary>
/// <param name="Cells">All of them, also where halves lie in parallel.</param>
public sealed record DataSheet(double IscA, double VocV, double ImpA, double VmpV, int Cells)
{
    /// <summary>No cell that is built into modules gives less.</summary>
    private const double LeastCellV = 0.5;

    public double IscPerK { get; init; } = 0.0005;

    public double VocPerK { get; init; } = -0.003;

    /// <summary>Null leaves it to the other two.</summary>
    public double? PmaxPerK { get; init; }

    /// <summary>The cells' temperature at 800 W/m² in air of 20 °C.</summary>
    public double NoctC { get; init; } = 45;

    public double PmaxW => ImpA * VmpV;

    /// <summary>The voltage tells whether the cells form several strings.</summary>
    public double CellsInSeries => Cells / Math.Ceiling(LeastCellV * Cells / VocV);
}
