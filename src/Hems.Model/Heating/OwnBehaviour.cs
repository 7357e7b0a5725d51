using Hems.Model.Control;
using Hems.Model.Sites;

namespace Hems.Model.Heating;

/// <summary>What a heat pump does when it is left alone, and how it answers a raised state or an offset.</summary>
internal sealed record OwnBehaviour
{
    private const double UsualHysteresisK = 5;
    private const double UsualRoomInfluence = 2;
    private const double UsualRaisedK = 6;
    private const double UsualHotWaterLoad = 0.6;

    public required OwnCurve Curve { get; init; }

    /// <summary>Above this daily mean it does not heat rooms that are warm enough, even if it is raised.</summary>
    public double LimitC { get; init; } = 15;

    /// <summary>Below its least load it starts about a quarter as often as this many hours pass, at most.</summary>
    public double CycleHours { get; init; } = 0.6;

    /// <summary>Where it stops heating the tank.</summary>
    public double TankC { get; init; }

    public double RaisedTankC { get; init; }

    /// <summary>It starts this far below where it stops.</summary>
    public double HysteresisK { get; init; } = UsualHysteresisK;

    public double HotWaterKw { get; init; }

    /// <summary>For how long its curve has been watched in the heating season.</summary>
    public double WatchedHours { get; init; }

    /// <summary>A unit that an installer has set up for this site, before anything is known of it.</summary>
    public static OwnBehaviour Expected(Site site)
    {
        var circuit = Circuit.Of(site, cools: false);
        var setpointC = circuit.Whole.Comfort.SetpointC;
        var flowC = OwnCurve.NeededC(circuit, setpointC, OwnCurve.UsualOutdoorC);
        var slope = OwnCurve.NeededC(circuit, setpointC, OwnCurve.UsualOutdoorC - 1) - flowC;
        var curve = new OwnCurve(flowC, slope, UsualRoomInfluence, UsualRaisedK, RaisedSlope: 0, PerOffset: 1);
        if (circuit.Store is { } buffer)
        {
            flowC += WaterStore.ApproachK / 2;
            curve = curve with { FlowC = flowC, RaisedK = buffer.FullC - flowC, RaisedSlope = -slope };
        }

        return new OwnBehaviour
        {
            Curve = curve,
            TankC = site.HotWater?.StartC ?? 0,
            RaisedTankC = site.HotWater?.MaxC ?? 0,
            HotWaterKw = Math.Max(UsualHotWaterLoad, site.HeatPump.MinLoad) * site.HeatPump.MaxHeatKw,
        };
    }

    /// <summary>Where it stops heating the tank under this order.</summary>
    public double TankSetpointC(in UnitOrder order) =>
        order.TankC ?? (order.IsRaised ? Math.Max(RaisedTankC, TankC) : TankC);
}
