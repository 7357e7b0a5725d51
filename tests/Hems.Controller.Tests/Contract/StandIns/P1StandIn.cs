using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Hems.Controller.Tests.Contract.StandIns;

/// <summary>A DSMR meter behind a gateway. Each connection begins in the middle of a telegram.</summary>
internal sealed class P1StandIn : StandIn
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public P1StandIn(DeviceCase known)
        : base(known)
    {
        listener.Start();
        Place = $"tcp://{listener.LocalEndpoint}";
        _ = Task.Run(AcceptAsync);
    }

    public string Place { get; set; }

    public override string Address => $"p1: \"{Place}\"";

    public override Fault[] Faults => [Fault.Silent, Fault.Slow, Fault.Garbled, Fault.Oversized];

    /// <summary>Ends, by an exception that nobody needs, when the stream is closed.</summary>
    public async Task SendAsync(Stream stream)
    {
        await stream.WriteAsync(Encoding.ASCII.GetBytes(Telegram()[30..]));
        while (true)
        {
            var text = Fault switch
            {
                Fault.Silent => "",
                Fault.Garbled => Telegram().Replace("0.330", "9.330"),
                Fault.Oversized => $"/{new string('1', 20_000)}{Telegram()[1..]}",
                _ => Telegram(),
            };
            await Task.Delay(Fault == Fault.Slow ? SlowBy : TimeSpan.FromMilliseconds(20));
            await stream.WriteAsync(Encoding.ASCII.GetBytes(text));
        }
    }

    public override void Dispose() => listener.Dispose();

    private static int Crc(string text)
    {
        var crc = 0;
        foreach (var letter in text)
        {
            crc ^= letter;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }
        }

        return crc;
    }

    /// <summary>A meter of version 2.2 names no version, and sends no checksum.</summary>
    private string Telegram()
    {
        var lines = Values.Select(line => $"{line.Key}({line.Value})\r\n");
        var text = $"/XMX5STANDIN0001\r\n\r\n{string.Concat(lines)}!";
        return ValueOf("1-3:0.2.8") is null ? $"{text}\r\n" : $"{text}{Crc(text):X4}\r\n";
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await listener.AcceptTcpClientAsync());
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using var connection = client;
        await SendAsync(client.GetStream());
    }
}
