using System.Collections.Immutable;
using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Electricity;
using Hems.Model.Loads;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Model.Control;

public readonly record struct ZoneReadings(double? RoomC, double? SlabC = null)
{
    /// <summary>From the zone's own meter. Its sign does not count.</summary>
    public double? HeatKw { get; init; }

    public double? HumidityPct { get; init; }
}

/// <summary>
/// One frozen picture of all sensors. What is missing, stale or absurd is null. Powers stand for the time since the
/// picture before.
/// </summary>
public sealed partial record Readings(Instant Time)
{
    public double? OutdoorC { get; init; }

    /// <summary>At a height of 10 m.</summary>
    public double? WindMS { get; init; }

    /// <summary>By zone name.</summary>
    public ImmutableDictionary<string, ZoneReadings> Zones { get; init; } = [];

    public double? TankC { get; init; }

    public double? BufferC { get; init; }

    public double? ColdStoreC { get; init; }

    /// <summary>Indoors.</summary>
    public double? DewPointC { get; init; }

    /// <summary>The highest that this reading, or any zone's humidity, tells.</summary>
    public double? HighestDewPointC =>
        Zones
            .Values.Select(zone =>
                zone is { RoomC: { } airC, HumidityPct: { } pct } ? DewPoint.Of(airC, pct) : (double?)null
            )
            .Append(DewPointC)
            .Max();

    public double? FlowC { get; init; }

    public double? ReturnC { get; init; }

    /// <summary>Heat into the slabs.</summary>
    public double? HeatKw { get; init; }

    /// <summary>Heat into the tank.</summary>
    public double? HotWaterKw { get; init; }

    /// <summary>Heat into slabs and tank together, from a unit that does not tell them apart.</summary>
    public double? ThermalKw { get; init; }

    /// <summary>The heat pump's electricity.</summary>
    public double? HeatPumpKw { get; init; }

    /// <summary>The electricity of a split unit, or of passive cooling.</summary>
    public double? CoolerKw { get; init; }

    /// <summary>Heat from the collectors.</summary>
    public double? CollectorKw { get; init; }

    /// <summary>The electricity for heat and cold that does not pass the heat pump.</summary>
    public double BesideHeatPumpKw => AssetsKw.Electric() + (CoolerKw ?? 0);

    public bool? CompressorRunning { get; init; }

    public double? HouseholdKw { get; init; }

    public double? PvKw { get; init; }

    /// <summary>Of all batteries. Positive when charging.</summary>
    public double? BatteryKw { get; init; }

    /// <summary>Positive when importing.</summary>
    public double? GridKw { get; init; }

    /// <summary>By name. One without a reading is taken to be off.</summary>
    public ImmutableDictionary<string, double> OtherLoadsKw { get; init; } = [];

    /// <summary>By the assets' keys. A second source's power is its heat.</summary>
    internal AssetValues<double> AssetsKw { get; init; }

    internal AssetValues<double> Socs { get; init; }

    /// <summary>Whether each car is plugged in.</summary>
    internal AssetValues<bool> Connected { get; init; }

    /// <summary>As measured, or else as what the other meters leave over.</summary>
    public double? HouseholdLoadKw(Site site) =>
        HouseholdKw
        ?? (
            SiteImportKw(site)
            + (site.Pv.Count == 0 ? 0 : PvKw)
            - (site.Battery is null ? 0 : BatteryKw)
            - HeatPumpKw
            - BesideHeatPumpKw
            - OthersKw(site)
            - LoadsKw(site)
        );

    /// <summary>A heat pump with a meter of its own is not in <see cref="GridKw"/>.</summary>
    public double? SiteImportKw(Site site) =>
        site.Tariff.HeatPump is null ? GridKw : GridKw + HeatPumpKw + BesideHeatPumpKw;

    public double OthersKw(Site site, Func<OtherLoad, bool>? which = null) =>
        OtherLoadsKw.IsEmpty
            ? 0
            : site.OtherLoads.Where(which ?? (_ => true)).Sum(load => OtherLoadsKw.GetValueOrDefault(load.Name));

    /// <summary>What counts against a § 14a limit.</summary>
    public double? ControllableDrawKw(Site site) =>
        HeatPumpKw
            + BesideHeatPumpKw
            + Math.Max(0, BatteryKw ?? 0)
            + OthersKw(site, load => load.Controllable)
            + LoadsKw(site, load => load.IsControllable)
            is { } kw
            ? Section14a.DrawKw(
                kw,
                (
                    site.Tariff.HeatPump is null ? GridKw
                    : GridKw < 0 ? HeatPumpKw
                    : GridKw + HeatPumpKw
                ) ?? kw
            )
            : null;

    /// <summary>Of cars and appliances. One without a reading counts as part of the household.</summary>
    internal double LoadsKw(Site site, Func<ILoad, bool>? which = null) =>
        site.Loads.Count == 0 ? 0 : site.Loads.Where(which ?? (_ => true)).Sum(load => AssetsKw[load.Key] ?? 0);
}
