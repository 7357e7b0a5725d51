using System.IO.Ports;
using System.Net.Sockets;

namespace Hems.Drivers.Modbus;

/// <summary>An open connection or serial port.</summary>
internal sealed class Wire(IDisposable owner, Stream stream, Func<bool> clear) : IDisposable
{
    public Stream Stream => stream;

    public static async Task<Wire> OpenAsync(ModbusAddress address, CancellationToken cancellation)
    {
        if (address.Port is not { } port)
        {
            var serial = new SerialPort(address.Place, address.Baud, address.Parity, 8, address.StopBits);
            serial.Open();
            return new Wire(serial, serial.BaseStream, () =>
            {
                serial.DiscardInBuffer();
                return true;
            });
        }

        var client = new TcpClient { NoDelay = true };
        try
        {
            await client.ConnectAsync(address.Place, port, cancellation);

            // Between requests, a connection that can be read from is closed or out of step.
            return new Wire(client, client.GetStream(), () => !client.Client.Poll(0, SelectMode.SelectRead));
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }

    /// <summary>Whether nothing old is left to be read. If not, it must be opened again.</summary>
    public bool Clear() => clear();

    public void Dispose() => owner.Dispose();
}
