using Hems.Model.Assets;
using NodaTime;

namespace Hems.Simulation.Results;

/// <summary>The outcome of a simulation. A ratio is null where there is nothing to divide by.</summary>
public sealed record Indicators
{
    /// <summary>The first day, by the site's calendar.</summary>
    public LocalDate Date { get; internal set; }

    public double Hours { get; internal set; }

    /// <summary>The days of which these are the totals. A day or an estimate has none.</summary>
    public IReadOnlyList<Indicators> Days { get; internal set; } = [];

    public double HeatKwh { get; internal set; }

    public double CoolingKwh { get; internal set; }

    public double HotWaterKwh { get; internal set; }

    public double HeaterKwh => SourcesKwh[SourceKinds.Heater.Key] ?? 0;

    public double DirectKwh => SourcesKwh[SourceKinds.Direct.Key] ?? 0;

    public double DistrictKwh => SourcesKwh[SourceKinds.District.Key] ?? 0;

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

    /// <summary>What buying the same load, with nothing to sell, would have added to the bill.</summary>
    public double PvAndBatterySaving { get; internal set; }

    public double Co2Kg { get; internal set; }

    public double PeakImportKw { get; internal set; }

    public double PeakExportKw { get; internal set; }

    /// <summary>The mean of each month's highest quarter hour at the main meter.</summary>
    public double MonthlyPeakImportKw { get; internal set; }

    /// <summary>Energy that flowed against a block or beyond a limit.</summary>
    public double SignalExcessKwh { get; internal set; }

    public double ColdKh { get; internal set; }

    public double WarmKh { get; internal set; }

    /// <summary>The zones' cold_cost times the squared kelvin-hours below the band, as the planner sums it.</summary>
    public double ColdCost { get; internal set; }

    public double WarmCost { get; internal set; }

    public double OverheatingHours { get; internal set; }

    public double RoomMinC { get; internal set; } = double.PositiveInfinity;

    public double RoomMeanC { get; internal set; }

    public double RoomMaxC { get; internal set; } = double.NegativeInfinity;

    /// <summary>What the taps asked for.</summary>
    public double HotWaterDemandKwh { get; internal set; }

    public double HotWaterShortfallKwh { get; internal set; }

    public int CompressorStarts { get; internal set; }

    /// <summary>Runs and rests of the compressor that were shorter than their minimum.</summary>
    public int ShortCycles { get; internal set; }

    public Matching Electricity { get; internal set; }

    public Matching Heat { get; internal set; }

    public Matching Cold { get; internal set; }

    public double? SelfConsumption => Ratio(TotalKwh - ImportKwh, PvKwh);

    public double? SelfSufficiency => Ratio(TotalKwh - ImportKwh, TotalKwh);

    public double? GridPurchaseRatio => Ratio(ImportKwh, UsedKwh);

    /// <summary>The share of all energy used that was not bought, with heat from the air or the ground.</summary>
    public double? RenewableShare => Ratio(Math.Max(0, UsedKwh - ImportKwh - SourcesKwh.Bought()), UsedKwh);

    /// <summary>CombiVolt's self-sufficiency for a PV that just meets the use, from one near that size.</summary>
    public double? NetZeroEstimate =>
        Ratio(PvKwh, TotalKwh) is >= 0.75 and <= 2 ? (0.7 * SelfSufficiency) + (0.3 * SelfConsumption) : null;

    public double? PerformanceFactor => Ratio(ElectricHeatKwh, HeatPumpKwh);

    public int Plans { get; internal set; }

    public int FailedPlans { get; internal set; }

    public double? SolveMsMedian { get; internal set; }

    public double? SolveMsMax { get; internal set; }

    /// <summary>The level of the unit's own heating curve, where it was tuned or given.</summary>
    public double? CurveLevelK { get; internal set; }

    /// <summary>The most writes that any one setting which wears has got on one day.</summary>
    internal int WearingWritesMaxDay { get; set; }

    /// <summary>Of all cars and appliances.</summary>
    internal double LoadsKwh { get; set; }

    internal double CarKwh { get; set; }

    /// <summary>What cars lacked when they left, of what they could have taken in their stays.</summary>
    internal double CarShortfallKwh { get; set; }

    /// <summary>The heat of each second source, by its key.</summary>
    internal AssetValues<double> SourcesKwh { get; set; }

    /// <summary>The lesser of PV and load in each hour.</summary>
    internal double NettedByHourKwh { get; set; }

    private double UsedKwh => HouseholdKwh + LoadsKwh + ElectricHeatKwh + CollectorKwh + SourcesKwh.Bought();

    /// <summary>All heat and cold that was made from electricity.</summary>
    private double ElectricHeatKwh => HotWaterKwh + HeatKwh + CoolingKwh + SourcesKwh.Electric();

    private double TotalKwh => HouseholdKwh + LoadsKwh + HeatPumpKwh + BatteryLossKwh;

    /// <summary>
    /// By the site's calendar, without the zones and the solver's figures. A few hours at either end count with the
    /// month beside them.
    /// </summary>
    public IReadOnlyList<Indicators> Months() => Totals.ByMonth(Days);

    internal static double? Ratio(double part, double whole) => whole > 0 ? part / whole : null;
}
