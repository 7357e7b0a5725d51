using System.Net.Sockets;
using System.Threading.Channels;

namespace Hems.Drivers.Modbus;

/// <param name="Timeout">For one request.</param>
/// <param name="Pause">Before each request.</param>
/// <param name="Settle">After connecting.</param>
public sealed record Pacing(TimeSpan Timeout, TimeSpan Pause = default, TimeSpan Settle = default);

/// <summary>
/// One connection or bus, on which its units take turns. Any failure closes it, and the next request opens it again, so
/// a late reply is never taken for another request's.
/// </summary>
public sealed class ModbusLink(ModbusAddress address)
{
    /// <summary>Holds an item while a request is under way. Those who wait get their turn in order.</summary>
    private readonly Channel<bool> turn = Channel.CreateBounded<bool>(1);
    private Wire? wire;
    private ushort transaction;

    public ModbusAddress Address => address;

    internal async Task<ushort[]> ExchangeAsync(
        byte unit,
        byte[] request,
        Pacing pacing,
        CancellationToken cancellation
    )
    {
        await turn.Writer.WriteAsync(true, cancellation);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(pacing.Timeout + pacing.Pause + pacing.Settle);
        try
        {
            return ModbusPdu.Answer(request, await SendAsync(unit, request, pacing, deadline.Token));
        }
        catch (Exception error)
            when (error
                    is SocketException
                        or IOException
                        or OperationCanceledException
                        or UnauthorizedAccessException
                        or ArgumentException
                        or InvalidOperationException
                        or DeviceException { Refused: false }
            )
        {
            Close();
            cancellation.ThrowIfCancellationRequested();
            throw new DeviceException(
                $"{address}: {(error is OperationCanceledException ? "no answer in time" : error.Message)}",
                error
            );
        }
        finally
        {
            turn.Reader.TryRead(out _);
        }
    }

    internal void Close()
    {
        wire?.Dispose();
        wire = null;
    }

    private async Task<byte[]> SendAsync(byte unit, byte[] request, Pacing pacing, CancellationToken cancellation)
    {
        // Frames on a serial line are told apart by a silence of 3.5 characters.
        var silence = TimeSpan.FromMilliseconds(address.Port is null ? 2 + (38_500 / address.Baud) : 0);
        await Task.Delay(pacing.Pause + silence, cancellation);
        if (wire is null || !wire.Clear())
        {
            Close();
            wire = await Wire.OpenAsync(address, cancellation);
            await Task.Delay(pacing.Settle, cancellation);
            wire.Clear();
        }

        var frame = address.IsRtu ? Frames.Rtu(unit, request) : Frames.Tcp(++transaction, unit, request);
        await wire.Stream.WriteAsync(frame, cancellation);
        return await (
            address.IsRtu
                ? Frames.ReadRtuAsync(wire.Stream, frame, cancellation)
                : Frames.ReadTcpAsync(wire.Stream, frame, cancellation)
        );
    }
}
