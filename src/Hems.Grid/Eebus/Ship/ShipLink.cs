using System.Buffers;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Hems.Runtime.State;
using NodaTime;
using static Hems.Grid.Eebus.Ship.Element;

namespace Hems.Grid.Eebus.Ship;

/// <summary>The peer has failed or refused. The message is a clause about it, for the installer.</summary>
internal sealed class PeerException(string message) : Exception(message);

/// <summary>A frame's first byte.</summary>
internal enum FrameKind : byte
{
    Start,
    Control,
    Data,
    Close,
}

/// <summary>The frames of one SHIP connection, within the limits on size, nesting and rate.</summary>
internal sealed class ShipLink(WebSocket socket, ServiceClock clock) : IDisposable
{
    public const int MostFramesPerSecond = 200;
    public const int MostPairedBytes = 256 * 1024;

    /// <summary>A peer that lets this many frames wait is not reading.</summary>
    private const int MostWaiting = 256;

    private const WebSocketCloseStatus Terminated = (WebSocketCloseStatus)4001;

    private static readonly TimeSpan CloseTime = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly Channel<byte[]> outbox = Channel.CreateBounded<byte[]>(MostWaiting);
    private readonly CancellationTokenSource cutOff = new();
    private readonly Allowance frames = new(MostFramesPerSecond, Duration.FromSeconds(1), clock);
    private readonly ArrayBufferWriter<byte> incoming = new();
    private volatile bool isClosed;

    public int MostBytes { get; init; } = MostPairedBytes;

    /// <summary>Runs a conversation until it ends or fails, and then closes the connection.</summary>
    /// <returns>What the peer has done wrong, if anything.</returns>
    public async Task<string?> RunAsync(Func<Task> talk, CancellationToken stopping)
    {
        var sending = SendAllAsync();
        using var registration = stopping.Register(Close);
        try
        {
            await talk();
            return null;
        }
        catch (PeerException error)
        {
            return error.Message;
        }
        catch (Exception error) when (IsEnd(error))
        {
            return null;
        }
        finally
        {
            Close();
            await sending;
        }
    }

    public void SendStart() => Send([(byte)FrameKind.Start, 0]);

    public void Send(FrameKind kind, string name, JsonNode content) => Send(Frame(kind, name, content));

    public void SendDatagram(JsonNode datagram) =>
        Send(
            FrameKind.Data,
            "data",
            Fields(("header", Fields(("protocolId", "ee1.0"))), ("payload", new JsonObject { ["datagram"] = datagram }))
        );

    /// <exception cref="OperationCanceledException">One of the two sides has closed the connection.</exception>
    public async Task<(FrameKind Kind, Element Content)> ReceiveAsync()
    {
        var frame = await ReceiveBytesAsync();
        if (frame.Span is [(byte)FrameKind.Start, 0])
        {
            return (FrameKind.Start, default);
        }

        if (frame.Span is not [> 0 and <= (byte)FrameKind.Close, .. var json] || Parse(json) is not { } content)
        {
            throw new PeerException($"it has sent a frame that is not SHIP, or is over {MostDepth} levels deep");
        }

        if (content["connectionClose"].Exists)
        {
            Close("confirm");
            throw new OperationCanceledException();
        }

        return ((FrameKind)frame.Span[0], content);
    }

    /// <summary>Says so first, since a peer takes a bare close during its hello for a refusal to pair.</summary>
    public void Close() => Close("announce");

    public void Dispose()
    {
        Close();
        cutOff.Dispose();
    }

    private static bool IsEnd(Exception error) =>
        error is WebSocketException or IOException or OperationCanceledException or ObjectDisposedException;

    private static byte[] Frame(FrameKind kind, string name, JsonNode content) =>
        [(byte)kind, .. Encoding.UTF8.GetBytes(new JsonObject { [name] = content }.ToJsonString())];

    private void Close(string phase)
    {
        lock (gate)
        {
            if (!isClosed)
            {
                isClosed = true;
                outbox.Writer.TryWrite(Frame(FrameKind.Close, "connectionClose", Fields(("phase", phase))));
                outbox.Writer.Complete();
                cutOff.CancelAfter(CloseTime);
            }
        }
    }

    private void Send(byte[] frame)
    {
        if (!outbox.Writer.TryWrite(frame))
        {
            Close();
        }
    }

    private async Task<ReadOnlyMemory<byte>> ReceiveBytesAsync()
    {
        const int Piece = 4096;
        incoming.ResetWrittenCount();
        ValueWebSocketReceiveResult part;
        do
        {
            part = await socket.ReceiveAsync(incoming.GetMemory(Piece), cutOff.Token);
            incoming.Advance(part.Count);
            if (part.MessageType == WebSocketMessageType.Close || isClosed)
            {
                throw new OperationCanceledException();
            }

            if (incoming.WrittenCount > MostBytes)
            {
                throw new PeerException($"it has sent a frame of over {MostBytes / 1024} kB");
            }

            // Empty pieces count too, or one endless frame would pass both limits.
            if ((part.EndOfMessage || part.Count == 0) && !frames.Take())
            {
                throw new PeerException($"it has sent over {MostFramesPerSecond} frames in a second");
            }
        } while (!part.EndOfMessage);

        return incoming.WrittenMemory;
    }

    private async Task SendAllAsync()
    {
        try
        {
            await foreach (var frame in outbox.Reader.ReadAllAsync())
            {
                await socket.SendAsync(frame, WebSocketMessageType.Binary, endOfMessage: true, cutOff.Token);
            }

            await socket.CloseOutputAsync(Terminated, "close", cutOff.Token);
        }
        catch (Exception error) when (IsEnd(error))
        {
            Close();
        }
    }
}
