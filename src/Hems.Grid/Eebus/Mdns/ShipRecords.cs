using System.Net;
using Hems.Configuration;

namespace Hems.Grid.Eebus.Mdns;

/// <summary>A peer as it has announced itself. Nothing of it is proven.</summary>
internal sealed record Announcement(string Ski, string Label, Uri Server);

/// <summary>Our records of the service <c>_ship._tcp</c>, and what those of others say.</summary>
/// <param name="name">It holds a part of our SKI, so no other node has it, and it needs no probing.</param>
internal sealed class ShipRecords(string name, string ski, int port)
{
    public const string Service = "_ship._tcp.local";

    private const string AllServices = "_services._dns-sd._udp.local";
    private const int MostInstances = 64;

    // The lifetimes that RFC 6762 advises for records with and without a host's name.
    private const uint HostSeconds = 120;
    private const uint OtherSeconds = 4500;

    private readonly OrderedDictionary<string, Instance> instances = new(StringComparer.OrdinalIgnoreCase);

    public static DnsPacket Search { get; } = new(IsResponse: false, [new(Service, RecordType.Ptr)], []);

    private string OwnInstance => $"{name}.{Service}";

    private string OwnHost => $"{name}.local";

    public DnsPacket Own(IPAddress address, bool isGoodbye = false)
    {
        string[] texts =
        [
            "txtvers=1",
            $"id={name}",
            "path=/ship/",
            $"ski={ski}",
            "register=false",
            "brand=Hems",
            "model=Hems",
            "type=EnergyManagementSystem",
            "cat=2",
        ];
        DnsRecord[] records =
        [
            new(Service, RecordType.Ptr, OtherSeconds) { Target = OwnInstance },
            new(OwnInstance, RecordType.Srv, HostSeconds) { Target = OwnHost, Port = (ushort)port },
            new(OwnInstance, RecordType.Txt, OtherSeconds) { Texts = texts },
            new(OwnHost, RecordType.A, HostSeconds) { Address = address.GetAddressBytes() },
        ];
        return new(
            IsResponse: true,
            [],
            isGoodbye
                ? [.. records.Select(record => record with { Seconds = 0 })]
                : [.. records, new(AllServices, RecordType.Ptr, OtherSeconds) { Target = Service }]
        );
    }

    public bool AsksForUs(DnsPacket packet) =>
        !packet.IsResponse
        && packet.Questions.Any(question =>
            ((string[])[Service, AllServices, OwnInstance, OwnHost]).Contains(
                question.Name,
                StringComparer.OrdinalIgnoreCase
            )
        );

    /// <summary>A peer is dialled where its packet came from, so no packet can send us to a third machine.</summary>
    /// <returns>The peers that are now known in full, and a question for what others have left out.</returns>
    public (List<Announcement> Peers, DnsPacket? Question) Hear(DnsPacket packet, IPAddress sender)
    {
        var touched = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var record in packet.IsResponse ? packet.Records.Where(record => record.Seconds > 0) : [])
        {
            var key = record.Type == RecordType.Ptr ? record.Target : record.Name;
            if (!key.EndsWith($".{Service}", StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            var known = instances.GetValueOrDefault(key) ?? new();
            instances[key] = record.Type switch
            {
                RecordType.Srv => known with { Server = new(sender, record.Port) },
                RecordType.Txt => known with { Texts = record.Texts },
                _ => known,
            };
            touched.Add(key);
        }

        var peers = touched.Select(key => Read(instances[key])).OfType<Announcement>().ToList();
        var lacking = touched.FirstOrDefault(key => instances[key] is { Server: null } or { Texts: null });
        while (instances.Count > MostInstances)
        {
            instances.RemoveAt(0);
        }

        return (
            peers,
            lacking is null ? null : new(false, [new(lacking, RecordType.Srv), new(lacking, RecordType.Txt)], [])
        );
    }

    private Announcement? Read(Instance instance)
    {
        string Value(string key) =>
            instance
                .Texts?.FirstOrDefault(text => text.StartsWith($"{key}=", StringComparison.OrdinalIgnoreCase))
                ?[(key.Length + 1)..]
            ?? "";
        return
            EebusKeys.Normalised(Value("ski")) is { } theirs
            && theirs != ski
            && instance.Server is { Port: > 0 } server
            && Uri.TryCreate($"wss://{server}/{Value("path").TrimStart('/')}", UriKind.Absolute, out var address)
            ? new(theirs, $"{Value("brand")} {Value("model")} {Value("type")}", address)
            : null;
    }

    private sealed record Instance(IPEndPoint? Server = null, IReadOnlyList<string>? Texts = null);
}
