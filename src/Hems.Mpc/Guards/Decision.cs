using Hems.Model.Control;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>A heat pump command with its reason. Each guard passes one on, or replaces it.</summary>
internal readonly record struct Decision(HeatPumpCommand Command, Reason Reason, Instant? Until = null)
{
    public bool Runs => Command.HeatKw > 0 || Command.HotWaterKw > 0;
}
