using Hems.Model.Assets;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Model.Planning;

public readonly record struct ZoneStep(double RoomC, double SlabC, double HeatKw, double SolarGainKw)
{
    /// <summary>The comfort band at the step's end.</summary>
    public double? LowC { get; init; }

    public double? HighC { get; init; }
}

/// <summary>A row of a plan or a trace. Powers are means over it; temperatures and charge are at its end.</summary>
public sealed partial record Step
{
    public required Instant Time { get; init; }

    public required int Minutes { get; init; }

    public required double OutdoorC { get; init; }

    /// <summary>In the order of the site's zones.</summary>
    public required IReadOnlyList<ZoneStep> Zones { get; init; }

    public double? TankC { get; init; }

    public double? BufferC { get; init; }

    public double? ColdStoreC { get; init; }

    /// <summary>Heat from the heat pump for the rooms, or into their store. Cooling of any kind is negative.</summary>
    public double HeatKw { get; init; }

    /// <summary>Heat from the heat pump into the tank.</summary>
    public double HotWaterKw { get; init; }

    /// <summary>Heat that the taps take from the tank.</summary>
    public double HotWaterDrawKw { get; init; }

    public double CollectorToTankKw { get; init; }

    public double CollectorToBufferKw { get; init; }

    /// <summary>In a combined tank, from the lower part to the upper.</summary>
    public double UpwardKw { get; init; }

    /// <summary>All heat that the tank gets.</summary>
    public double IntoTankKw => HotWaterKw + AssetsKw.ForTank() + CollectorToTankKw + UpwardKw;

    /// <summary>In the rooms, as far as it is known.</summary>
    public double? DewPointC { get; init; }

    /// <summary>All electricity for heat and cold: the heat pump's, the electric heaters' and a cooler's.</summary>
    public double HeatPumpKw { get; init; }

    /// <summary>In a plan, the part of that which is for a split unit or for passive cooling.</summary>
    public double CoolerKw { get; init; }

    /// <summary>In a plan, the part of it which is the heat pump's own.</summary>
    public double CompressorKw => HeatPumpKw - AssetsKw.Electric() - CoolerKw;

    /// <summary>As far as it is served.</summary>
    public double HouseholdKw { get; init; }

    /// <summary>Load that an island cannot supply.</summary>
    public double UnservedKw { get; init; }

    /// <summary>After curtailment.</summary>
    public double PvKw { get; init; }

    public double CurtailedKw { get; init; }

    /// <summary>Of all batteries. Positive when charging; includes the standby draw.</summary>
    public double BatteryKw { get; init; }

    /// <summary>Of all cars and appliances.</summary>
    internal double LoadsKw { get; init; }

    public double ImportPrice { get; init; }

    public double ExportPrice { get; init; }

    /// <summary>Null unless the heat pump has a meter of its own.</summary>
    public double? HeatPumpPrice { get; init; }

    public bool PriceEstimated { get; init; }

    /// <summary>Surplus wind, or an operator's release.</summary>
    public bool Surplus { get; init; }

    /// <summary>Null in a plan that orders heat, where the state is chosen as the step is carried out.</summary>
    public SgReady? SgReady { get; init; }

    /// <summary>Positive when importing.</summary>
    public double GridKw => HouseholdKw + HeatPumpKw + BatteryKw + LoadsKw - PvKw;

    /// <summary>At the main meter, where PV and battery are.</summary>
    public double MeterKw => HeatPumpPrice is null ? GridKw : GridKw - HeatPumpKw;

    public double Hours => Minutes / 60.0;

    public Instant End => Time + Duration.FromMinutes(Minutes);

    /// <summary>In a plan for a heat pump that decides for itself when it runs. Its heat is what follows from this.</summary>
    internal UnitOrder? Order { get; init; }

    /// <summary>By the assets' keys. What is missing is 0.</summary>
    internal AssetValues<double> AssetsKw { get; init; }

    internal AssetValues<double> Socs { get; init; }

    /// <summary>Whether each car is plugged in, or is expected to be.</summary>
    internal AssetValues<bool> Connected { get; init; }
}
