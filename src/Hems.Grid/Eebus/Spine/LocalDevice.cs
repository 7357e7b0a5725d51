using System.Text.Json.Nodes;
using Hems.Grid.Eebus.Ship;
using Hems.Runtime.State;
using NodaTime.Text;
using static Hems.Grid.Eebus.Ship.Element;

namespace Hems.Grid.Eebus.Spine;

/// <summary>Our device as one peer sees it. It has only the features of our role towards that peer.</summary>
internal sealed class LocalDevice
{
    public const string Discovery = "nodeManagementDetailedDiscoveryData";
    public const string UseCases = "nodeManagementUseCaseData";
    public const string Version = "1.3.0";
    public const string DeviceType = "EnergyManagementSystem";

    private readonly IRole role;
    private readonly string name;
    private long heartbeats;

    public LocalDevice(string name, IRole role, ServiceClock clock)
    {
        this.name = name;
        this.role = role;
        Heart = new(1, SpineValues.DeviceDiagnosis, new LocalFunction(SpineValues.Heartbeat, () => Beat(clock)));
        Features =
        [
            new(FeatureAddress.Node, "NodeManagement", new(Discovery, Describe), new(UseCases, ListUseCases)),
            new(
                new FeatureAddress("0", 1),
                "DeviceClassification",
                new LocalFunction("deviceClassificationManufacturerData", Maker)
            ),
            Heart,
            new(2, SpineValues.DeviceDiagnosis),
            .. role.Features,
        ];
    }

    public string Address => $"d:_n:{name.Replace('-', '_')}";

    public LocalFeature Heart { get; }

    public IReadOnlyList<LocalFeature> Features { get; }

    public LocalFeature? At(FeatureAddress? address) => Features.FirstOrDefault(feature => feature.Address == address);

    /// <summary>The feature from which we speak to a peer's server of that type.</summary>
    public FeatureAddress ClientOf(string type) =>
        Features.First(feature => feature.Type == type && feature.Role != "server").Address;

    private static JsonArray Described(params (string, JsonNode?)[] members) =>
        Fields(("description", Fields(members)));

    private static JsonArray Operations(LocalFunction function) =>
        Fields(
            ("function", function.Name),
            (
                "possibleOperations",
                Fields(("read", Fields()), ("write", function.Write is null ? null : Fields(("partial", Fields()))))
            )
        );

    private JsonArray Beat(ServiceClock clock) =>
        Fields(
            ("timestamp", InstantPattern.General.Format(clock.Now)),
            ("heartbeatCounter", Interlocked.Increment(ref heartbeats)),
            ("heartbeatTimeout", "PT1M")
        );

    private JsonArray Maker() =>
        Fields(
            ("deviceName", "Hems"),
            ("deviceCode", name),
            ("serialNumber", name),
            ("vendorName", "Hems"),
            ("brandName", "Hems")
        );

    private JsonArray EntityAddress(int number) => Fields(("device", Address), ("entity", List(number)));

    private JsonArray Describe()
    {
        JsonArray Entity(int number, string type) =>
            Described(("entityAddress", EntityAddress(number)), ("entityType", type));
        JsonArray Feature(LocalFeature feature) =>
            Described(
                ("featureAddress", feature.Address.On(Address)),
                ("featureType", feature.Type),
                ("role", feature.Role),
                ("supportedFunction", List([.. feature.Functions.Select(Operations), .. Calls(feature)]))
            );
        var device = Described(
            ("deviceAddress", Fields(("device", Address))),
            ("deviceType", DeviceType),
            ("networkFeatureSet", "smart")
        );
        return Fields(
            ("specificationVersionList", Fields(("specificationVersion", List(Version)))),
            ("deviceInformation", device),
            ("entityInformation", List(Entity(0, "DeviceInformation"), Entity(1, "CEM"))),
            ("featureInformation", List([.. Features.Select(Feature)]))
        );

        static IEnumerable<JsonArray> Calls(LocalFeature feature) =>
            (feature.Address == FeatureAddress.Node ? Relations.Calls : []).Select(call =>
                Fields(("function", call), ("possibleOperations", Fields()))
            );
    }

    private JsonArray ListUseCases()
    {
        static JsonArray Support(UseCase useCase) =>
            Fields(
                ("useCaseName", useCase.Name),
                ("useCaseVersion", "1.0.0"),
                ("useCaseAvailable", true),
                ("scenarioSupport", List([.. useCase.Scenarios.Select(JsonNode (number) => number)])),
                ("useCaseDocumentSubRevision", "release")
            );
        var actors = role
            .UseCases.GroupBy(useCase => useCase.Actor)
            .Select(each =>
                Fields(
                    ("address", EntityAddress(1)),
                    ("actor", each.Key),
                    ("useCaseSupport", List([.. each.Select(Support)]))
                )
            );
        return Fields(("useCaseInformation", List([.. actors])));
    }
}
