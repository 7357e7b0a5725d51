using System.Text.Json;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Ocpp;

/// <summary>One Node process with any number of chargers on ocpp-rpc.</summary>
public sealed class OcppPeer : IDisposable
{
    private readonly Lazy<ChildProcess> node = new(() =>
        new("node", Repository.File("tests/Hems.Testing/Peers/js/ocpp_charger.mjs"))
    );

    /// <returns>With <c>result</c> or <c>error</c>.</returns>
    public async Task<JsonElement> TryAsync(params object?[] line)
    {
        var child = node.Value;
        var answers = child.Output.Count;
        await child.Process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(line));
        await Contract.ContractSite.UntilAsync(() => Task.FromResult(child.Output.Count > answers), () => child.Errors);
        return JsonElement.Parse(child.Output[answers]);
    }

    public async Task<JsonElement> AskAsync(params object?[] line)
    {
        var reply = await TryAsync(line);
        Assert.True(reply.TryGetProperty("result", out var result), $"{line[1]}: {reply}");
        return result;
    }

    /// <summary>Sets the charger's clock, and has it report what has changed.</summary>
    internal async Task<ChargerView> TickAsync(string id, TimeProvider time)
    {
        var view = (await AskAsync(id, "tick", time.GetUtcNow())).Deserialize<ChargerView>(JsonSerializerOptions.Web)!;
        Assert.Empty(view.Faults);
        return view;
    }

    public void Dispose()
    {
        if (node.IsValueCreated)
        {
            node.Value.Dispose();
        }
    }
}

/// <param name="Amps">What its profiles offer now.</param>
/// <param name="Calls">All that it has been sent.</param>
/// <param name="Faults">Messages that break the schemas, and switches under load.</param>
internal sealed record ChargerView(
    double Amps,
    int Phases,
    double Watts,
    JsonElement[] Calls,
    string[] Faults,
    JsonElement[] Profiles,
    int[] Transactions,
    Dictionary<string, string> Keys
)
{
    public List<JsonElement> CallsOf(string action) =>
        [.. Calls.Where(call => $"{call.GetProperty("action")}" == action)];
}
