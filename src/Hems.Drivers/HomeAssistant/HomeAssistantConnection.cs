using System.Collections.Concurrent;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;

namespace Hems.Drivers.HomeAssistant;

/// <summary>One connection, from signing in to its first failure. It matches answers and events to commands.</summary>
internal sealed class HomeAssistantConnection(Uri url, string token, TimeSpan timeout)
{
    private const int LongestError = 200;

    private readonly Channel<Command> outgoing = Channel.CreateUnbounded<Command>();
    private readonly ConcurrentDictionary<int, Command> sent = [];
    private readonly TaskCompletionSource signedIn = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<string> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Why it has ended, as a whole message. Null while it lasts.</summary>
    public string? Failure => ended.Task.IsCompleted ? ended.Task.Result : null;

    public bool TokenWasRefused { get; private set; }

    /// <summary>A ping has been answered.</summary>
    public bool HasWorked { get; private set; }

    public void Start() => _ = Task.Run(RunAsync);

    public void End(string reason) => ended.TrySetResult(Describe(reason));

    public async Task PingAsync(CancellationToken cancellation)
    {
        await AwaitOrEndAsync(Send(new JsonObject { ["type"] = "ping" }, null), cancellation);
        HasWorked = true;
    }

    /// <summary>A late answer fails this command alone, since the cause may be one slow device.</summary>
    public async Task<JsonElement> AskAsync(JsonObject message, TimeSpan patience, CancellationToken cancellation)
    {
        await AwaitOrEndAsync(signedIn.Task, cancellation);
        var command = new Command((JsonObject)message.DeepClone(), null);
        outgoing.Writer.TryWrite(command);
        try
        {
            await AwaitAsync(command.Answer.Task, patience, cancellation);
            return await command.Answer.Task;
        }
        catch (TimeoutException)
        {
            throw new DeviceException(Describe($"no answer in time to {message["type"]}"));
        }
        finally
        {
            command.Answer.TrySetCanceled(CancellationToken.None);
            sent.TryRemove(command.Id, out _);
        }
    }

    /// <returns>Ends with the answer, or for a subscription with its first event.</returns>
    public Task Send(JsonObject message, Action<JsonElement>? onEvent)
    {
        var command = new Command(message, onEvent);
        outgoing.Writer.TryWrite(command);
        return command.Answer.Task;
    }

    /// <summary>For what a sound connection answers at once.</summary>
    public async Task AwaitOrEndAsync(Task answer, CancellationToken cancellation)
    {
        try
        {
            await AwaitAsync(answer, timeout, cancellation);
        }
        catch (TimeoutException)
        {
            End("no answer in time");
            throw new DeviceException(Failure!);
        }
    }

    private static string Reason(Exception error, JsonSocket socket) =>
        error switch
        {
            _ when socket.DeclinedWith is 403 => "HTTP 403. It may have banned this address; see its ip_bans.yaml",
            _ when socket.DeclinedWith is { } status => $"HTTP {status} in place of its WebSocket. Check the url",
            InvalidDataException => error.Message,
            WebSocketException { InnerException: HttpRequestException } => error.GetBaseException().Message,
            _ when EntityEvents.IsMalformed(error) => "a message is garbled, or is not Home Assistant's",
            _ => "the connection was lost",
        };

    private static string? TypeOf(JsonDocument message) => message.RootElement.GetProperty("type").GetString();

    private string Describe(string reason) => $"Home Assistant at {url.Authority}: {reason}";

    private async Task AwaitAsync(Task answer, TimeSpan patience, CancellationToken cancellation)
    {
        if (await Task.WhenAny(answer, ended.Task).WaitAsync(patience, cancellation) != answer)
        {
            throw new DeviceException(Failure!);
        }

        await answer;
    }

