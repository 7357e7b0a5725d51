using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Estimation.Unit;

/// <summary>Follows a heat pump that decides for itself when it runs, and learns how it decides.</summary>
internal sealed class UnitWatch(Site site)
{
    private const double NoHeatKw = 0.2;

    /// <summary>A unit sums up its error for a while, so it is slow to answer a new order or a run for the tank.</summary>
    private const double SettlingHours = 0.2;

    private readonly TankBandWatch tank = new();
    private CurveWatch curve = new(trust: 0);
    private UnitState? state;
    private double freeHours;

    public OwnBehaviour Behaviour { get; private set; } = OwnBehaviour.Expected(site);

    /// <summary>Goes on from what an earlier run has learnt.</summary>
    public void Recall(OwnBehaviour learnt) =>
        (Behaviour, curve) = (learnt, new CurveWatch(trust: learnt.WatchedHours > 0 ? 0.7 : 0));

    public void Shift(Duration jump) => state = state?.Shifted(jump);

    /// <summary>Nothing is known of the time since the last readings.</summary>
    public void Forget()
    {
        state = null;
        curve.Forget();
        tank.Forget();
    }

    /// <param name="before">The state at the last readings.</param>
    /// <param name="asked">Since then.</param>
    public void Observe(
        Site learnt,
        HomeState before,
        Readings now,
        HeatSplit heat,
        HeatPumpCommand asked,
        double outdoorC
    )
    {
        var (hours, circuit) = ((now.Time - before.Time).TotalHours, Circuit.Of(learnt, before));
        var order =
            site.HeatPump.Control == HeatPumpControl.Offset && asked.SgReady != SgReady.Blocked
                ? new UnitOrder(SgReady.Normal, asked.OffsetK ?? 0, asked.TankC)
                : new UnitOrder(asked.SgReady);
        state = (state ?? First(before.Time)).With(order, new Interval(before.Time, now.Time));
        var outdoor = (state.Outdoor ?? SlowOutdoor.Steady(outdoorC)).After(hours, outdoorC);
        state = state with { Outdoor = outdoor };
        if (!heat.Measured || !site.Control.Learning || order.IsBlocked || asked.LimitKw is not null)
        {
            freeHours = 0;
            tank.Forget();
            return;
        }

        var cycle = new UnitCycle(hours, order, (now.Time - state.OrderSince).TotalHours, outdoor)
        {
            HeatKw = heat.HeatKw,
            HotWaterKw = heat.HotWaterKw,
            SinkC = circuit.StoreC(before) ?? circuit.MeanSlabC(before.Zones),
            LackK = LackK(circuit, before),
            TankSensorC = now.TankC,
            Started = !before.Compressor.IsRunning && heat.HeatKw > NoHeatKw,
        };
        Behaviour = tank.Observe(Behaviour, cycle);
        freeHours = heat.HotWaterKw > NoHeatKw ? 0 : Math.Min(freeHours + hours, cycle.OrderHours);
        var seesSink = site.Buffer is null || before.BufferC is not null;
        var isThrottled = circuit.Store is null && cycle.SinkC > circuit.Whole.SlabMaxC - 0.5;
        if (freeHours > SettlingHours && !circuit.Cools && seesSink && !isThrottled)
        {
            Behaviour = curve.Observe(Behaviour, learnt.HeatPump, circuit, cycle);
        }
    }

    public UnitState At(Readings now, TankObserver? layers) =>
        (state ??= First(now.Time)) with
        {
            Behaviour = Behaviour,
            TankSensorC = now.TankC,
            TankTopC = layers?.TopC,
        };

    private static double LackK(Circuit circuit, HomeState home)
    {
        var lackK = double.NegativeInfinity;
        for (var i = 0; i < circuit.Zones.Length; i++)
        {
            lackK = Math.Max(lackK, circuit.Zones[i].Comfort.SetpointC - home.Zones[i].Temperatures.RoomC);
        }

        return lackK;
    }

    /// <summary>The first plans come before all readings have, so the unit is left alone for as long as an order holds.</summary>
    private UnitState First(Instant now) => new(Behaviour) { WatchedSince = now, OrderSince = now };
}
