namespace Hems.Simulation.Results;

/// <summary>The outcome of a simulation. A ratio is null where there is nothing to divide by.</summary>
public sealed record Indicators
{
    public double HeatKwh { get; internal set; }

    public double CoolingKwh { get; internal set; }

    public double HotWaterKwh { get; internal set; }

    public double HeaterKwh { get; internal set; }

    public double DirectKwh { get; internal set; }

    public double DistrictKwh { get; internal set; }

    public double CollectorKwh { get; internal set; }

    public double CoolingElectricKwh { get; internal set; }

    /// <summary>Import while cooling, up to what the cooling took at that moment.</summary>
    public double CoolingImportKwh { get; internal set; }

    /// <summary>Load that an island could not supply.</summary>
    public double UnservedKwh { get; internal set; }

    /// <summary>Of the cooling water or a cooled slab.</summary>
    public double BelowDewPointKh { get; internal set; }

    public int SeasonChanges { get; internal set; }

    public IReadOnlyList<ZoneIndicators> Zones { get; internal set; } = [];

    public double SolarGainKwh { get; internal set; }

    public double HeatPumpKwh { get; internal set; }

    public double HouseholdKwh { get; internal set; }

    public double PvKwh { get; internal set; }

    public double ImportKwh { get; internal set; }

    public double ExportKwh { get; internal set; }

    public double CurtailedKwh { get; internal set; }

    public double BatteryLossKwh { get; internal set; }

    public double ImportOutsideSurplusKwh { get; internal set; }

    public double Bill { get; internal set; }

    public double Co2Kg { get; internal set; }

    public double PeakImportKw { get; internal set; }

    public double PeakExportKw { get; internal set; }

    /// <summary>The mean of each month's highest quarter hour at the main meter.</summary>
    public double MonthlyPeakImportKw { get; internal set; }

    /// <summary>Energy that flowed against a block or beyond a limit.</summary>
    public double SignalExcessKwh { get; internal set; }

    public double ColdKh { get; internal set; }

    public double WarmKh { get; internal set; }

    public double RoomMinC { get; internal set; } = double.PositiveInfinity;

    public double RoomMeanC { get; internal set; }

    public double RoomMaxC { get; internal set; } = double.NegativeInfinity;

    /// <summary>What the taps asked for.</summary>
    public double HotWaterDemandKwh { get; internal set; }

    public double HotWaterShortfallKwh { get; internal set; }

    public int CompressorStarts { get; internal set; }

    /// <summary>Runs and rests of the compressor that were shorter than their minimum.</summary>
    public int ShortCycles { get; internal set; }

    public double? SelfConsumption => Ratio(TotalKwh - ImportKwh, PvKwh);

    public double? SelfSufficiency => Ratio(TotalKwh - ImportKwh, TotalKwh);

    public double? GridPurchaseRatio => Ratio(ImportKwh, HouseholdKwh + ElectricHeatKwh + CollectorKwh + DistrictKwh);

    public double? PerformanceFactor => Ratio(ElectricHeatKwh, HeatPumpKwh);

    public int Plans { get; internal set; }

    public int FailedPlans { get; internal set; }

    public double? SolveMsMedian { get; internal set; }

    public double? SolveMsMax { get; internal set; }

    /// <summary>The level of the unit's own heating curve, where it was tuned or given.</summary>
    public double? CurveLevelK { get; internal set; }

    /// <summary>All heat and cold that was made from electricity.</summary>
    private double ElectricHeatKwh => HotWaterKwh + HeatKwh + CoolingKwh + HeaterKwh + DirectKwh;

    private double TotalKwh => HouseholdKwh + HeatPumpKwh + BatteryLossKwh;

    private static double? Ratio(double part, double whole) => whole > 0 ? part / whole : null;
}
