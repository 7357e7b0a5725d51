using System.Net;
using System.Net.Sockets;

namespace Hems.Testing.Peers;

public enum LinkFault
{
    None,

    /// <summary>Each connection is closed at once.</summary>
    Down,

    /// <summary>Requests are swallowed.</summary>
    Silent,

    /// <summary>Requests arrive, and each reply comes after any sane time-out.</summary>
    Slow,

    /// <summary>Requests arrive, and replies are replaced by random bytes.</summary>
    Nonsense,
}

/// <summary>A TCP relay in front of a server on loopback, which fails as it is told to.</summary>
public sealed class UnreliableLink : IDisposable
{
    private static readonly TimeSpan Late = TimeSpan.FromSeconds(20);

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int target;
    private volatile Spell spell = new(LinkFault.None);

    public UnreliableLink(int target)
    {
        this.target = target;
        listener.Start();
        _ = Task.Run(AcceptAsync);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>A change ends the open connections.</summary>
    public LinkFault Fault
    {
        get => spell.Fault;
        set
        {
            if (value != spell.Fault)
            {
                Interlocked.Exchange(ref spell, new Spell(value)).Over.Cancel();
            }
        }
    }

    public void Dispose()
    {
        Fault = LinkFault.Down;
        listener.Dispose();
    }

    private static async Task CopyAsync(Stream from, Stream to, LinkFault fault, CancellationToken over)
    {
        var (buffer, random) = (new byte[4096], new Random(1));
        while (await from.ReadAsync(buffer, over) is > 0 and var count)
        {
            await Task.Delay(fault == LinkFault.Slow ? Late : TimeSpan.Zero, over);
            random.NextBytes(buffer.AsSpan(0, fault == LinkFault.Nonsense ? count : 0));
            await to.WriteAsync(buffer.AsMemory(0, fault == LinkFault.Silent ? 0 : count), over);
        }
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync());
        }
    }

    /// <summary>Ends, often by an exception that nobody needs, when either side closes.</summary>
    private async Task RelayAsync(TcpClient client)
    {
        using TcpClient near = client,
            far = new() { NoDelay = true };
        var present = spell;
        var (fault, over) = (present.Fault, present.Over.Token);
        near.NoDelay = true;
        if (fault != LinkFault.Down)
        {
            await far.ConnectAsync(IPAddress.Loopback, target, over);
            await Task.WhenAny(
                CopyAsync(near.GetStream(), far.GetStream(), fault == LinkFault.Silent ? fault : LinkFault.None, over),
                CopyAsync(far.GetStream(), near.GetStream(), fault, over)
            );
        }
    }

    private sealed record Spell(LinkFault Fault)
    {
        public CancellationTokenSource Over { get; } = new();
    }
}
