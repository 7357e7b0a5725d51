using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Simulation.Plants;

/// <summary>A simulated home. A controller may see its readings and nothing else.</summary>
public interface IPlant
{
    /// <summary>The time that one command holds.</summary>
    Duration Cycle { get; }

    Readings Read();

    PlantCycle Advance(Command command);
}

/// <summary>The truth about one cycle. Powers are means over it; temperatures and charge are at its end.</summary>
public readonly record struct PlantCycle
{
    public double RoomC { get; init; }

    public double SlabC { get; init; }

    public double? TankC { get; init; }

    public double HeatKw { get; init; }

    public double HotWaterKw { get; init; }

    public double HeatPumpKw { get; init; }

    public bool CompressorRunning { get; init; }

    public double DrawKw { get; init; }

    /// <summary>Heat that the taps asked for and did not get.</summary>
    public double ShortfallKw { get; init; }

    public double HouseholdKw { get; init; }

    public InverterCycle Inverter { get; init; }

    public double GridKw => HouseholdKw + HeatPumpKw + Inverter.BatteryKw - Inverter.PvKw;

    /// <summary>At the main meter, which does not see a heat pump that has its own.</summary>
    public double MeterKw(Site site) => site.Tariff.HeatPump is null ? GridKw : GridKw - HeatPumpKw;
}

/// <param name="PvKw">After curtailment.</param>
/// <param name="BatteryKw">With the standby draw.</param>
public readonly record struct InverterCycle(double PvKw, double CurtailedKw, double BatteryKw, double? Soc);
