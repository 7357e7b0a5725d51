namespace Hems.Mpc.Planning;

/// <summary>The first guess of each step's operating point.</summary>
internal static class Linearisation
{
    /// <summary>Follows the previous plan where it reaches, and assumes steady heating beyond.</summary>
    public static void Guess(PlanRequest request, Span<Slot> slots)
    {
        var zone = request.Site.Zones[0];
        var steps = request.Previous?.Steps ?? [];
        var setpointC = request.Wishes.ComfortAt(zone, request.State.Time, request.Site.Location.TimeZone).SetpointC;
        var known = 0;
        foreach (ref var slot in slots)
        {
            while (known < steps.Count && steps[known].End <= slot.Start)
            {
                known++;
            }

            if (known < steps.Count)
            {
                var step = steps[known];
                slot.Around = new OperatingPoint
                {
                    SlabC = step.Zones[0].SlabC,
                    TankC = step.TankC ?? 0,
                    HeatKw = step.HeatKw,
                    HotWaterKw = step.HotWaterKw,
                    MarginalPrice = request.Previous!.MarginalPrices[known],
                };
                continue;
            }

            var lossW = (zone.LossWPerK * (setpointC - slot.Outlook.OutdoorC)) - zone.InternalGainW;
            var heatKw = Math.Clamp((lossW / 1000) - slot.Outlook.SolarGainKw, 0, request.Site.HeatPump.MaxHeatKw);
            slot.Around = new OperatingPoint
            {
                SlabC = Math.Min(zone.SlabMaxC, setpointC + (heatKw * 1000 / zone.SlabToRoomWPerK)),
                TankC = request.Site.HotWater is { } tank ? (tank.MinC + tank.MaxC) / 2 : 0,
                HeatKw = heatKw,
                HotWaterKw = slot.Outlook.DrawKw,
                MarginalPrice = slot.Outlook.PriceOf(1),
            };
        }
    }
}
