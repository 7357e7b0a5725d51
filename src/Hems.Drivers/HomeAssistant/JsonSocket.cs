using System.Buffers;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Hems.Drivers.HomeAssistant;

/// <summary>A WebSocket that carries one JSON value in each message. It uses no proxy and follows no redirect.</summary>
internal sealed class JsonSocket : IDisposable
{
    public const int MostMegabytes = 16;
    public const int MostDepth = 64;

    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(30);

    private readonly ClientWebSocket socket = new();
    private readonly HttpMessageInvoker http = new(
        new SocketsHttpHandler
        {
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
        }
    );

    /// <summary>The status with which a web server declined to open a WebSocket.</summary>
    public int? DeclinedWith => (int)socket.HttpStatusCode is not (0 or 101) and var status ? status : null;

    public Task ConnectAsync(Uri address, CancellationToken cancellation)
    {
        socket.Options.KeepAliveInterval = KeepAlive;
        socket.Options.KeepAliveTimeout = KeepAlive;
        socket.Options.CollectHttpResponseDetails = true;
        return socket.ConnectAsync(address, http, cancellation);
    }

    public Task SendAsync(JsonObject message, CancellationToken cancellation) =>
        socket.SendAsync(
            new ArraySegment<byte>(Encoding.UTF8.GetBytes(message.ToJsonString())),
            WebSocketMessageType.Text,
            endOfMessage: true,
            cancellation
        );

    /// <exception cref="InvalidDataException">The message is too large.</exception>
    public async Task<JsonDocument> ReceiveAsync(CancellationToken cancellation)
    {
        var bytes = new ArrayBufferWriter<byte>();
        ValueWebSocketReceiveResult part;
        do
        {
            part = await socket.ReceiveAsync(bytes.GetMemory(1024), cancellation);
            bytes.Advance(part.Count);
            if (bytes.WrittenCount > MostMegabytes << 20)
            {
                throw new InvalidDataException($"a message is over {MostMegabytes} MB");
            }
        } while (!part.EndOfMessage);

        if (part.MessageType == WebSocketMessageType.Close)
        {
            throw new WebSocketException(WebSocketError.ConnectionClosedPrematurely);
        }

        CheckTexts(bytes.WrittenSpan);
        return JsonDocument.Parse(bytes.WrittenMemory, new JsonDocumentOptions { MaxDepth = MostDepth });
    }

    public void Dispose()
    {
        socket.Dispose();
        http.Dispose();
    }

    /// <summary>Text that is not Unicode would otherwise throw only later, at whoever reads it.</summary>
    public static void CheckTexts(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = MostDepth });
        while (reader.Read())
        {
            var isText = reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName;
            if (isText && (reader.ValueIsEscaped || !Ascii.IsValid(reader.ValueSpan)))
            {
                _ = reader.GetString();
            }
        }
    }
}
