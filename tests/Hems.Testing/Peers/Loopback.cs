using System.Net;
using System.Net.Sockets;

namespace Hems.Testing.Peers;

public static class Loopback
{
    private static int next = Environment.ProcessId * 101 % 10_000;

    /// <summary>
    /// From below the range of outgoing connections, so that none of those takes it before its server does.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = 20_000 + (Interlocked.Increment(ref next) % 10_000);
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, port);
                probe.Start();
                return port;
            }
            catch (SocketException)
            {
                // Taken; the next one will do.
            }
        }
    }

    public static bool IsListening(int port)
    {
        try
        {
            using var client = new TcpClient();
            client.Connect(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    public static void AwaitServer(int port, ChildProcess server) =>
        Eventually.True(
            () =>
                IsListening(port)
                || (server.Process.HasExited ? throw new InvalidOperationException(server.Errors) : false),
            () => $"Nothing listens on {port}: {server.Errors}"
        );
}
