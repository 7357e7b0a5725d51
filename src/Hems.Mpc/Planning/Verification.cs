using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Model.Planning;

namespace Hems.Mpc.Planning;

/// <summary>
/// Replays a plan on the physical model, apart from the programme that made it, and checks every hard limit.
/// </summary>
internal static class Verification
{
    private const double Kelvin = 0.02;
    private const double Kw = 0.02;
    private const double Kwh = 0.02;

    public static string? OfGrid(PlanRequest request, IReadOnlyList<Step> steps) =>
        steps.FirstOrDefault(step =>
            !(step.PvKw >= -Kw && double.IsFinite(step.MeterKw)) || -step.MeterKw > request.Site.Grid.MaxExportKw + Kw
        )
            is { } wrong
            ? At(wrong, "PV or export is outside its range")
            : null;

    public static string? OfHeating(PlanRequest request, IReadOnlyList<Step> steps) =>
        HeatPumpFault(request, steps)
        ?? ZoneFault(request, steps)
        ?? SupplyFault(request, steps)
        ?? TankFault(request, steps);

    public static string? OfLoad(ILoad load, PlanRequest request, IReadOnlyList<Step> steps)
    {
        var (state, zone) = (request.State, request.Site.Location.TimeZone);
        var need = load.NeedAt(state.Time, state.Loads[load.Key] ?? default, request.Wishes, zone);
        var leftKwh = need?.Kwh ?? 0;
        foreach (var step in steps)
        {
            var kw = step.KwOf(load);
            leftKwh -= kw * step.Hours;
            if (!(kw >= 0 && kw <= load.MaxKw + Kw && leftKwh >= -Kwh) || (kw > Kw && step.End <= need?.From))
            {
                return At(step, $"{load.Name} gets what it cannot take");
            }
        }

        return null;
    }

    public static string? OfBattery(Battery battery, PlanRequest request, IReadOnlyList<Step> steps)
    {
        if (request.State.Socs[battery.Key] is not { } before)
        {
            return null;
        }

        var slack = Kwh / battery.CapacityKwh;
        var (lowest, highest) = (Math.Min(battery.MinSoc, before) - slack, Math.Max(battery.MaxSoc, before) + slack);
        foreach (var step in steps)
        {
            var (flowKw, soc) = (step.KwOf(battery) - (battery.StandbyW / 1000), step.Socs[battery.Key]!.Value);
            var unservedStandbyKwh =
                request.Site.Grid.IsIsland && step.HouseholdKw == 0 ? battery.StandbyW / 500 * step.Hours : 0;
            var errorKwh = Math.Abs(battery.Advance(before, flowKw, step.Hours) - soc) * battery.CapacityKwh;
            if (!(errorKwh <= Kwh + unservedStandbyKwh))
            {
                return At(step, "the charge does not follow from the battery's power");
            }

            if (
                soc < lowest
                || soc > highest
                || flowKw > battery.MaxChargeKw + Kw
                || -flowKw > battery.MaxDischargeKw + Kw + (unservedStandbyKwh / step.Hours)
            )
            {
                return At(step, "the battery is outside its range");
            }

            var acKw = step.AcFlowKw(battery);
            if (Math.Abs(step.PvKw - flowKw) > battery.HybridInverterKw + Kw)
            {
                return At(step, "PV and battery pass the power of their inverter");
            }

            if (acKw > Kw && request.Site.Batteries.Any(other => step.AcFlowKw(other) < -Kw))
            {
                return At(step, "one battery charges another");
            }

            if (
                (!battery.GridCharging && Math.Min(acKw, step.MeterKw) > Kw)
                || (!battery.GridExport && Math.Min(-flowKw, -step.MeterKw) > Kw)
            )
            {
                return At(step, "the battery trades with the grid where it may not");
            }

            before = soc;
        }

        return null;
    }

    private static string? HeatPumpFault(PlanRequest request, IReadOnlyList<Step> steps)
    {
        var (site, circuit) = (request.Site, request.Circuit);
        foreach (var step in steps)
        {
            var spaceKw = circuit.Sign * step.HeatKw;
            var totalKw = (circuit.UsesCompressor ? spaceKw : 0) + step.HotWaterKw;
            var mostKw = circuit.Cools
                ? site.HeatPump.MaxHeatKw
                : site.HeatPump.MostHeatKw(step.OutdoorC) + site.HeatPump.BackupHeaterKw;
            if (!(spaceKw >= 0 && step.HotWaterKw >= 0 && totalKw <= mostKw + Kw))
            {
                return At(step, "the heat pump is outside its range");
            }
        }

        return null;
    }

