using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Hems.Configuration;
using Hems.Grid.Eebus.Mdns;
using Hems.Grid.Eebus.Ship;
using Hems.Model;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Grid.Eebus;

/// <summary>
/// The site's EEBUS node: it listens, announces itself, and dials its paired peers. Whatever fails of that is tried
/// again, and the failsafe limit holds meanwhile.
/// </summary>
internal sealed partial class EebusLoop : BackgroundService
{
    public const int MostWaitingStrangers = 4;

    /// <summary>A peer that is not paired has only hellos to send.</summary>
    public const int MostStrangersBytes = 1024;

    private const string Part = "eebus";

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);
    private static readonly Duration Retry = Duration.FromSeconds(10);

    private readonly EebusSettings settings;
    private readonly string? stateFolder;
    private readonly ServiceClock clock;
    private readonly (ControlBox State, ControllableSystem Role, PairedPeer Peer)? box;
    private readonly List<PairedPeer> peers;
    private readonly SeenPeers seen;
    private (Identity Identity, ShipTls Tls)? own;
    private ShipServer? server;
    private (MdnsSocket Socket, Task Listening)? mdns;
    private Duration? triedAt;
    private int strangers;

    public EebusLoop(
        EebusSettings settings,
        ControlBox? controlBox,
        IEnumerable<PairedPeer> devices,
        string? stateFolder,
        ServiceClock clock
    )
    {
        this.settings = settings;
        this.stateFolder = stateFolder;
        this.clock = clock;
        peers = [.. devices];
        if (controlBox is not null)
        {
            var role = new ControllableSystem(controlBox, clock);
            box = (controlBox, role, new PairedPeer(settings.ControlBoxSki!, ControlBox.Name, role, clock));
            peers.Insert(0, box.Value.Peer);
        }

        seen = new SeenPeers(peers, stateFolder, clock);
    }

    public required Alarms Alarms { get; init; }

    public required ILogger Log { get; init; }

    public WakeSignal Due { get; } = new();

    /// <summary>The failsafe limit is in force before the fast loop's first cycle.</summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        FollowBox();
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = clock.Provider.CreateTimer(_ => Due.Wake(), null, Period, Period);
        try
        {
            while (true)
            {
                FollowBox();
                await OpenAsync(stoppingToken);
                KeepInTouch(stoppingToken);
                await Due.WaitAsync(stoppingToken);
            }
        }
        finally
        {
            await CloseAsync();
        }
    }

    [LoggerMessage(LogLevel.Information, "EEBUS listens on {Address}, with the SKI {Ski}")]
    private static partial void Listening(ILogger log, IPEndPoint address, string ski);

    private void FollowBox()
    {
        if (box is var (state, role, peer))
        {
            state.Tick(peer.Session is null ? peer.Trouble : "it is connected, but does not beat");
            role.Tell(peer.Session);
        }
    }

    private async Task OpenAsync(CancellationToken stopping)
    {
        if ((server is not null && (mdns is not null || !settings.UsesMdns)) || clock.Steady - triedAt < Retry)
        {
            return;
        }

        triedAt = clock.Steady;
        var trouble = stateFolder is null ? "without --state-dir, our SKI changes at each start. Give one" : null;
        try
        {
            own ??= Identity.In(stateFolder) is var made ? (made, new ShipTls(made)) : default;
            var (identity, tls) = own.Value;
            peers.ForEach(peer => peer.CompareWith(identity));
            if (server is null)
            {
                server = await ShipServer.StartAsync(settings.Listen, tls, call => AnswerAsync(call, stopping), clock);
                Listening(Log, settings.Listen, identity.Ski);
            }

            if (settings.UsesMdns)
            {
                var records = new ShipRecords(identity.Name, identity.Ski, settings.Listen.Port);
                var socket = new MdnsSocket(settings.Listen.Address, records, clock);
                mdns = (socket, socket.ListenAsync(Found, stopping));
            }
        }
        catch (InputException error)
        {
            trouble = error.Message.TrimEnd('.');
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            var (place, remedy) = server is null
                ? ($"{settings.Listen}", "set another eebus.listen")
                : ("mDNS's port 5353", "set eebus.mdns to false and give eebus.addresses");
            trouble =
                $"cannot listen on {place} ({error.GetBaseException().Message}). Stop what listens there, or {remedy}";
        }

        Alarms.Set(AlarmKind.Network, Part, trouble, EebusAlarms.NodeInTrouble);
    }

    private void Found(Announcement peer) => seen.Add(peer.Ski, peer.Server.Host, peer.Label, peer.Server);

    private void KeepInTouch(CancellationToken stopping)
    {
        if (own is not var (identity, tls))
        {
            return;
        }

        foreach (var peer in peers)
        {
            peer.Session?.Beat();
            if ((settings.Addresses.GetValueOrDefault(peer.Ski) ?? seen.ServerOf(peer.Ski)) is { } address)
            {
                peer.DialIfDue(identity, tls, address, stopping);
            }
        }

        if (mdns is { Listening.IsFaulted: true } broken)
        {
            broken.Socket.Dispose();
            mdns = null;
        }

        try
        {
            mdns?.Socket.Tick(missesPeer: peers.Count == 0 || peers.Exists(peer => peer.Session is null));
        }
        catch (NetworkInformationException)
        {
            // The networks are changing. The next scan finds them.
        }

        seen.Note(identity.Ski);
    }

    private async Task AnswerAsync(ShipCall call, CancellationToken stopping)
    {
        var identity = own!.Value.Identity;
        seen.Add(call.Ski, call.From.ToString());
        if (peers.Find(peer => peer.Ski == call.Ski) is { } paired)
        {
            await paired.ServeAsync(identity, call.Socket, hasDialled: false, stopping);
            return;
        }

        try
        {
            if (Interlocked.Increment(ref strangers) <= MostWaitingStrangers)
            {
                using var link = new ShipLink(call.Socket, clock) { MostBytes = MostStrangersBytes };
                await link.RunAsync(new Handshake(link, hasDialled: false, identity.Name).KeepWaitingAsync, stopping);
            }
        }
        finally
        {
            Interlocked.Decrement(ref strangers);
        }
    }

    private async Task CloseAsync()
    {
        mdns?.Socket.Dispose();
        await (server?.DisposeAsync() ?? default);
        Task[] running = [mdns?.Listening ?? Task.CompletedTask, .. peers.Select(peer => peer.Dialling)];
        await Task.WhenAll(running).WaitAsync(Period * 3).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (own is var (identity, _))
        {
            seen.Note(identity.Ski, isLast: true);
            identity.Dispose();
        }
    }
}
