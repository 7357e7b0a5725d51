using System.Runtime.CompilerServices;
using Hems.Model;

namespace Hems.Mpc.Planning.Runs;

/// <summary>One step of a search for runs. The search fills in <see cref="Chosen"/>.</summary>
internal struct RunStep
{
    public int Minutes;

    /// <summary>The compressor can serve the tank and the rooms in turn.</summary>
    public bool IsLong;

    public PowerCost Power;
    public Sink Rooms;
    public Sink Tank;

    /// <summary>Null where the compressor feeds the zones itself.</summary>
    public BufferStep? Buffer;

    /// <summary>The mean heat from which the compressor runs through to the end of the step.</summary>
    public double UnbrokenKw;

    /// <summary>Of the compressor, for both sinks together.</summary>
    public double MostKw;

    public double BackupKw;

    /// <summary>A run for the tank starts only with this much room in it.</summary>
    public double TankStartK;

    /// <summary>Of both sinks in the relaxed solution.</summary>
    public double RelaxedElectricKw;

    public RunChoice Chosen;

    /// <summary>One compressor has one fixed draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double ElectricKw(double roomsKw, double tankKw)
    {
        var backupKw = double.MaxNative(0, roomsKw + tankKw - MostKw);
        var fixedKw = Rooms.Input.FixedKw(roomsKw) + Tank.Input.FixedKw(tankKw);
        return double.MinNative(fixedKw, double.MaxNative(Rooms.Input.RunningKw, Tank.Input.RunningKw))
            + Rooms.Input.VariableKw(roomsKw - backupKw)
            + Tank.Input.VariableKw(tankKw)
            + backupKw;
    }
}

/// <summary>Something that the compressor heats, in one step. One that is absent takes nothing.</summary>
internal struct Sink
{
    public StoreStep Store;
    public InputCurve Input;

    /// <summary>Its heat in the solution that ignored the minimum load.</summary>
    public double RelaxedKw;

    /// <summary>Of its mean heat, if it is served.</summary>
    public PowerRange Range;
}

/// <summary>A step's heat, and how far the stores then stray from the relaxed solution at its end.</summary>
internal readonly record struct RunChoice(double RoomsKw, double TankKw, Triple ZonesK, double BufferK, double TankK);
