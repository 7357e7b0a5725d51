using System.Diagnostics;
using System.Text.Json;
using Hems.Testing;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Rig;

/// <param name="Registers">By unit, table and address, as in <c>1 holding 5</c>.</param>
/// <param name="Requests">By unit, apart from those that were answered as busy.</param>
/// <param name="Armed">A strike is still to come.</param>
internal sealed record PlantState(
    Dictionary<string, int> Registers,
    Dictionary<string, int> ReadsSinceWrite,
    Dictionary<int, int> Requests,
    int BusyReplies,
    bool Armed
);

/// <summary>One pymodbus process that serves all devices of a site, round after round.</summary>
internal sealed class StandInPlant : IDisposable
{
    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private readonly Process server;

    public StandInPlant()
    {
        var script = Repository.File("tests/Hems.Testing/Peers/modbus_plant.py");
        server = Process.Start(
            new ProcessStartInfo(Requirement.Python!, [script, .. Ports.Select(port => $"{port}")])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
    }

    public int[] Ports { get; } = [Loopback.FreePort(), Loopback.FreePort()];

    public PlantState State => Order("look", true);

    public void Load(Dictionary<string, int> registers) => Order("registers", registers);

    public void Set(string register, int word) => Order("set", new Dictionary<string, int> { [register] = word });

    public void BeBusy(double share, int seed) => Order("busy", new object[] { share, seed });

    /// <summary>Signals the process while it waits for the reply to one of its next writes.</summary>
    public void Arm(int process, int signal, int writes, bool lastTakesEffect) =>
        Order("strike", new[] { process, signal, writes, lastTakesEffect ? 1 : 0 });

    public void Disarm() => Order("strike", null);

    public void Dispose()
    {
        server.Kill();
        server.WaitForExit();
        server.Dispose();
    }

    private PlantState Order(string key, object? value)
    {
        server.StandardInput.WriteLine(JsonSerializer.Serialize(new Dictionary<string, object?> { [key] = value }));
        var answer = server.StandardOutput.ReadLine() ?? throw new IOException("The stand-in devices have ended.");
        return JsonSerializer.Deserialize<PlantState>(answer, Json)!;
    }
}
