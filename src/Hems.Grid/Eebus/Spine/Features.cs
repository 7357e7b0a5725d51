using System.Text.Json.Nodes;
using Hems.Grid.Eebus.Ship;
using static Hems.Grid.Eebus.Ship.Element;

namespace Hems.Grid.Eebus.Spine;

/// <param name="Entity">The numbers of its path, with dots between them.</param>
internal sealed record FeatureAddress(string Entity, long Feature)
{
    private const int DeepestEntity = 8;

    /// <summary>Where every device manages itself.</summary>
    public static FeatureAddress Node { get; } = new("0", 0);

    public static FeatureAddress? Read(Element address) =>
        EntityOf(address) is { } entity && address["feature"].Whole is { } feature ? new(entity, feature) : null;

    public static string? EntityOf(Element address) =>
        address["entity"].Items.Select(each => each.Whole).ToList() is { Count: > 0 and <= DeepestEntity } path
        && !path.Contains(null)
            ? string.Join('.', path)
            : null;

    public JsonArray On(string? device) =>
        Fields(
            ("device", device),
            ("entity", List([.. Entity.Split('.').Select(JsonNode (each) => long.Parse(each, provider: null))])),
            ("feature", Feature)
        );
}

/// <summary>Data of ours that a peer can read, and perhaps write.</summary>
/// <param name="Write">Takes the command, and returns why it is refused or null.</param>
internal sealed record LocalFunction(string Name, Func<JsonNode> Read, Func<Element, string?>? Write = null);

/// <param name="Functions">A client has none.</param>
internal sealed record LocalFeature(FeatureAddress Address, string Type, params LocalFunction[] Functions)
{
    /// <summary>The one that does the work. Entity 0 only describes the device.</summary>
    public const string Entity = "1";

    public LocalFeature(int number, string type, params LocalFunction[] functions)
        : this(new FeatureAddress(Entity, number), type, functions) { }

    public string Role => Address == FeatureAddress.Node ? "special" : (Functions.Length > 0 ? "server" : "client");
}

internal sealed record UseCase(string Actor, string Name, params int[] Scenarios)
{
    public const string Lpc = "limitationOfPowerConsumption";
    public const string Lpp = "limitationOfPowerProduction";
    public const string Mpc = "monitoringOfPowerConsumption";
}

/// <summary>One of a peer's servers.</summary>
internal sealed record RemoteFeature(FeatureAddress Address, string Type, Element Functions)
{
    public bool TakesPartialWrite(string function) =>
        Functions.Items.Any(each =>
            each["function"].Text == function && each["possibleOperations"]["write"]["partial"].Exists
        );
}

/// <summary>What a peer has told of itself.</summary>
internal sealed class RemoteDevice(Element discovery, Element useCases)
{
    public IEnumerable<RemoteFeature> Servers(string type) =>
        from information in discovery["featureInformation"].Items
        let feature = information["description"]
        let address = FeatureAddress.Read(feature["featureAddress"])
        where address is not null && feature["featureType"].Text == type && feature["role"].Text == "server"
        select new RemoteFeature(address, type, feature["supportedFunction"]);

    /// <returns>Null unless it announces the use case. Older devices do not say on which entity.</returns>
    public RemoteFeature? Server(string type, string actor, string useCase)
    {
        var entities = useCases["useCaseInformation"]
            .Items.Where(each => each["actor"].Text == actor)
            .Where(each => each["useCaseSupport"].Items.Any(support => support["useCaseName"].Text == useCase))
            .Select(each => FeatureAddress.EntityOf(each["address"]))
            .ToHashSet();

        // A heat pump may have the use case both as a whole and for its compressor.
        return Servers(type)
            .Where(feature => entities.Contains(feature.Address.Entity) || entities.Contains(null))
            .MinBy(feature => feature.Address.Entity.Length);
    }
}

/// <summary>What we are to one peer: the controllable system of a control box, or the energy guard of a device.</summary>
internal interface IRole
{
    /// <summary>Numbered from 3, after the two for heartbeats.</summary>
    IEnumerable<LocalFeature> Features { get; }

    IEnumerable<UseCase> UseCases { get; }

    /// <summary>At each connection, and whenever the peer describes itself anew.</summary>
    /// <exception cref="PeerException">The peer does not answer.</exception>
    Task MeetAsync(SpineSession session, RemoteDevice device);

    /// <summary>Each reply and notice, in the order in which they come. It must not wait for the peer.</summary>
    void Hear(FeatureAddress source, Element command);
}
