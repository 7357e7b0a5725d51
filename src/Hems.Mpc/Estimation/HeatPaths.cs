using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;

namespace Hems.Mpc.Estimation;

/// <summary>Where the heat of all sources has gone since the last readings. What no meter tells is as it was asked.</summary>
/// <param name="RoomsKw">Heat, or cold, that all zones got together.</param>
/// <param name="TankKw">From any source.</param>
internal readonly record struct HeatPaths(double RoomsKw, double TankKw)
{
    /// <param name="step">The plan's, for what is neither measured nor asked for.</param>
    public static HeatPaths Of(Site site, HomeState before, Readings now, HeatSplit heat, Command asked, Step? step)
    {
        var circuit = Circuit.Of(site, before);
        var (toTankKw, toBufferKw) = Collected(now, asked, step, site);
        var upwardKw = step?.UpwardKw ?? 0;
        var tankKw = heat.HotWaterKw + now.AssetsKw.ForTank() + toTankKw + upwardKw;
        if (!circuit.UsesCompressor)
        {
            var eer = circuit.Cop(now.OutdoorC ?? step?.OutdoorC ?? 25, Cooling.CoilC);
            return new(now.HeatKw is null ? now.CoolerKw * eer ?? asked.Circuit?.Kw ?? 0 : heat.HeatKw, tankKw);
        }

        var fedKw = heat.HeatKw + (circuit.Cools ? 0 : now.AssetsKw.ForRooms());
        if (circuit.Store is not { } store)
        {
            return new(fedKw, tankKw);
        }

        // Single values are noisy, but their sum is right, and the zones only sum them.
        var hours = (now.Time - before.Time).TotalHours;
        var (fromC, toC) = (circuit.StoreC(before)!.Value, circuit.Cools ? now.ColdStoreC : now.BufferC);
        var keptKw = circuit.Sign * (toC - store.Advance(fromC, 0, hours)) / store.KelvinPerKw(hours);
        return new(
            (heat.Measured ? fedKw + toBufferKw - upwardKw - keptKw : null) ?? asked.Circuit?.Kw ?? fedKw,
            tankKw
        );
    }

    /// <summary>Each zone's heat, with cooling negative: from its own meter, or its part of the rest.</summary>
    public double[] ZonesKw(Circuit circuit, HomeState before, Readings now, IReadOnlyList<bool>? valves)
    {
        if (circuit.Zones is [var only])
        {
            return [circuit.Sign * (now.Zones.GetValueOrDefault(only.Name).HeatKw is { } kw ? Math.Abs(kw) : RoomsKw)];
        }

        var meters = circuit.Zones.Select(zone => now.Zones.GetValueOrDefault(zone.Name).HeatKw).ToArray();
        var shares = circuit
            .Zones.Select((zone, i) => meters[i] is null && valves?[i] != false ? circuit.ShareOf(zone) : 0)
            .ToArray();
        var restKw = RoomsKw - meters.Sum(kw => Math.Abs(kw ?? 0));
        if (shares.Sum() is > 0 and var open && restKw > 0 && !circuit.ActsOnAir)
        {
            // One flow meets slabs of different warmth, and the colder ones take more of its heat.
            var slabsC = before.Zones.Select(zone => circuit.Sign * zone.Temperatures.SlabC).ToArray();
            var flowC =
                ((restKw * 1000 / circuit.Whole.WaterToSlabWPerK) + shares.Zip(slabsC, (share, c) => share * c).Sum())
                / open;
            shares = [.. shares.Select((share, i) => share * Math.Max(0, flowC - slabsC[i]))];
        }

        var total = Math.Max(1e-9, shares.Sum());
        return
        [
            .. meters.Select((kw, i) => circuit.Sign * (kw is { } own ? Math.Abs(own) : restKw * shares[i] / total)),
        ];
    }

    private static (double ToTankKw, double ToBufferKw) Collected(Readings now, Command asked, Step? step, Site site)
    {
        if (now.CollectorKw is not { } kw)
        {
            return (step?.CollectorToTankKw ?? 0, step?.CollectorToBufferKw ?? 0);
        }

        var toBuffer =
            site.Buffer is not null && (asked.CollectorToBuffer == true || !(now.TankC < site.HotWater?.MaxC - 0.2));
        return toBuffer ? (0, kw) : (kw, 0);
    }
}
