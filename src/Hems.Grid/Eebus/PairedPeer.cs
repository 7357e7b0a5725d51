using System.Net.WebSockets;
using Hems.Grid.Eebus.Ship;
using Hems.Grid.Eebus.Spine;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Grid.Eebus;

/// <summary>A peer that the site file names, and the one connection that we keep with it, whichever side dials.</summary>
internal sealed class PairedPeer(string ski, string name, IRole role, ServiceClock clock)
{
    private const string Unseen = "it has not been seen. Check its SKI and the network";
    private const string Ourselves = "this is our own SKI. Name the one on its label in the site file";
    private const string Closed = "it has closed the connection";

    /// <summary>
    /// Connections that begin this close together have crossed. A later one means that the old one is dead.
    /// </summary>
    private static readonly Duration Crossing = Duration.FromSeconds(10);

    private static readonly Duration Redial = Duration.FromSeconds(10);

    private readonly Lock gate = new();
    private (ShipLink Link, bool HasDialled, Duration Since)? current;
    private volatile SpineSession? session;
    private Duration? dialledAt;

    public string Ski => ski;

    public string Name => name;

    /// <summary>Null until the handshake is done.</summary>
    public SpineSession? Session => session is { Ended.IsCancellationRequested: false } open ? open : null;

    /// <summary>Why it is not connected, as far as that is known.</summary>
    public string Trouble { get; private set; } = Unseen;

    /// <summary>Our last dial, with the connection that came of it.</summary>
    public Task Dialling { get; private set; } = Task.CompletedTask;

    /// <summary>The installer has two SKIs in hand, and may have mixed them up.</summary>
    public void CompareWith(Identity own) => Trouble = own.Ski == ski ? Ourselves : Trouble;

    public void DialIfDue(Identity own, ShipTls tls, Uri address, CancellationToken stopping)
    {
        lock (gate)
        {
            if (current is not null || !Dialling.IsCompleted || clock.Steady - dialledAt < Redial)
            {
                return;
            }
        }

        dialledAt = clock.Steady;
        Dialling = DialAsync(own, tls, address, stopping);
    }

    public async Task ServeAsync(Identity own, WebSocket socket, bool hasDialled, CancellationToken stopping)
    {
        using var link = new ShipLink(socket, clock);
        if (!Adopt(link, hasDialled, isOursHigher: string.CompareOrdinal(own.Ski, ski) > 0))
        {
            return;
        }

        string? trouble = null;
        try
        {
            trouble = await link.RunAsync(() => TalkAsync(link, hasDialled, own.Name), stopping);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever a peer brings about must end only its connection, and must show.
            trouble = $"Hems has failed on its connection ({error.GetType().Name}: {error.Message})";
        }
        finally
        {
            lock (gate)
            {
                if (current?.Link == link)
                {
                    current = null;
                    Trouble = trouble ?? Trouble;
                }
            }
        }
    }

    private async Task DialAsync(Identity own, ShipTls tls, Uri address, CancellationToken stopping)
    {
        try
        {
            using var socket = await tls.DialAsync(address, ski, stopping);
            await ServeAsync(own, socket, hasDialled: true, stopping);
        }
        catch (PeerException error)
        {
            Trouble = error.Message;
        }
    }

    /// <summary>Of two that have crossed, both sides keep the one that the higher SKI has dialled.</summary>
    private bool Adopt(ShipLink link, bool hasDialled, bool isOursHigher)
    {
        lock (gate)
        {
            var hasCrossed = current is { } old && old.HasDialled != hasDialled && clock.Steady - old.Since < Crossing;
            if (hasCrossed && hasDialled != isOursHigher)
            {
                return false;
            }

            current?.Link.Close();
            current = (link, hasDialled, clock.Steady);
            return true;
        }
    }

    private async Task TalkAsync(ShipLink link, bool hasDialled, string ownName)
    {
        var handshake = new Handshake(link, hasDialled, ownName) { Pending = () => Trouble = Handshake.NotApproved };
        await handshake.RunAsync();
        using var ended = new CancellationTokenSource();
        var opened = new SpineSession(ownName, role, link.SendDatagram, clock) { Ended = ended.Token };
        session = opened;
        Trouble = Closed;
        async Task ListenAsync()
        {
            while (true)
            {
                var (_, content) = await link.ReceiveAsync();
                handshake.AnswerAccessRequest(content);
                opened.Receive(content["data"]["payload"]["datagram"]);
            }
        }

        Task[] both = [opened.FollowAsync(), ListenAsync()];
        var first = await Task.WhenAny(both);
        link.Close();
        await ended.CancelAsync();
        await Task.WhenAll(both).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first;
    }
}
