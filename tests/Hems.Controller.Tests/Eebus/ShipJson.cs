using System.Text;
using System.Text.Json.Nodes;

namespace Hems.Controller.Tests.Eebus;

/// <summary>
/// Between SHIP's JSON and plain JSON, which tests write with single quotes. It shares no code with Hems.
/// </summary>
internal static class ShipJson
{
    public static JsonNode Parse(string plain) => JsonNode.Parse(plain.Replace('\'', '"'))!;

    public static JsonNode? ToShip(JsonNode? node) =>
        node switch
        {
            JsonObject members => new JsonArray([
                .. members.Select(each => new JsonObject { [each.Key] = ToShip(each.Value) }),
            ]),
            JsonArray items => new JsonArray([.. items.Select(ToShip)]),
            _ => node?.DeepClone(),
        };

    /// <summary>Throws unless every object is in SHIP's form.</summary>
    public static JsonNode? ToPlain(JsonNode? node) =>
        node switch
        {
            JsonArray members when members.All(each => each is JsonObject) => new JsonObject(
                members
                    .Select(each => each!.AsObject().Single())
                    .Select(each => KeyValuePair.Create(each.Key, ToPlain(each.Value)))
            ),
            JsonArray items => new JsonArray([.. items.Select(ToPlain)]),
            _ => node!.AsValue().DeepClone(),
        };

    public static byte[] Control(string name, string plain) =>
        [1, .. Encoding.UTF8.GetBytes($"{{\"{name}\":{ToShip(Parse(plain))!.ToJsonString()}}}")];

    public static byte[] Data(JsonNode datagram) =>
        [
            2,
            .. """{"data":[{"header":[{"protocolId":"ee1.0"}]},{"payload":{"datagram":"""u8,
            .. Encoding.UTF8.GetBytes(ToShip(datagram)!.ToJsonString()),
            .. "}}]}"u8,
        ];

    /// <param name="from">A feature of entity 1, or 0 for the node's management. So is <paramref name="to"/>.</param>
    public static JsonNode Datagram(
        int from,
        int to,
        string classifier,
        string command,
        int counter,
        int? answers = null
    )
    {
        static string Address(int feature) => $"'entity': [{Math.Min(feature, 1)}], 'feature': {feature}";
        return Parse(
            $$"""
            {'header': {'specificationVersion': '1.3.0', 'addressSource': {'device': 'd:_n:Peer', {{Address(from)}} },
              'addressDestination': { {{Address(to)}} }, 'msgCounter': {{counter}},
              {{(answers is null ? "" : $"'msgCounterReference': {answers},")}} 'cmdClassifier': '{{classifier}}',
              'ackRequest': {{(classifier is "call" or "write" ? "true" : "false")}} },
             'payload': {'cmd': [{{command}}]} }
            """
        );
    }

    public static string Relate(string kind, int client, int server) =>
        $$"""
            {'nodeManagement{{kind}}RequestCall': {'{{kind.ToLowerInvariant()}}Request': {
              'clientAddress': {'entity': [1], 'feature': {{client}} },
              'serverAddress': {'entity': [1], 'feature': {{server}} } } } }
            """;

    public static string PartialWrite(string function, string rows) =>
        $$"""
            {'function': '{{function}}ListData', 'filter': [{'cmdControl': {'partial': {} } }],
             '{{function}}ListData': {'{{function}}Data': [{{rows}}]} }
            """;

    public static string LimitRow(int id, double watts, string? duration = null, bool isActive = true) =>
        $"{{'limitId': {id}, 'isLimitActive': {(isActive ? "true" : "false")}, "
        + (duration is null ? "" : $"'timePeriod': {{'endTime': '{duration}'}}, ")
        + $"'value': {{'number': {watts * 10}, 'scale': -1}}}}";
}
