using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;

namespace Hems.Mpc.Dispatch;

/// <summary>The command for a circuit that the heat pump does not feed itself.</summary>
internal static class CircuitChoice
{
    /// <summary>A split unit gives its whole power when the room is about this far above its setpoint.</summary>
    public const double SplitBandK = 2;

    private const double NoHeatKw = 0.05;

    /// <returns>Null where there is no such circuit.</returns>
    public static CircuitCommand? Of(Situation situation, Step step, double trimK)
    {
        var circuit = situation.Circuit;
        if (circuit.IsDirect)
        {
            return null;
        }

        var (kw, roomC, slabC) = (0.0, 0.0, 0.0);
        foreach (var zone in step.Zones)
        {
            kw += circuit.Sign * zone.HeatKw;
        }

        if (kw < NoHeatKw)
        {
            return new CircuitCommand(0);
        }

        // The plan's temperatures give a setpoint that holds for the step, and one that corrects a room which strays.
        foreach (var zone in step.Zones)
        {
            var share = circuit.Sign * zone.HeatKw / kw;
            (roomC, slabC) = (roomC + (share * zone.RoomC), slabC + (share * zone.SlabC));
        }

        if (circuit.Cools && situation.Site.Cooling.Kind == CoolingKind.Split)
        {
            return new CircuitCommand(kw) { RoomC = roomC - (SplitBandK * kw / circuit.MostKw) };
        }

        var flowC =
            trimK + (circuit.ActsOnAir ? roomC - (kw * circuit.KPerKw(circuit.Whole)) : circuit.FlowC(slabC, kw));
        return new CircuitCommand(kw, circuit.CoolsSlab ? Math.Max(flowC, situation.LowestFlowC) : flowC);
    }
}
