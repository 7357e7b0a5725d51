using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace Hems.Controller.Tests.Eebus;

/// <summary>
/// A heat pump or charger. No id of its is the first of its list, and it takes no write without a binding.
/// </summary>
internal sealed class StandInDevice : ShipPeer
{
    private const string Limits = "loadControlLimitListData";
    private const string Values = "deviceConfigurationKeyValueListData";

    private readonly ConcurrentDictionary<string, bool> bound = [];

    public bool HasLpc { get; set; } = true;

    public bool TakesPartialWrites { get; init; } = true;

    /// <summary>It refuses a lower limit.</summary>
    public double LeastWatts { get; init; }

    public double Watts { get; set; } = 1500;

    public double FailsafeWatts { get; set; }

    /// <summary>Each as its watts or "off", and its duration.</summary>
    public ConcurrentQueue<string> Written { get; } = [];

    public string? Limit => Written.LastOrDefault();

    public Task ReportAsync(string state = "normal") =>
        TellAsync(13, 5, "notify", $"{{'measurementListData': {Power(state)}}}");

    protected override void Forget() => bound.Clear();

    public override string Read(string function)
    {
        string Writable(string name) =>
            $"{{'function': '{name}', 'possibleOperations': {{'write': {{{(TakesPartialWrites ? "'partial': {}" : "")}}}}}}}";
        var lpc = HasLpc ? $"{UseCase("ControllableSystem", "limitationOfPowerConsumption")}, " : "";
        return function switch
        {
            "nodeManagementDetailedDiscoveryData" => $$"""
                {'featureInformation': [{{Feature(11, "LoadControl", Writable(Limits))}},
                  {{Feature(12, "DeviceConfiguration", Writable(Values))}}, {{Feature(13, "Measurement")}}]}
                """,
            "nodeManagementUseCaseData" =>
                $"{{'useCaseInformation': [{lpc}{UseCase("MonitoredUnit", "monitoringOfPowerConsumption")}]}}",
            "loadControlLimitDescriptionListData" => """
                {'loadControlLimitDescriptionData': [
                  {'limitId': 4, 'limitDirection': 'produce', 'scopeType': 'activePowerLimit'},
                  {'limitId': 5, 'limitDirection': 'consume', 'scopeType': 'activePowerLimit'}]}
                """,
            Limits =>
                $"{{'loadControlLimitData': [{ShipJson.LimitRow(4, -700)}, {ShipJson.LimitRow(5, 0, isActive: false)}]}}",
            "deviceConfigurationKeyValueDescriptionListData" => """
                {'deviceConfigurationKeyValueDescriptionData': [{'keyId': 1, 'keyName': 'failsafeDurationMinimum'},
                  {'keyId': 2, 'keyName': 'failsafeConsumptionActivePowerLimit'}]}
                """,
            Values =>
                $"{{'deviceConfigurationKeyValueData': [{{'keyId': 2, 'value': {{'scaledNumber': {{'number': {FailsafeWatts}}}}}}}]}}",
            "measurementDescriptionListData" => """
                {'measurementDescriptionData': [{'measurementId': 0, 'unit': 'W', 'scopeType': 'acPower'},
                  {'measurementId': 3, 'unit': 'W', 'scopeType': 'acPowerTotal'}]}
                """,
            _ => Power("normal"),
        };
    }

    protected override int Take(JsonObject command)
    {
        if (command["nodeManagementBindingRequestCall"]?["bindingRequest"] is { } binding)
        {
            return bound.TryAdd($"{binding["serverFeatureType"]}", true) ? 0 : 1;
        }

        if (command[Values]?["deviceConfigurationKeyValueData"] is JsonArray values)
        {
            Assert.Contains("DeviceConfiguration", bound.Keys);
            FailsafeWatts = WattsOf(values.Single(row => (int)row!["keyId"]! == 2)!["value"]!["scaledNumber"]!);
        }

        if (command[Limits]?["loadControlLimitData"] is not JsonArray limits)
        {
            return 0;
        }

        Assert.Contains("LoadControl", bound.Keys);
        Assert.Equal((TakesPartialWrites, TakesPartialWrites ? 1 : 2), (command.ContainsKey("filter"), limits.Count));
        var limit = limits.Single(row => (int)row!["limitId"]! == 5)!;
        double? watts = (bool)limit["isLimitActive"]! ? WattsOf(limit["value"]!) : null;
        if (watts < LeastWatts)
        {
            return 7;
        }

        Written.Enqueue($"{(watts is null ? "off" : watts)} {limit["timePeriod"]?["endTime"]}".Trim());
        return 0;
    }

    private static double WattsOf(JsonNode scaled) => (double)scaled["number"]! * Math.Pow(10, (int)scaled["scale"]!);

    private string Power(string state) =>
        $$"""
            {'measurementData': [{'measurementId': 0, 'value': {'number': 1} },
              {'measurementId': 3, 'valueType': 'value', 'value': {'number': {{Watts
                / 10}}, 'scale': 1}, 'valueState': '{{state}}'}]}
            """;
}