    private static string? ZoneFault(PlanRequest request, IReadOnlyList<Step> steps)
    {
        var (circuit, count) = (request.Circuit, request.Site.Zones.Count);
        var block = new Block(circuit.Zones, request.Site.Walls, circuit.ActsOnAir);
        var replayed = request.State.Zones.Select(zone => zone.Temperatures).ToArray();
        var gains = circuit.Zones.Select((zone, i) => new GainOutlook(zone, request.State.Zones[i])).ToArray();
        var (idle, gainsKw, heatKw, noHeat) = (
            replayed.ToArray(),
            new double[count],
            new double[count],
            new double[count]
        );
        foreach (var step in steps)
        {
            for (var i = 0; i < count; i++)
            {
                var solarKw = step.Zones[i].SolarGainKw;
                gainsKw[i] = solarKw + gains[i].NextKw(step.Time, step.Hours, step.OutdoorC, solarKw);
                heatKw[i] = step.Zones[i].HeatKw;
            }

            block.Advance(replayed, step.Hours, step.OutdoorC, gainsKw, heatKw);
            block.Advance(idle, step.Hours, step.OutdoorC, gainsKw, noHeat);
            for (var i = 0; i < count; i++)
            {
                var (zone, planned) = (circuit.Zones[i], step.Zones[i]);
                if (
                    !(
                        Math.Abs(replayed[i].RoomC - planned.RoomC) + Math.Abs(replayed[i].SlabC - planned.SlabC)
                        <= Kelvin
                    )
                )
                {
                    return At(step, "room or slab does not follow from the heat");
                }

                if (planned.HeatKw > Kw && planned.SlabC > Math.Max(zone.SlabMaxC, idle[i].SlabC) + Kelvin)
                {
                    return At(step, "the slab is heated above its maximum");
                }

                var flowC = planned.SlabC + (planned.HeatKw * circuit.KPerKw(zone));
                if (
                    circuit.CoolsSlab
                    && planned.HeatKw < 0
                    && flowC < request.Site.Cooling.LowestFlowC(step.DewPointC) - Kelvin
                )
                {
                    return At(step, "the flow is too close to the dew point");
                }

                replayed[i] = replayed[i] with { RoomC = planned.RoomC, SlabC = planned.SlabC };
            }
        }

        return null;
    }

    private static string? SupplyFault(PlanRequest request, IReadOnlyList<Step> steps)
    {
        var circuit = request.Circuit;
        var beforeC = circuit.StoreC(request.State) ?? 0;
        var idleC = beforeC;
        for (var k = 0; k < steps.Count && !circuit.IsPlain; k++)
        {
            var step = steps[k];
            var fedKw = step.HeatKw + step.AssetsKw.ForRooms() + step.CollectorToBufferKw;
            var netKw = fedKw - step.UpwardKw - step.Zones.Sum(zone => zone.HeatKw);
            var storeC = step.BufferC ?? step.ColdStoreC ?? 0;
            if (
                circuit.Store is null
                    ? !(Math.Abs(netKw) <= Kw)
                    : !(
                        Math.Abs(circuit.Store.Advance(beforeC, netKw, step.Hours) - storeC)
                        <= Kelvin + (Kw * step.Hours)
                    )
            )
            {
                return At(step, "the zones and their store do not get what the sources give");
            }

            idleC = circuit.Store?.Advance(idleC, -step.UpwardKw, step.Hours) ?? 0;
            if (circuit.Sign * (storeC - circuit.Store?.FullC) > Kelvin && circuit.Sign * (storeC - idleC) > Kelvin)
            {
                return At(step, "the store is charged beyond its limit");
            }

            beforeC = storeC;
        }

        return null;
    }

    private static string? TankFault(PlanRequest request, IReadOnlyList<Step> steps)
    {
        if (request.Site.HotWater is not { } tank || request.State.TankC is not { } beforeC)
        {
            return null;
        }

        var topC = tank.DisinfectEveryDays is null ? tank.MaxC : Math.Max(tank.MaxC, HotWaterTank.DisinfectionC);
        foreach (var step in steps)
        {
            var afterC = tank.Advance(beforeC, step.IntoTankKw - step.HotWaterDrawKw, step.Hours);
            if (!(Math.Abs(afterC - step.TankC!.Value) <= Kelvin))
            {
                return At(step, "the tank does not follow from the heat");
            }

            if (afterC > topC + Kelvin && step.IntoTankKw - step.UpwardKw > Kw)
            {
                return At(step, "the tank is heated above its maximum");
            }

            beforeC = step.TankC.Value;
        }

        return null;
    }

    private static string At(Step step, string fault) => $"at {step.Time} {fault}";
}
