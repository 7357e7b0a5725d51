using System.Text.Json.Nodes;
using Hems.Controller.Tests.Contract;

namespace Hems.Controller.Tests.Eebus;

/// <summary>A control box. It finds features and ids by their descriptions, as a real one must.</summary>
internal sealed class StandInBox(string? claims = null) : ShipPeer(claims)
{
    private const int Heart = 7;
    private const int Client = 8;
    private const string Beat = "{'heartbeatCounter': 1, 'heartbeatTimeout': 'PT1M'}";

    private volatile JsonNode? subscriber;

    /// <summary>After the connection stands: waits to be asked for heartbeats, then subscribes and binds.</summary>
    public async Task MeetAsync()
    {
        await ContractSite.UntilAsync(() => Task.FromResult(subscriber is not null), () => "Nobody subscribes.");
        foreach (var type in (string[])["LoadControl", "DeviceConfiguration", "DeviceDiagnosis"])
        {
            foreach (var kind in (string[])["Subscription", "Binding"])
            {
                Assert.Equal(
                    0,
                    Error(await AskAsync(0, 0, "call", ShipJson.Relate(kind, Client, await ServerAsync(type))))
                );
            }
        }
    }

    public async Task BeatAsync()
    {
        await TellAsync(Heart, (int)subscriber!["feature"]!, "notify", $"{{'deviceDiagnosisHeartbeatData': {Beat}}}");
        await ServerAsync("LoadControl");
    }

    /// <returns>The error number.</returns>
    public async Task<int> LimitAsync(
        double watts,
        string? duration = null,
        bool isActive = true,
        string direction = "consume"
    )
    {
        var id = await IdAsync("LoadControl", "loadControlLimit", "limitDirection", direction, "limitId");
        return await WriteAsync("LoadControl", "loadControlLimit", ShipJson.LimitRow(id, watts, duration, isActive));
    }

    public async Task<int> ConfigureAsync(string key, string value)
    {
        var id = await IdAsync("DeviceConfiguration", "deviceConfigurationKeyValue", "keyName", key, "keyId");
        return await WriteAsync(
            "DeviceConfiguration",
            "deviceConfigurationKeyValue",
            $"{{'keyId': {id}, 'value': {value}}}"
        );
    }

    public async Task<JsonArray> RowsAsync(string type, string function) =>
        (await ReadAsync(await ServerAsync(type), $"{function}ListData"))[$"{function}Data"]!.AsArray();

    protected override void Forget() => subscriber = null;

    public override string Read(string function) =>
        function switch
        {
            "nodeManagementDetailedDiscoveryData" => $"{{'featureInformation': [{Feature(Heart, "DeviceDiagnosis")}]}}",
            "nodeManagementUseCaseData" =>
                $"{{'useCaseInformation': [{UseCase("EnergyGuard", "limitationOfPowerConsumption")}]}}",
            _ => Beat,
        };

    protected override int Take(JsonObject command)
    {
        var request = command["nodeManagementSubscriptionRequestCall"]!["subscriptionRequest"]!;
        subscriber = (int)request["serverAddress"]!["feature"]! == Heart ? request["clientAddress"] : subscriber;
        return 0;
    }

    private static int Error(JsonNode answer) => (int)answer["resultData"]!["errorNumber"]!;

    private async Task<int> IdAsync(string type, string function, string member, string value, string id) =>
        (int)(await RowsAsync(type, $"{function}Description")).Single(row => $"{row![member]}" == value)![id]!;

    private async Task<int> WriteAsync(string type, string function, string row) =>
        Error(await AskAsync(Client, await ServerAsync(type), "write", ShipJson.PartialWrite(function, row)));
}
