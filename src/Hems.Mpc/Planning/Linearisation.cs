using Hems.Model.Heating;
using Hems.Model.Planning;

namespace Hems.Mpc.Planning;

/// <summary>The first guess of each step's operating point.</summary>
internal static class Linearisation
{
    /// <summary>Follows the previous plan where it reaches, and assumes steady heating beyond.</summary>
    public static void Guess(PlanRequest request, Span<Slot> slots)
    {
        var circuit = request.Circuit;
        var (zone, storeC) = (circuit.Whole, circuit.StoreC(request.State) ?? 0);
        var steps = request.Previous?.Steps ?? [];
        var points =
            request.Previous?.OperatingPoints is { } all && all.Count == steps.Count && IsAlike(request) ? all : [];
        var setpointC = request.Wishes.ComfortAt(zone, request.State.Time, request.Site.Location.TimeZone).SetpointC;
        var known = 0;
        foreach (ref var slot in slots)
        {
            while (known < steps.Count && steps[known].End <= slot.Start)
            {
                known++;
            }

            if (known < points.Count)
            {
                slot.Around = points[known];
                continue;
            }

            if (known < steps.Count)
            {
                var step = steps[known];
                slot.Around = new OperatingPoint
                {
                    SlabC = MeanSlabC(circuit, step),
                    StoreC = (circuit.Cools ? step.ColdStoreC : step.BufferC) ?? storeC,
                    TankC = step.TankC ?? 0,
                    HeatKw = Math.Clamp(circuit.Sign * step.HeatKw, 0, circuit.UsesCompressor ? circuit.MostKw : 0),
                    HotWaterKw = step.HotWaterKw,
                    MarginalPrice = request.Previous!.MarginalPrices[known],
                };
                continue;
            }

            var lossW = (zone.LossWPerK * (setpointC - slot.Outlook.OutdoorC)) - zone.InternalGainW;
            var heatKw = Math.Clamp(circuit.Sign * ((lossW / 1000) - slot.Outlook.SolarGainKw), 0, circuit.MostKw);
            slot.Around = new OperatingPoint
            {
                SlabC = Math.Min(zone.SlabMaxC, setpointC + (circuit.Sign * heatKw * 1000 / zone.SlabToRoomWPerK)),
                StoreC = storeC,
                TankC = request.Site.HotWater is { } tank ? (tank.MinC + tank.MaxC) / 2 : 0,
                HeatKw = circuit.UsesCompressor ? heatKw : 0,
                HotWaterKw = slot.Outlook.DrawKw,
                MarginalPrice = slot.Outlook.PriceOf(1),
            };
        }
    }

    /// <summary>The previous plan had the same stores, and its season was this one.</summary>
    private static bool IsAlike(PlanRequest request)
    {
        var (steps, circuit) = (request.Previous!.Steps, request.Circuit);
        return steps is [var first, ..]
            && (first.TankC is null) == (request.State.TankC is null)
            && ((circuit.Cools ? first.ColdStoreC : first.BufferC) is null) == (circuit.Store is null)
            && steps.All(step => circuit.Sign * step.HeatKw >= 0);
    }

    private static double MeanSlabC(Circuit circuit, Step step)
    {
        var meanC = 0.0;
        for (var i = 0; i < circuit.Zones.Length; i++)
        {
            meanC += circuit.ShareOf(circuit.Zones[i]) * step.Zones[i].SlabC;
        }

        return meanC;
    }
}
