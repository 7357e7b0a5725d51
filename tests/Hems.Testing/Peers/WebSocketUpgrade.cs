using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;

namespace Hems.Testing.Peers;

/// <summary>The server's half of the opening handshake of RFC 6455.</summary>
public static class WebSocketUpgrade
{
    private const string KeyHeader = "Sec-WebSocket-Key:";
    private const string KeySuffix = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

    /// <returns>Null after answering any other request with 404.</returns>
    public static async Task<WebSocket?> AcceptAsync(Stream stream, string path, string? subProtocol = null)
    {
        // The client sends nothing more until it is answered, so the reader takes no part of a frame.
        using var reader = new StreamReader(stream, Encoding.ASCII, leaveOpen: true);
        var lines = new List<string>();
        while (await reader.ReadLineAsync() is { Length: > 0 } line)
        {
            lines.Add(line);
        }

        var key = lines.Find(line => line.StartsWith(KeyHeader, StringComparison.OrdinalIgnoreCase));
        if (key is null || lines[0] != $"GET {path} HTTP/1.1")
        {
            await stream.WriteAsync("HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n"u8.ToArray());
            return null;
        }

        var challenge = Encoding.ASCII.GetBytes(key[KeyHeader.Length..].Trim() + KeySuffix);
        var proof = Convert.ToBase64String(CryptographicOperations.HashData(HashAlgorithmName.SHA1, challenge));
        var head = "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n";
        head += subProtocol is null ? "" : $"Sec-WebSocket-Protocol: {subProtocol}\r\n";
        await stream.WriteAsync(Encoding.ASCII.GetBytes($"{head}Sec-WebSocket-Accept: {proof}\r\n\r\n"));
        return WebSocket.CreateFromStream(stream, new WebSocketCreationOptions { IsServer = true });
    }
}