    private async Task RunAsync()
    {
        using var socket = new JsonSocket();
        using var stop = new CancellationTokenSource();
        async Task UntilFailureAsync(Func<JsonSocket, CancellationToken, Task> work)
        {
            try
            {
                await work(socket, stop.Token);
            }
            catch (Exception error)
            {
                End(Reason(error, socket));
            }
        }

        var both = Task.WhenAll(UntilFailureAsync(ReceiveAllAsync), UntilFailureAsync(SendAllAsync));
        await ended.Task;
        await stop.CancelAsync();
        await both;
    }

    private async Task<bool> SignInAsync(JsonSocket socket, CancellationToken cancellation)
    {
        var address = new UriBuilder(url)
        {
            Scheme = url.Scheme == "https" ? "wss" : "ws",
            Path = $"{url.AbsolutePath.TrimEnd('/')}/api/websocket",
        };
        await socket.ConnectAsync(address.Uri, cancellation);
        using var greeting = await socket.ReceiveAsync(cancellation);
        if (TypeOf(greeting) != "auth_required")
        {
            throw new JsonException();
        }

        await socket.SendAsync(new JsonObject { ["type"] = "auth", ["access_token"] = token }, cancellation);
        using var verdict = await socket.ReceiveAsync(cancellation);
        return TypeOf(verdict) switch
        {
            "auth_ok" => true,
            "auth_invalid" => false,
            _ => throw new JsonException(),
        };
    }

    /// <summary>The only sender, since ids must rise on the wire.</summary>
    private async Task SendAllAsync(JsonSocket socket, CancellationToken cancellation)
    {
        await signedIn.Task.WaitAsync(cancellation);
        var id = 0;
        await foreach (var command in outgoing.Reader.ReadAllAsync(cancellation))
        {
            // A command that its caller has given up must not switch anything later.
            if (!command.Answer.Task.IsCanceled)
            {
                command.Id = ++id;
                command.Message["id"] = id;
                sent[id] = command;
                await socket.SendAsync(command.Message, cancellation);
            }
        }
    }

    private async Task ReceiveAllAsync(JsonSocket socket, CancellationToken cancellation)
    {
        if (!await SignInAsync(socket, cancellation))
        {
            TokenWasRefused = true;
            End("the token was refused. Make a long-lived access token in your profile there, and put it in token_file");
            return;
        }

        signedIn.SetResult();
        while (true)
        {
            using var message = await socket.ReceiveAsync(cancellation);
            if (sent.TryGetValue(message.RootElement.GetProperty("id").GetInt32(), out var command))
            {
                Deliver(TypeOf(message), message.RootElement, command);
            }
        }
    }

    private void Deliver(string? type, JsonElement message, Command command)
    {
        if (type == "event")
        {
            if (command.OnEvent is { } onEvent)
            {
                onEvent(message.GetProperty("event"));
                command.Answer.TrySetResult(default);
            }
        }
        else if (type != "pong" && !message.GetProperty("success").GetBoolean())
        {
            command.Answer.TrySetException(Refusal(command.Message, message.GetProperty("error")));
            sent.TryRemove(command.Id, out _);
        }
        else if (command.OnEvent is null)
        {
            command.Answer.TrySetResult(message.TryGetProperty("result", out var result) ? result.Clone() : default);
            sent.TryRemove(command.Id, out _);
        }
    }

    private DeviceException Refusal(JsonObject asked, JsonElement error)
    {
        var what = asked["service"] is { } service ? $"{asked["domain"]}.{service}" : $"{asked["type"]}";
        var words = $"{error.GetProperty("code")}, {error.GetProperty("message")}";
        var shown = words.Replace(token, "…", StringComparison.Ordinal).Take(LongestError);
        var line = string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter));
        return new DeviceException(Describe($"{what} was refused: {line}")) { Refused = true };
    }

    private sealed class Command(JsonObject message, Action<JsonElement>? onEvent)
    {
        public JsonObject Message => message;

        public Action<JsonElement>? OnEvent => onEvent;

        public int Id { get; set; }

        public TaskCompletionSource<JsonElement> Answer { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
