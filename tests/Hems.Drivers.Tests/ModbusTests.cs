using System.Net;
using System.Net.Sockets;
using Hems.Drivers.Modbus;
using Hems.Testing.Peers;

namespace Hems.Drivers.Tests;

public sealed class ModbusTests
{
    [FactWith(Needs.Pymodbus | Needs.Mbpoll)]
    public async Task Every_function_code_works_against_pymodbus()
    {
        var ten = Enumerable.Range(0, 10).ToDictionary(address => address, address => address % 3 == 0 ? 1 : 0);
        using var device = new PymodbusDevice(
            7,
            new()
            {
                ["coil"] = ten,
                ["discrete"] = ten,
                ["holding"] = ten,
                ["input"] = ten,
            }
        );
        using var bus = Buses.Tcp(device.Port, 7);
        foreach (var table in Enum.GetValues<Table>())
        {
            Assert.Equal([0, 0, 1, 0, 0, 1, 0, 0, 1], await bus.ReadAsync(table, 1, 9, default));
        }

        await bus.WriteAsync(Table.Coil, 1, [1], default);
        await bus.WriteAsync(Table.Coil, 2, [1, 0, 1], default);
        await bus.WriteAsync(Table.Holding, 1, [513], default);
        await bus.WriteAsync(Table.Holding, 2, [1234, 4321], default);

        Assert.Equal([1, 1, 0, 1], Enumerable.Range(1, 4).Select(coil => device["coil", coil]));
        var polled = ChildProcess.Run(
            "mbpoll",
            "-1",
            "-0",
            "-a",
            "7",
            "-r",
            "1",
            "-c",
            "3",
            "-o",
            "10",
            "-p",
            $"{device.Port}",
            "127.0.0.1"
        );
        Assert.Equal(
            ["513", "1234", "4321"],
            polled.Where(line => line.StartsWith('[')).Select(line => line.Split()[^1])
        );
        Assert.True(
            (await Assert.ThrowsAsync<DeviceException>(() => bus.ReadAsync(Table.Input, 9, 2, default))).Refused
        );
    }

    [FactWith(Needs.Pymodbus)]
    public async Task It_connects_again_when_the_device_is_back()
    {
        var device = PymodbusDevice.Luxtronik();
        using var bus = Buses.Tcp(device.Port, 1);
        await bus.ReadAsync(Table.Input, 10120, 1, default);
        device.Dispose();
        await Assert.ThrowsAsync<DeviceException>(() => bus.ReadAsync(Table.Input, 10120, 1, default));

        using var again = PymodbusDevice.Luxtronik(device.Port);

        Assert.Equal([580], await bus.ReadAsync(Table.Input, 10120, 1, default));
    }

    [Fact]
    public async Task A_silent_device_times_out()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var bus = Buses.Tcp(
            ((IPEndPoint)listener.LocalEndpoint).Port,
            1,
            new Pacing(TimeSpan.FromMilliseconds(50))
        );

        var error = await Assert.ThrowsAsync<DeviceException>(() => bus.ReadAsync(Table.Input, 0, 1, default));

        Assert.EndsWith("no answer in time", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_reply_to_another_request_is_never_taken()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var bus = Buses.Tcp(((IPEndPoint)listener.LocalEndpoint).Port, 1);
        var reading = bus.ReadAsync(Table.Input, 0, 1, default);
        using var connection = await listener.AcceptTcpClientAsync();

        await connection.GetStream().WriteAsync(new byte[] { 0, 99, 0, 0, 0, 5, 1, 4, 2, 0, 42 });

        Assert.Contains(
            "another request",
            (await Assert.ThrowsAsync<DeviceException>(() => reading)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    public async Task A_request_is_sent_again_after_a_busy_reply_or_a_failure(byte code)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var bus = Buses.Tcp(((IPEndPoint)listener.LocalEndpoint).Port, 1);
        var reading = bus.ReadAsync(Table.Input, 0, 1, default);
        using var connection = await listener.AcceptTcpClientAsync();
        var stream = connection.GetStream();

        await stream.ReadExactlyAsync(new byte[12]);
        await stream.WriteAsync(new byte[] { 0, 1, 0, 0, 0, 3, 1, 0x84, code });
        await Task.WhenAny(reading, stream.ReadExactlyAsync(new byte[12]).AsTask());
        await stream.WriteAsync(new byte[] { 0, 2, 0, 0, 0, 5, 1, 4, 2, 0, 42 });

        Assert.Equal([42], await reading);
    }

    [Fact]
    public void Random_replies_are_answers_or_device_errors()
    {
        var random = new Random(1);
        for (var i = 0; i < 5000; i++)
        {
            var request = ModbusPdu.Read((Table)random.Next(4), 0, random.Next(1, 4));
            var reply = Enumerable
                .Range(0, random.Next(9))
                .Select(_ => (byte)random.Next(i % 2 == 0 ? 7 : 256))
                .ToArray();

            Assert.True(
                Record.Exception(() => Assert.Equal(request[4], ModbusPdu.Answer(request, reply).Length))
                    is null
                        or DeviceException
            );
        }
    }
}
