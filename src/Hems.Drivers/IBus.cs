namespace Hems.Drivers;

public enum Table
{
    Coil,
    Discrete,
    Holding,
    Input,
}

/// <summary>The registers and bits of one device. A bit travels as a word that is 0 or 1.</summary>
/// <remarks>Both methods throw <see cref="DeviceException"/> when the device fails or refuses.</remarks>
public interface IBus : IDisposable
{
    Task<ushort[]> ReadAsync(Table table, int address, int count, CancellationToken cancellation);

    Task WriteAsync(Table table, int address, ushort[] words, CancellationToken cancellation);

    /// <summary>Another device behind the same connection, such as an inverter's meter.</summary>
    IBus ForUnit(int other) => this;

    /// <returns>Null if the device refuses.</returns>
    async Task<ushort[]?> TryReadAsync(Table table, int address, int count, CancellationToken cancellation)
    {
        try
        {
            return await ReadAsync(table, address, count, cancellation);
        }
        catch (DeviceException error) when (error.Refused)
        {
            return null;
        }
    }
}

public sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The device is there, and has declined this one request.</summary>
    public bool Refused { get; init; }

    /// <summary>It was busy or had a failure, which says nothing about whether it has the register.</summary>
    internal bool MayPass { get; init; }

    /// <summary>Nothing was written, because the owner's value could not be saved.</summary>
    internal bool Unnoted { get; init; }

    /// <summary>An SG Ready contact that should be open may still be closed.</summary>
    internal bool LeavesContact { get; init; }

    /// <summary>A value has been sent, and the device still has time to show it.</summary>
    internal bool IsPending { get; init; }

    /// <summary>A setting may hold a value of ours, and what the owner had is not known.</summary>
    internal bool OriginalIsLost { get; init; }
}

internal static class BusReads
{
    /// <returns>Null only if the device says that it has no such register.</returns>
    public static async Task<ushort[]?> ReadIfPresentAsync(
        this IBus bus,
        Table table,
        int address,
        int count,
        CancellationToken cancellation
    )
    {
        try
        {
            return await bus.ReadAsync(table, address, count, cancellation);
        }
        catch (DeviceException error) when (error is { Refused: true, MayPass: false })
        {
            return null;
        }
    }
}
