using System.Globalization;
using System.Text.Json;

namespace Hems.Testing.Peers;

/// <summary>
/// A device served by pymodbus. The registers of the named ones follow their makers' maps, not our profiles.
/// </summary>
public sealed class PymodbusDevice : IDisposable
{
    public PymodbusDevice(int unit, Dictionary<string, Dictionary<int, int>> registers, int? port = null)
        : this($"{port ?? Loopback.FreePort()}", "tcp", $"{unit}", registers) { }

    /// <param name="place">A port on loopback, or the path of a serial port.</param>
    /// <param name="units">Such as <c>1,200</c>. They share the registers.</param>
    public PymodbusDevice(
        string place,
        string framing,
        string units,
        Dictionary<string, Dictionary<int, int>> registers
    )
    {
        var script = Repository.File("tests/Hems.Testing/Peers/modbus_device.py");
        Server = new ChildProcess(
            Requirement.Python!,
            script,
            place,
            framing,
            units,
            JsonSerializer.Serialize(registers)
        );
        if (int.TryParse(place, out var port))
        {
            Loopback.AwaitServer(Port = port, Server);
        }
    }

    public ChildProcess Server { get; }

    public int Port { get; }

    public string Address => $"tcp://127.0.0.1:{Port}";

    public int this[string table, int address]
    {
        get => int.Parse(Server.Ask($"{table} {address}"), CultureInfo.InvariantCulture);
        set => Server.Ask($"{table} {address} {value}");
    }

    /// <summary>At rest, with -3.7 °C outside and a tank at 58 °C.</summary>
    public static PymodbusDevice Luxtronik(int? port = null) =>
        new(
            1,
            new()
            {
                ["input"] = new()
                {
                    [10000] = 0,
                    [10100] = 251,
                    [10105] = 262,
                    [10108] = 65536 - 37,
                    [10120] = 580,
                    [10300] = 0,
                    [10301] = 0,
                },
                ["holding"] = new()
                {
                    [10000] = 0,
                    [10001] = 350,
                    [10005] = 0,
                    [10006] = 400,
                    [10040] = 0,
                    [10041] = 300,
                },
            },
            port
        );

    /// <summary>Half full and discharging 500 W, with 1200 W of PV, an import of 250 W and limits of 4 kW.</summary>
    public static PymodbusDevice Kostal(bool highWordFirst = false)
    {
        var holding = new Dictionary<int, int>
        {
            [5] = highWordFirst ? 1 : 0,
            [514] = 50,
            [582] = 500,
        };
        foreach (var (address, watts) in new[] { (252, 250f), (1066, 1200f), (1034, 0f), (1038, 4000f), (1040, 4000f) })
        {
            var bits = BitConverter.SingleToUInt32Bits(watts);
            holding[highWordFirst ? address : address + 1] = (int)(bits >> 16);
            holding[highWordFirst ? address + 1 : address] = (int)(bits & 0xFFFF);
        }

        return new(71, new() { ["holding"] = holding });
    }

    public static PymodbusDevice Relays() =>
        new(1, new() { ["coil"] = Enumerable.Range(0, 8).ToDictionary(coil => coil, _ => 0) });

    public float LowFirstFloat(int address) =>
        BitConverter.Int32BitsToSingle(this["holding", address] | (this["holding", address + 1] << 16));

    public void Dispose() => Server.Dispose();
}
