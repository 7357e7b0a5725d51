using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Model.Heating;

/// <summary>
/// The way from the source to the rooms in one season. Its powers are never negative; in the cooling season they are cold.
/// </summary>
public sealed class Circuit
{
    /// <summary>A flow further than this from the slab is more than the pipes are made for.</summary>
    private const double LargestLiftK = 20;

    /// <summary>Cooling water warms on its way, so its flow lies this much further from the slab than its mean.</summary>
    private const double CoolingSpread = 1.5;

    /// <summary>The room less the water, at which fan coils give their power.</summary>
    private const double CoilLiftK = 16;

    /// <summary>While nobody is at home, cooling only keeps the rooms below this.</summary>
    private const double AwayHighC = 30;

    /// <summary>Plans stay this far above <c>control.protect_c</c>, so that their usual play does not touch it.</summary>
    private const double FloorMarginK = 0.7;

    private static readonly ConditionalWeakTable<Site, Circuit?[]> Known = [];

    private readonly Site site;
    private readonly double sinkKw;

    private Circuit(Site site, bool cools, bool withStore)
    {
        (this.site, Cools) = (site, cools);
        (ActsOnAir, UsesCompressor) = (cools && site.Cooling.ActsOnAir, !cools || site.Cooling.UsesCompressor);
        Store = withStore ? (cools ? site.ColdStore : site.Buffer) : null;
        Zones = [.. CoolsSlab ? site.Zones.Select(Cooled) : site.Zones];
        Whole = Zones is [var only] ? only : Joined(Zones);
        IsPlain = !cools && Store is null && site.Zones.Count == 1 && site.Sources.All(each => each.HeatsTank);
        FeedsRadiators = !cools && Store is null && site.Zones.All(zone => zone.Radiators is not null);
        var sourceKw = (cools ? site.Cooling.MaxKw : null) ?? site.HeatPump.MaxHeatKw;
        CoilKw = Store is null ? sourceKw : 2 * sourceKw;
        sinkKw = Store is null ? Zones.Sum(MostKwInto) : double.PositiveInfinity;
        MostKw = Math.Min(sourceKw, sinkKw);
    }

    public bool Cools { get; }

    /// <summary>Turns the circuit's powers into heat.</summary>
    public int Sign => Cools ? -1 : 1;

    public bool ActsOnAir { get; }

    /// <summary>Its water must stay above the dew point.</summary>
    public bool CoolsSlab => Cools && !ActsOnAir;

    public bool UsesCompressor { get; }

    /// <summary>The heat pump sets the rooms' flow itself, with no store between.</summary>
    public bool IsDirect => UsesCompressor && Store is null;

    /// <summary>The heat pump alone heats one zone.</summary>
    public bool IsPlain { get; }

    /// <summary>The heat pump feeds radiators itself, so its flow follows its output within the hour.</summary>
    public bool FeedsRadiators { get; }

    public WaterStore? Store { get; }

    /// <summary>With the season's heat transfer.</summary>
    public ImmutableArray<Zone> Zones { get; }

    /// <summary>All zones as one.</summary>
    public Zone Whole { get; }

    /// <summary>Of the heat pump, or the cooler.</summary>
    public double MostKw { get; }

    public double LeastKw => UsesCompressor ? site.HeatPump.MinHeatKw : 0;

    /// <summary>How far the water must lie from the rooms for each kW that they get for good.</summary>
    public double RoomsKPerKw => KPerKw(Whole) + (ActsOnAir ? 0 : 1000 / Whole.SlabToRoomWPerK);

    /// <summary>The compressor's fixed draw. In cooling it is part of the EER.</summary>
    internal double RunningKw => Cools ? 0 : site.HeatPump.RunningKw;

    /// <summary>What all fan coils or indoor units give together. Behind a store they are larger than the chiller.</summary>
    private double CoilKw { get; }

    /// <summary>A store whose reading is missing is left out, and taken to pass on what it gets.</summary>
    public static Circuit Of(Site site, HomeState state)
    {
        var cools = site.Control.Season == Season.Cooling || (site.Control.Season == Season.Auto && state.Cools);
        return Of(site, cools, (cools ? state.ColdStoreC : state.BufferC) is not null);
    }

    public static Circuit Of(Site site, bool cools, bool withStore = true) =>
        Known.GetValue(site, _ => new Circuit?[4])[(cools ? 2 : 0) + (withStore ? 1 : 0)] ??= new(
            site,
            cools,
            withStore
        );

    public double? StoreC(HomeState state) =>
        Store is null ? null
        : Cools ? state.ColdStoreC
        : state.BufferC;

    /// <summary>A zone's part of the power while all valves are open.</summary>
    public double ShareOf(Zone zone) =>
        ActsOnAir
            ? zone.RoomCapacityKwhPerK / Whole.RoomCapacityKwhPerK
            : zone.WaterToSlabWPerK / Whole.WaterToSlabWPerK;

