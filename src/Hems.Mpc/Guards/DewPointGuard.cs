using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>Gives a cooling heat pump the coldest flow that it may make. It outranks the compressor's minimum run.</summary>
internal static class DewPointGuard
{
    /// <summary>Under a power limit, the setpoint lies this far below the flow that is needed.</summary>
    private const double DemandK = 4;

    /// <summary>The slab is only estimated, and the unit itself keeps to the setpoint, so a run may go on this close.</summary>
    private const double DoubtK = 0.7;

    public static Decision Apply(Decision wanted, Situation situation, double outdoorC)
    {
        var circuit = situation.Circuit;
        if (!circuit.Cools || wanted.Command is not { FlowC: { } flowC } command)
        {
            return wanted;
        }

        var intoSlab = circuit is { CoolsSlab: true, Store: null };
        if (intoSlab && situation.SinkLeftK < -DoubtK)
        {
            return new Decision(situation.Running(0, command.HotWaterKw ?? 0, outdoorC), Reason.DewPoint);
        }

        var lowestC = intoSlab ? situation.LowestFlowC : (circuit.Store?.FullC ?? Cooling.CoilC) - WaterStore.ApproachK;
        var demandK = situation.Site.HeatPump.Control == HeatPumpControl.Power ? DemandK : 0;
        return wanted with { Command = command with { FlowC = Math.Max(lowestC, flowC - demandK) } };
    }
}
