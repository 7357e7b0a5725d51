using System.Net;
using System.Net.Sockets;
using Hems.Drivers.Modbus;
using Hems.Testing.Peers;

namespace Hems.Drivers.Tests;

public sealed class RtuTests
{
    private static readonly Dictionary<string, Dictionary<int, int>> Registers = new()
    {
        ["holding"] = Enumerable.Range(0, 10).ToDictionary(address => address, address => 100 + address),
        ["coil"] = new() { [0] = 0, [1] = 0 },
    };

    [Fact]
    public void A_frame_ends_with_the_CRC_of_the_specifications_example() =>
        Assert.Equal([0x02, 0x07, 0x41, 0x12], Frames.Rtu(2, [7]));

    [FactWith(Needs.Pymodbus | Needs.Socat)]
    public async Task Units_share_a_serial_line_and_a_silent_one_holds_up_no_other()
    {
        using var folder = new TempFolder();
        var (ours, theirs) = (folder.Path("ours"), folder.Path("theirs"));
        using var cable = new ChildProcess("socat", $"pty,raw,echo=0,link={ours}", $"pty,raw,echo=0,link={theirs}");
        Eventually.True(() => File.Exists(ours) && File.Exists(theirs), () => cable.Errors);
        using var devices = new PymodbusDevice(theirs, "rtu", "1,2", Registers);
        var (link, brief) = (Buses.Link($"rtu://{ours}?baud=9600"), new Pacing(TimeSpan.FromMilliseconds(300)));
        using var probe = new ModbusBus(link, 1, brief);
        Eventually.True(() => Answers(probe), () => devices.Server.Errors);

        Assert.False(Answers(new ModbusBus(link, 9, brief)));
        await ExerciseAsync(link);
    }

    [FactWith(Needs.Pymodbus)]
    public async Task RTU_works_over_TCP()
    {
        using var devices = new PymodbusDevice($"{Loopback.FreePort()}", "rtu", "1,2", Registers);

        await ExerciseAsync(Buses.Link($"rtu-over-tcp://127.0.0.1:{devices.Port}"));
    }

    [Fact]
    public async Task A_late_reply_of_another_unit_is_not_taken()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var bus = new ModbusBus(Buses.Link($"rtu-over-tcp://{listener.LocalEndpoint}"), 2, Buses.Patient);
        var reading = bus.ReadAsync(Table.Holding, 0, 1, default);
        using var gateway = await listener.AcceptTcpClientAsync();

        await gateway.GetStream().WriteAsync(Frames.Rtu(1, [3, 2, 0, 42]));

        Assert.Contains(
            "unit 1 answered",
            (await Assert.ThrowsAsync<DeviceException>(() => reading)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_damaged_frame_is_never_an_answer_and_never_a_crash()
    {
        var (random, request) = (new Random(1), ModbusPdu.Read(Table.Holding, 0, 2));
        for (var i = 0; i < 5000; i++)
        {
            var rtu = i % 2 == 0;
            var frame = rtu ? Frames.Rtu(1, [3, 4, 0, 1, 0, 2]) : Frames.Tcp(7, 1, [3, 4, 0, 1, 0, 2]);

            // Modbus TCP leaves its unit and data to TCP's own checksum.
            int[] guarded = rtu ? [0, 1, 2, 3, 4, 5, 6, 7, 8] : [0, 1, 2, 3, 4, 5, 7, 8];
            frame[guarded[random.Next(guarded.Length)]] ^= (byte)random.Next(1, 256);
            using var stream = new MemoryStream(frame[..^random.Next(2)]);
            var reply = rtu
                ? Frames.ReadRtuAsync(stream, Frames.Rtu(1, request), default)
                : Frames.ReadTcpAsync(stream, Frames.Tcp(7, 1, request), default);

            Assert.True(
                await Record.ExceptionAsync(async () => ModbusPdu.Answer(request, await reply))
                    is DeviceException
                        or EndOfStreamException
            );
        }
    }

    private static bool Answers(ModbusBus bus) =>
        Record.Exception(() => Task.Run(() => bus.ReadAsync(Table.Holding, 0, 1, default)).Wait()) is null;

    private static async Task ExerciseAsync(ModbusLink link)
    {
        using ModbusBus first = new(link, 1, Buses.Patient),
            second = new(link, 2, Buses.Patient);
        static async Task<int> SumAsync(ModbusBus bus, int address)
        {
            var sum = 0;
            for (var i = 0; i < 10; i++)
            {
                sum += (await bus.ReadAsync(Table.Holding, address, 1, default))[0];
            }

            return sum;
        }

        var sums = await Task.WhenAll(SumAsync(first, 3), SumAsync(second, 7));
        await first.WriteAsync(Table.Holding, 1, [5, 6], default);
        await second.WriteAsync(Table.Coil, 1, [1], default);

        Assert.Equal([1030, 1070], sums);
        Assert.Equal([100, 5, 6], await second.ReadAsync(Table.Holding, 0, 3, default));
        Assert.Equal([0, 1], await first.ReadAsync(Table.Coil, 0, 2, default));
        Assert.True(
            (await Assert.ThrowsAsync<DeviceException>(() => first.ReadAsync(Table.Holding, 50, 1, default))).Refused
        );
    }
}
