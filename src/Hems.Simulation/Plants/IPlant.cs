using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using Hems.Simulation.Loads;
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
    /// <summary>In the order of the site's zones.</summary>
    public IReadOnlyList<ZoneCycle> Zones { get; init; }

    /// <summary>The first zone's.</summary>
    public double RoomC { get; init; }

    public double SlabC { get; init; }

    public double? TankC { get; init; }

    public double? BufferC { get; init; }

    public double? ColdStoreC { get; init; }

    /// <summary>It is the cooling season.</summary>
    public bool Cools { get; init; }

    /// <summary>In the rooms. Null where the weather does not tell it.</summary>
    public double? DewPointC { get; init; }

    /// <summary>How far the cooling water or a cooled slab is below the dew point.</summary>
    public double BelowDewPointK { get; init; }

    /// <summary>Negative while cooling or defrosting.</summary>
    public double HeatKw { get; init; }

    public SecondHeat Second { get; init; }

    public double HotWaterKw { get; init; }

    /// <summary>All electricity for heat and cold.</summary>
    public double HeatPumpKw { get; init; }

    /// <summary>The part of that which is for hot water.</summary>
    public double HotWaterElectricKw { get; init; }

    /// <summary>The part of it which is for cooling.</summary>
    public double CoolingElectricKw { get; init; }

    public bool CompressorRunning { get; init; }

    public double DrawKw { get; init; }

    /// <summary>Heat that the taps asked for and did not get.</summary>
    public double ShortfallKw { get; init; }

    /// <summary>As far as it was served.</summary>
    public double HouseholdKw { get; init; }

    public double UnservedKw { get; init; }

    public InverterCycle Inverter { get; init; }

    internal LoadsCycle Loads { get; init; }

    public double GridKw => HouseholdKw + HeatPumpKw + Loads.Kw + Inverter.BatteryKw - Inverter.PvKw;

    /// <summary>At the main meter, which does not see a heat pump that has its own.</summary>
    public double MeterKw(Site site) => site.Tariff.HeatPump is null ? GridKw : GridKw - HeatPumpKw;
}

/// <param name="HeatKw">What the zone got. Cooling is negative.</param>
public readonly record struct ZoneCycle(double RoomC, double SlabC, double HeatKw);

/// <param name="PvKw">After curtailment.</param>
/// <param name="BatteryKw">With the standby draw.</param>
public readonly record struct InverterCycle(double PvKw, double CurtailedKw, double BatteryKw, double? Soc)
{
    /// <summary>Load that an island could not supply.</summary>
    public double UnservedKw { get; init; }

    /// <summary>By the batteries' keys, where there are several.</summary>
    internal AssetValues<double> BatteriesKw { get; init; }

    internal AssetValues<double> Socs { get; init; }

    /// <summary>What all batteries hold above a level.</summary>
    internal double StoredKwh(Site site, Func<Site, Battery, double> fromSoc)
    {
        var kwh = 0.0;
        for (var i = 0; i < site.Batteries.Count; i++)
        {
            var battery = site.Batteries[i];
            kwh += ((Socs[battery.Key] ?? Soc) - fromSoc(site, battery)) * battery.CapacityKwh ?? 0;
        }

        return kwh;
    }
}
