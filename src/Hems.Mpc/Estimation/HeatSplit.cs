using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Mpc.Estimation;

/// <summary>The heat pump's heat for the rooms and for the tank since the last readings. In summer the first is cold.</summary>
/// <param name="Measured">Whether a meter stands behind the figures, and not only our own command.</param>
internal readonly record struct HeatSplit(double HeatKw, double HotWaterKw, bool Measured)
{
    /// <summary>Two sensors in still water can differ by this much.</summary>
    private const double IdleSpreadK = 1;

    /// <summary>A flow that is this much hotter than the rooms' should be is no longer theirs.</summary>
    private const double LeapK = 4;

    /// <summary>The heat is only as right as the COP, and cannot tell it.</summary>
    public bool FromElectricity { get; private init; }

    /// <summary>No meter tells the tank's part. Hot radiators can look like a run for the tank.</summary>
    public bool SplitIsGuessed { get; private init; }

    /// <summary>
    /// From the best source there is: heat meters, one meter for both, flow and return, electricity, or what was asked.
    /// </summary>
    public static HeatSplit Of(Site site, Readings readings, HeatPumpCommand asked, HomeState before, double outdoorC)
    {
        var circuit = Circuit.Of(site, before);
        if (readings.HeatKw is { } heatKw)
        {
            return new(circuit.Cools ? Math.Abs(heatKw) : heatKw, readings.HotWaterKw ?? (asked.HotWaterKw ?? 0), true);
        }

        var zone = circuit.Whole;
        var (roomC, slabC) = (before.Zones.Average(each => each.Temperatures.RoomC), circuit.MeanSlabC(before.Zones));
        var roomsFlowC = circuit.SourceFlowC(slabC, circuit.StoreC(before), readings.ThermalKw ?? (circuit.MostKw / 2));
        var toTank = TankShare(site, circuit, readings, asked, roomsFlowC);
        var outputC =
            toTank > 0.5
                ? (before.TankC ?? 50) + HotWaterTank.ApproachK
                : readings.FlowC ?? circuit.SourceFlowC(slabC, circuit.StoreC(before), circuit.MostKw / 2);
        var thermalKw = readings.ThermalKw
            ?? (
                site.HeatPump.FlowLPerMin is { } litres && readings.FlowC - readings.ReturnC is { } spreadK
                    ? readings.CompressorRunning ?? ((circuit.Cools ? Math.Abs(spreadK) : spreadK) > IdleSpreadK)
                        ? HeatPump.CarriedKw(litres, spreadK)
                        : 0
                    : null
            );
        var pump = site.HeatPump;
        var inputPerKw = toTank > 0.5 ? pump.InputPerKw(outdoorC, outputC) : circuit.InputPerKw(outdoorC, outputC);
        var fixedKw = Math.Max(circuit.RunningKw, pump.StandbyKw);
        var forHeatKw = readings.HeatPumpKw is { } drawnKw ? Math.Max(0, drawnKw - fixedKw) : (double?)null;
        var mostKw = outdoorC < 0 && !circuit.Cools ? pump.CapacityKw(outdoorC) : double.PositiveInfinity;
        if ((thermalKw ?? HeatOf(forHeatKw, inputPerKw, mostKw)) is { } meteredKw)
        {
            var totalKw = circuit.Cools ? Math.Abs(meteredKw) : meteredKw;
            return new(totalKw * (1 - toTank), totalKw * toTank, true)
            {
                FromElectricity = thermalKw is null,
                SplitIsGuessed = true,
            };
        }

        // Left alone and unmetered, the unit is taken to cover the loss, as its heating curve should.
        var lossKw = ((zone.LossWPerK * (roomC - outdoorC)) - zone.InternalGainW) / 1000;
        return asked.HeatKw is null || !site.HeatPump.Control.OrdersHeat()
            ? new(Math.Clamp(circuit.Sign * lossKw, 0, site.HeatPump.MaxHeatKw), 0, false)
            : new(asked.HeatKw.Value, asked.HotWaterKw ?? 0, false);
    }

    /// <summary>What a unit draws in frost beyond its compressor's most goes to a backup heater.</summary>
    private static double? HeatOf(double? electricKw, double inputPerKw, double mostKw) =>
        electricKw > mostKw * inputPerKw ? mostKw + electricKw - (mostKw * inputPerKw) : electricKw / inputPerKw;

    /// <summary>
    /// A run for the tank begins in its cold lower part, with a flow that is cooler than the tank's sensor. A floor
    /// never gets even that flow.
    /// </summary>
    private static bool IsTooHotForRooms(Circuit circuit, Readings readings)
    {
        if (!circuit.IsPlain || readings.FlowC is not { } flowC)
        {
            return false;
        }

        var kw = readings.ThermalKw ?? (readings.HeatPumpKw * circuit.Cop(readings.OutdoorC ?? 0, flowC));
        return flowC > circuit.FlowC(circuit.Whole.SlabMaxC, kw ?? circuit.MostKw) + LeapK;
    }

    /// <summary>Of the heat that one meter has counted for both.</summary>
    private static double TankShare(
        Site site,
        Circuit circuit,
        Readings readings,
        HeatPumpCommand asked,
        double roomsFlowC
    )
    {
        if (asked is { HotWaterKw: > 0, HeatKw: 0 } && site.HeatPump.Control.OrdersHeat())
        {
            return 1;
        }

        // Told to heat radiators, a unit has no reason to turn to a tank that is above the setpoint it was given.
        var isForRooms = asked is { HeatKw: > 0, HotWaterKw: 0 } && site.HeatPump.Control.OrdersHeat();
        if (isForRooms && readings.TankC > asked.TankC && site.Zones.All(zone => zone.Radiators is not null))
        {
            return 0;
        }

        if (!isForRooms && site.HotWater is not null && IsTooHotForRooms(circuit, readings))
        {
            return 1;
        }

        // A flow for the tank is hotter than the tank. So may that for radiators be, in frost.
        if (readings.FlowC is { } flowC && (readings.TankC ?? site.HotWater?.MinC) is { } tankC)
        {
            return flowC > tankC && (asked.HotWaterKw > 0 || flowC > roomsFlowC + LeapK) ? 1 : 0;
        }

        return asked.HeatKw + asked.HotWaterKw is > 0 and var askedKw ? asked.HotWaterKw!.Value / askedKw : 0;
    }
}
