using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Hems.Grid.Eebus.Ship;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Grid.Eebus.Mdns;

/// <summary>Announces our node and looks for others, over IPv4. It shares its port with avahi.</summary>
internal sealed class MdnsSocket : IDisposable
{
    private const int MostPacketsPerSecond = 200;

    private static readonly IPEndPoint Group = new(IPAddress.Parse("224.0.0.251"), 5353);
    private static readonly Duration Second = Duration.FromSeconds(1);

    /// <summary>How often the machine's addresses are looked at, and a missing peer is asked for.</summary>
    private static readonly Duration Minute = Duration.FromMinutes(1);

    private readonly Lock gate = new();
    private readonly Socket socket = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
    private readonly IPAddress listen;
    private readonly ShipRecords records;
    private readonly ServiceClock clock;
    private readonly Dictionary<int, Network> networks = [];
    private Duration? scannedAt;

    /// <param name="listen">The node's. Unless it is any address, only its network is used.</param>
    /// <exception cref="SocketException">Another program has the port for itself.</exception>
    public MdnsSocket(IPAddress listen, ShipRecords records, ServiceClock clock)
    {
        this.listen = listen;
        this.records = records;
        this.clock = clock;
        try
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.PacketInformation, true);
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastTimeToLive, 255);

            // Bound to the group, it gets nothing that is sent to this machine alone, or from beyond a router.
            socket.Bind(OperatingSystem.IsWindows() ? new IPEndPoint(IPAddress.Any, Group.Port) : Group);
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>About once a second.</summary>
    /// <param name="missesPeer">Otherwise it asks only when it has joined a network.</param>
    public void Tick(bool missesPeer)
    {
        lock (gate)
        {
            var isScan = !(clock.Steady - scannedAt < (networks.Count == 0 ? Second * 5 : Minute));
            if (isScan)
            {
                scannedAt = clock.Steady;
                Scan();
            }

            foreach (var network in networks.Values)
            {
                var isNew = network.Greetings > 0;
                network.Greetings -= isNew ? 1 : 0;
                network.OwesAnswer |= isNew;
                Answer(network);
                if (isNew || (isScan && missesPeer))
                {
                    Send(network, ShipRecords.Search);
                }
            }
        }
    }

    public async Task ListenAsync(Action<Announcement> found, CancellationToken stopping)
    {
        var buffer = new byte[DnsPacket.MostBytes];
        var packets = new Allowance(MostPacketsPerSecond, Second, clock);
        while (true)
        {
            var got = await socket.ReceiveMessageFromAsync(buffer, new IPEndPoint(IPAddress.Any, 0), stopping);
            if (packets.Take() && DnsPacket.Parse(buffer.AsSpan(0, got.ReceivedBytes)) is { } packet)
            {
                Hear(packet, got.PacketInformation.Interface, ((IPEndPoint)got.RemoteEndPoint).Address).ForEach(found);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            foreach (var network in networks.Values)
            {
                Send(network, records.Own(network.Address, isGoodbye: true));
            }

            networks.Clear();
            socket.Dispose();
        }
    }

    private List<Announcement> Hear(DnsPacket packet, int index, IPAddress sender)
    {
        lock (gate)
        {
            if (!networks.TryGetValue(index, out var network))
            {
                return [];
            }

            network.OwesAnswer |= records.AsksForUs(packet);
            Answer(network);
            var (peers, question) = records.Hear(packet, sender);
            if (question is not null && network.Questions.Take())
            {
                Send(network, question);
            }

            return peers;
        }
    }

    private void Answer(Network network)
    {
        if (network.OwesAnswer && network.Answers.Take())
        {
            network.OwesAnswer = false;
            Send(network, records.Own(network.Address));
        }
    }

    /// <summary>A Pi often gets its address only after the service has started.</summary>
    private void Scan()
    {
        var isAny = listen.Equals(IPAddress.Any) || listen.Equals(IPAddress.IPv6Any);
        var present = (
            from each in NetworkInterface.GetAllNetworkInterfaces()
            where each.SupportsMulticast && each.OperationalStatus is OperationalStatus.Up or OperationalStatus.Unknown
            let properties = each.GetIPProperties()
            let address = properties
                .UnicastAddresses.Select(unicast => unicast.Address)
                .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
                .FirstOrDefault(address => isAny || address.Equals(listen))
            where address is not null
            select (properties.GetIPv4Properties().Index, Address: address)
        ).ToList();
        foreach (var gone in networks.Values.Where(each => !present.Contains((each.Index, each.Address))).ToList())
        {
            networks.Remove(gone.Index);
            TryMembership(SocketOptionName.DropMembership, gone.Index);
        }

        foreach (var (index, address) in present)
        {
            if (!networks.ContainsKey(index) && TryMembership(SocketOptionName.AddMembership, index))
            {
                networks[index] = new Network(index, address, clock);
            }
        }
    }

    private bool TryMembership(SocketOptionName change, int index) =>
        Try(() => socket.SetSocketOption(SocketOptionLevel.IP, change, new MulticastOption(Group.Address, index)));

    private void Send(Network network, DnsPacket packet) =>
        Try(() =>
        {
            var index = IPAddress.HostToNetworkOrder(network.Index);
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastInterface, index);
            socket.SendTo(packet.ToBytes(), Group);
        });

    /// <summary>A network may go down at any time. The next scan then drops it.</summary>
    private static bool Try(Action use)
    {
        try
        {
            use();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private sealed record Network(int Index, IPAddress Address, ServiceClock Clock)
    {
        /// <summary>RFC 6762 has a newcomer announce itself at least twice.</summary>
        public int Greetings { get; set; } = 2;

        public bool OwesAnswer { get; set; }

        public Allowance Answers { get; } = new(1, Second, Clock);

        public Allowance Questions { get; } = new(4, Second, Clock);
    }
}
