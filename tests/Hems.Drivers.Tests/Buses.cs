using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;
using Hems.Model.Heating;
using Hems.Testing.Peers;

namespace Hems.Drivers.Tests;

internal static class Buses
{
    /// <summary>No test should end by a time-out that it does not ask for.</summary>
    public static Pacing Patient { get; } = new(TimeSpan.FromSeconds(60));

    public static ModbusLink Link(string address) => new(ModbusAddress.Parse(address, 502, 9600)!);

    public static ModbusBus Tcp(int port, byte unit, Pacing? pacing = null) =>
        new(Link($"tcp://127.0.0.1:{port}"), unit, pacing ?? Patient);

    public static Device Open(
        string name,
        PymodbusDevice peer,
        HeatPumpControl control = default,
        DeviceMemory? memory = null
    ) =>
        new DeviceSettings(name, ProfileFile.BuiltIn(name) with { Pacing = Patient })
        {
            Link = Link(peer.Address),
            SgReady = [4, 5],
        }.Open(control, memory);
}
