using System.Text.Json;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Contract.StandIns;

/// <summary>A case's registers in a pymodbus server, which serves one case after another.</summary>
internal sealed class PymodbusStandIn(DeviceCase known, PymodbusDevice server) : StandIn(known)
{
    public override string Address => $"modbus: \"{server.Address}\"";

    public override Fault[] Faults => [];

    public override Points Values => JsonSerializer.Deserialize<Points>(server.Server.Ask("all"))!;

    public override Task HoldAsync(Points points)
    {
        server.Server.Ask(JsonSerializer.Serialize(points));
        return Task.CompletedTask;
    }

    public override void Dispose() { }
}
