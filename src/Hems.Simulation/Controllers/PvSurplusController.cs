using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Simulation.Controllers;

/// <summary>
/// CombiVolt's rules: the heat pump modulates with the PV surplus to fill the stores in their order, and is otherwise
/// left to its heating curve.
/// </summary>
internal sealed class PvSurplusController(Site site, IReadOnlyList<Store> priority) : IController
{
    // The surplus at which it starts and stops, as shares of the electricity at minimum load.
    private const double StartShare = 0.9;
    private const double StopShare = 0.6;

    private const double TankRestartK = 4;

    /// <summary>The slab goes on warming the room, so charging stops this far below the top of the band.</summary>
    private const double OvershootK = 0.3;

    /// <summary>Above this daily mean, stored heat would not be needed.</summary>
    private const double SeasonLimitC = 14;

    private CompressorState compressor = CompressorState.Rested;
    private Instant? before;
    private double? seasonC;
    private Store? filling;

    public Command Decide(Readings readings)
    {
        var (pump, now) = (site.HeatPump, readings.Time);
        var running = readings.CompressorRunning ?? readings.HeatKw + readings.HotWaterKw > 0;
        compressor = running == compressor.IsRunning ? compressor : new CompressorState(running, now);
        var outdoorC = readings.OutdoorC!.Value;
        seasonC = double.Lerp(seasonC ?? outdoorC, outdoorC, (now - (before ?? now)).TotalDays);
        before = now;

        var surplusKw = site.Tariff.HeatPump is null ? readings.PvKw - readings.HouseholdKw ?? 0 : 0;
        var mayRun = running || now >= compressor.Since + pump.MinimumRest;
        foreach (var store in priority)
        {
            if (store == Store.Battery)
            {
                surplusKw -= readings.Soc < site.Battery?.MaxSoc - 0.01 ? site.Battery!.MaxChargeKw : 0;
            }
            else if (mayRun && Fill(store, surplusKw, outdoorC, readings) is { } command)
            {
                filling = store;
                return Command.HandsOff with { HeatPump = command };
            }
        }

        filling = null;
        return Command.HandsOff;
    }

    private HeatPumpCommand? Fill(Store store, double surplusKw, double outdoorC, Readings readings)
    {
        var (pump, zone) = (site.HeatPump, site.Zones[0]);
        var roomC = readings.Zones[zone.Name].RoomC!.Value;
        var hasRoom =
            store == Store.Tank
                ? readings.TankC < site.HotWater?.MaxC - (filling == store ? 0.05 : TankRestartK)
                : seasonC < SeasonLimitC
                    && roomC < zone.Comfort.HighC - (filling == store ? OvershootK : 2 * OvershootK);
        if (!hasRoom || surplusKw <= 0)
        {
            return null;
        }

        var leastKw = Math.Max(pump.MinHeatKw, pump.MaxHeatKw / 10);
        var flowC =
            store == Store.Tank ? readings.TankC!.Value + HotWaterTank.ApproachK : zone.FlowC(roomC + 3, leastKw);
        var cop = pump.Cop(outdoorC, flowC);
        var curveKw = ((zone.LossWPerK * (roomC - outdoorC)) - zone.InternalGainW) / 1000;
        var floorKw = (zone.SlabMaxC - roomC) * zone.SlabToRoomWPerK / 1000;
        var heatKw = Math.Clamp(
            surplusKw * cop,
            leastKw,
            store == Store.Tank ? pump.MaxHeatKw : Math.Clamp(floorKw, leastKw, pump.MaxHeatKw)
        );
        var tooLittle = surplusKw * cop < leastKw * (filling is null ? StartShare : StopShare);
        if (tooLittle || (store == Store.Building && heatKw < curveKw && roomC < zone.Comfort.SetpointC + OvershootK))
        {
            return null;
        }

        return new HeatPumpCommand(SgReady.Raised)
        {
            HeatKw = store == Store.Building ? heatKw : 0,
            HotWaterKw = store == Store.Tank ? heatKw : 0,
            ElectricKw = heatKw / cop,
            FlowC = store == Store.Building ? flowC : null,
            TankC = store == Store.Tank ? site.HotWater!.MaxC : null,
        };
    }
}
