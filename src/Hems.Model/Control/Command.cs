using Hems.Model.Assets;

namespace Hems.Model.Control;

public enum SgReady
{
    Blocked = 1,
    Normal = 2,
    Raised = 3,
    Forced = 4,
}

public enum BatteryMode
{
    /// <summary>The inverter's own self-consumption control.</summary>
    Auto,

    /// <summary>No discharge; PV may charge.</summary>
    Hold,

    /// <summary>As auto, but charge at most the given power, plus whatever would be curtailed.</summary>
    LimitCharge,

    Charge,
    Discharge,
}

/// <summary>
/// What the heat pump is to do. Null powers leave the unit to its own controller; zero powers ask it to rest. A site's
/// <c>control</c> picks what reaches the unit: the electric power, the flow temperature or the SG Ready state alone.
/// </summary>
public sealed record HeatPumpCommand(SgReady SgReady)
{
    public static HeatPumpCommand HandsOff { get; } = new(SgReady.Normal);

    /// <summary>
    /// The unit is to be in its cooling mode. <see cref="HeatKw"/> is then the cold that it makes, still not negative,
    /// and <see cref="FlowC"/> the coldest flow that it may give.
    /// </summary>
    public bool Cools { get; init; }

    public double? HeatKw { get; init; }

    public double? HotWaterKw { get; init; }

    public double? ElectricKw { get; init; }

    /// <summary>The most electricity that it may take, also for runs of its own.</summary>
    public double? LimitKw { get; init; }

    /// <summary>Null when no space heat is wanted.</summary>
    public double? FlowC { get; init; }

    /// <summary>
    /// The hot-water setpoint: above the tank while hot water is wanted, and otherwise a low one at which the unit
    /// reheats by itself. Null leaves the unit's own.
    /// </summary>
    public double? TankC { get; init; }

    /// <summary>Added to the flow of the unit's own curve. Null leaves that as the owner has set it.</summary>
    public double? OffsetK { get; init; }

    /// <summary>The block is a plan's and no operator's, so it is given only by a contact that opens by itself.</summary>
    internal bool BlockMustExpire { get; init; }
}

/// <param name="PowerKw">Never negative; the mode gives the direction.</param>
public sealed record BatteryCommand(BatteryMode Mode, double PowerKw = 0)
{
    public static BatteryCommand Auto { get; } = new(BatteryMode.Auto);
}

/// <summary>
/// What the rooms are to get where the heat pump does not feed them itself: from a store through a mixing valve, from the
/// ground loop, or from a split unit.
/// </summary>
/// <param name="Kw">Heat, or cold, and never negative. With 0 the circuit rests.</param>
/// <param name="FlowC">The mixing valve's setpoint. Null at rest, and for a split unit.</param>
public sealed record CircuitCommand(double Kw, double? FlowC = null)
{
    /// <summary>For a split unit: the room setpoint at which it gives about that power. Null at rest.</summary>
    public double? RoomC { get; init; }
}

/// <summary>What is null is left to the device's own controller.</summary>
public sealed partial record Command(HeatPumpCommand HeatPump, BatteryCommand Battery)
{
    /// <summary>The safe state: every device follows its own controller.</summary>
    public static Command HandsOff { get; } = new(HeatPumpCommand.HandsOff, BatteryCommand.Auto);

    /// <summary>Curtails PV to this export at the grid connection. Null lifts the limit.</summary>
    public double? ExportLimitKw { get; init; }

    public CircuitCommand? Circuit { get; init; }

    /// <summary>Whether each zone's valve is open, in the order of the site's zones. Null for a site with one zone.</summary>
    public IReadOnlyList<bool>? Valves { get; init; }

    /// <summary>The collectors heat the buffer before the hot water.</summary>
    public bool? CollectorToBuffer { get; init; }

    /// <summary>By the assets' keys. A source that does not modulate gets 0 or its whole power.</summary>
    internal AssetValues<double> AssetsKw { get; init; }

    /// <summary>Of the batteries after the first.</summary>
    internal AssetValues<BatteryMode> Modes { get; init; }
}
