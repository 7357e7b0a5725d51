using Hems.Model.Control;
using NodaTime;

namespace Hems.Drivers.Outputs;

public enum OutputKind
{
    /// <summary>1 or 0, and 0 in the safe state.</summary>
    Switch,

    /// <summary>1 or 0, and 1 in the safe state: it only ever holds back what its own controller would do.</summary>
    Permit,

    /// <summary>In kW, and 0 in the safe state.</summary>
    Power,

    /// <summary>In °C. The safe value is the installer's.</summary>
    Setpoint,
}

/// <summary>A part of a command that can be sent to a relay, a register or a topic.</summary>
/// <param name="Value">Null for hands off.</param>
public sealed record OutputSignal(string Name, OutputKind Kind, Func<Command, Instant, double?> Value)
{
    public bool IsOnOff => Kind is OutputKind.Switch or OutputKind.Permit;

    /// <summary>For a power that is not safe at 0, as a car's: what it gets for hands off. It is never rounded up.</summary>
    internal double? SafeKw { get; init; }
}