    /// <summary>The slab under all zones, as the water meets it.</summary>
    public double MeanSlabC(IReadOnlyList<ZoneState> zones)
    {
        var meanC = 0.0;
        for (var i = 0; i < Zones.Length; i++)
        {
            meanC += ShareOf(Zones[i]) * zones[i].Temperatures.SlabC;
        }

        return meanC;
    }

    /// <summary>Never less than the zone needs on any day, or than its part of the compressor's least.</summary>
    public double MostKwInto(Zone zone) =>
        ActsOnAir
            ? CoilKw * Math.Min(1, 2 * ShareOf(zone))
            : Math.Max(
                Math.Max(LargestLiftK * zone.WaterToSlabWPerK / 1000, 1.01 * ShareOf(zone) * LeastKw),
                1.5 * (zone.SlabMaxC - zone.Comfort.LowC) * zone.SlabToRoomWPerK / 1000
            );

    /// <summary>How much further the flow must lie from the slab, or from the air, for each kW.</summary>
    public double KPerKw(Zone zone) =>
        ActsOnAir ? CoilLiftK / CoilKw / ShareOf(zone) : (Cools ? CoolingSpread : 1) * 1000 / zone.WaterToSlabWPerK;

    /// <summary>The flow that gives all slabs this power.</summary>
    public double FlowC(double slabC, double kw) =>
        ActsOnAir ? Cooling.CoilC
        : Cools ? slabC - (kw * KPerKw(Whole))
        : Whole.FlowC(slabC, kw);

    /// <summary>The flow that leaves the heat pump.</summary>
    public double SourceFlowC(double slabC, double? storeC, double kw) =>
        Store is not null && storeC is { } c
            ? c + (Sign * WaterStore.ApproachK * (0.5 + (kw / MostKw)))
            : FlowC(slabC, kw);

    /// <summary>Heat, or cold, over electricity.</summary>
    public double Cop(double outdoorC, double flowC) =>
        Cools ? site.Cooling.Eer(site.HeatPump, outdoorC, flowC) : site.HeatPump.Cop(outdoorC, flowC);

    /// <summary>The electricity for each kW of heat or cold, beside <see cref="RunningKw"/>.</summary>
    internal double InputPerKw(double outdoorC, double flowC) =>
        Cools ? 1 / Cop(outdoorC, flowC) : site.HeatPump.InputPerKw(outdoorC, flowC);

    /// <summary>Zero for no power.</summary>
    internal double ElectricKw(double kw, double outdoorC, double flowC) =>
        kw > 0 ? RunningKw + (kw * InputPerKw(outdoorC, flowC)) : 0;

    /// <summary>What the zones or their store can take of a source that has this much.</summary>
    internal double TakenKw(double sourceKw) => Math.Min(sourceKw, Cools ? MostKw : sinkKw);

    /// <summary>The residents' wishes, with the top of the band that the season has.</summary>
    public Comfort ComfortAt(Wishes wishes, Zone zone, Instant time)
    {
        var comfort = wishes.ComfortAt(zone, time, site.Location.TimeZone);
        if (!Cools)
        {
            return AboveFloor(comfort);
        }

        var highC = Math.Max(comfort.HighC + comfort.SummerExtraK, wishes.IsAway(zone, time) ? AwayHighC : 0);
        return comfort with { AboveK = highC - comfort.SetpointC };
    }

    private Comfort AboveFloor(Comfort comfort)
    {
        var lowC = site.Control.FloorC(comfort.LowC) + FloorMarginK;
        if (comfort.LowC >= lowC)
        {
            return comfort;
        }

        var setpointC = Math.Max(comfort.SetpointC, lowC);
        return comfort with
        {
            SetpointC = setpointC,
            BelowK = setpointC - lowC,
            AboveK = Math.Max(comfort.HighC, lowC + FloorMarginK) - setpointC,
        };
    }

    private static Zone Cooled(Zone zone) => zone with { SlabToRoomWPerK = zone.SlabToRoomWPerK * zone.CoolingFactor };

    private static Zone Joined(ImmutableArray<Zone> zones) =>
        zones[0] with
        {
            RoomCapacityKwhPerK = zones.Sum(zone => zone.RoomCapacityKwhPerK),
            SlabCapacityKwhPerK = zones.Sum(zone => zone.SlabCapacityKwhPerK),
            SlabToRoomWPerK = zones.Sum(zone => zone.SlabToRoomWPerK),
            WaterToSlabWPerK = zones.Sum(zone => zone.WaterToSlabWPerK),
            LossWPerK = zones.Sum(zone => zone.LossWPerK),
            InternalGainW = zones.Sum(zone => zone.InternalGainW),
            Detail = null,
            SlabMaxC = zones.Max(zone => zone.SlabMaxC),
            Comfort = zones.MaxBy(zone => zone.Comfort.LowC)!.Comfort,
        };
}
