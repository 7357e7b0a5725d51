using Hems.Model.Buildings;

namespace Hems.Model.Heating;

public enum CoolingKind
{
    /// <summary>The heat pump in reverse cools the slab.</summary>
    Slab,

    /// <summary>The ground loop cools the slab, with pumps alone.</summary>
    Passive,

    /// <summary>A unit with a compressor of its own cools the room's air.</summary>
    Split,

    /// <summary>The heat pump in reverse cools the room's air.</summary>
    FanCoil,
}

/// <summary>How a site cools.</summary>
public sealed record Cooling
{
    /// <summary>The water in a fan coil, or the evaporator of a split unit.</summary>
    public const double CoilC = 10;

    private const double ZeroCelsiusK = 273.15;
    private const double SmallestLiftK = 10;
    private const double GroundApproachK = 2;

    /// <summary>A forecast is less sure than a sensor in the room.</summary>
    private const double ForecastDoubtK = 1.5;

    public CoolingKind Kind { get; init; }

    /// <summary>Null means the heat pump's <see cref="HeatPump.MaxHeatKw"/>.</summary>
    public double? MaxKw { get; init; }

    /// <summary>Null means a usual one for the kind.</summary>
    public RatedPoint? Rated { get; init; }

    /// <summary>The brine in summer.</summary>
    public double GroundC { get; init; } = 14;

    /// <summary>Cold over the pumps' electricity in passive cooling.</summary>
    public double PassiveEer { get; init; } = 20;

    public double DewMarginK { get; init; } = 1;

    /// <summary>The lowest flow while nothing tells the dew point.</summary>
    public double SafeFlowC { get; init; } = 20;

    /// <summary>The lowest flow in any air.</summary>
    public double MinFlowC { get; init; } = 16;

    /// <summary>The mean outdoor temperature from which <c>auto</c> may turn to cooling.</summary>
    public double FromOutdoorC { get; init; } = 17;

    public bool ActsOnAir => Kind is CoolingKind.Split or CoolingKind.FanCoil;

    public bool UsesCompressor => Kind is CoolingKind.Slab or CoolingKind.FanCoil;

    /// <summary>The highest dew point that the rooms may have when this one is forecast outdoors.</summary>
    public static double IndoorsAtMost(double forecastC) => forecastC + DewPoint.IndoorExcessK + ForecastDoubtK;

    /// <summary>The coldest water that may go into a slab.</summary>
    /// <param name="dewPointC">In the rooms.</param>
    public double LowestFlowC(double? dewPointC) =>
        Math.Max(
            dewPointC + DewMarginK ?? SafeFlowC,
            Kind == CoolingKind.Passive ? Math.Max(MinFlowC, GroundC + GroundApproachK) : MinFlowC
        );

    /// <summary>Cold over electricity: the rated share of the Carnot limit.</summary>
    public double Eer(HeatPump pump, double outdoorC, double flowC)
    {
        var rated = Rated ?? (ActsOnAir ? new RatedPoint(3.2, 35, CoilC) : new RatedPoint(4, 35, 18));
        var sinkC = UsesCompressor && pump.Source == HeatSource.Ground ? GroundC + 10 : outdoorC;
        return Kind == CoolingKind.Passive
            ? PassiveEer
            : (UsesCompressor ? pump.ConstantCop : null)
                ?? Math.Max(1, rated.Cop * Carnot(sinkC, flowC) / Carnot(rated.SourceC, rated.FlowC));
    }

    private static double Carnot(double sinkC, double flowC) =>
        (flowC + ZeroCelsiusK) / Math.Max(sinkC - flowC, SmallestLiftK);
}
