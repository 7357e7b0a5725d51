using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Hems.Testing.Peers;

public enum HomeAssistantFault
{
    None,

    /// <summary>It takes no message, and holds its own back until the fault ends.</summary>
    Silent,

    /// <summary>It works, but each message leaves <see cref="HomeAssistantServer.SlowBy"/> late.</summary>
    Slow,

    /// <summary>Each message is cut off in the middle.</summary>
    Garbled,

    /// <summary>Each message is padded to 20 MB.</summary>
    Oversized,

    /// <summary>The token is revoked, which also ends the open connections.</summary>
    SignedOut,
}

/// <param name="Data">The call's <c>service_data</c>.</param>
public sealed record ServiceCall(string Domain, string Service, string Entity, JsonElement Data);

/// <summary>Stands in for Home Assistant's WebSocket API, on loopback.</summary>
public sealed class HomeAssistantServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<ServiceCall> calls = [];
    private readonly ConcurrentQueue<JsonElement> commands = [];
    private readonly List<HomeAssistantSession> sessions = [];
    private volatile HomeAssistantFault fault;
    private int signIns;

    public HomeAssistantServer()
    {
        listener.Start();
        Url = new Uri($"http://{listener.LocalEndpoint}/");
        _ = Task.Run(AcceptAsync);
    }

    /// <summary>After a call has changed an entity, and before the call is answered.</summary>
    public event Action<ServiceCall>? Applied;

    public Uri Url { get; }

    public string Token { get; } = $"token-{Guid.NewGuid():N}";

    public string TemperatureUnit { get; set; } = "°C";

    public bool IsStarting { get; set; }

    /// <summary>Stamps the states, and says which of them the recorder has purged.</summary>
    public Func<DateTimeOffset> Now { get; set; } = () => DateTimeOffset.UtcNow;

    public HomeAssistantRecorder Recorder { get; } = new();

    /// <summary>Every call of a known service, also those that were refused or had no effect.</summary>
    public IReadOnlyList<ServiceCall> Calls => [.. calls];

    /// <summary>Every message after signing in, but for pings.</summary>
    public IReadOnlyList<JsonElement> Commands => [.. commands];

    /// <summary>Entities whose calls succeed and change nothing.</summary>
    public ISet<string> IgnoresCalls { get; } = new HashSet<string>();

    /// <summary>Actions that answer with data, by their names, as in <c>tibber.get_prices</c>.</summary>
    public ConcurrentDictionary<string, Func<JsonObject, object>> Actions { get; } = [];

    /// <summary>Attempts, refused or not.</summary>
    public int SignIns => signIns;

    public int OpenConnections => Locked(() => sessions.Count);

    public TimeSpan SlowBy { get; set; } = TimeSpan.FromMinutes(1);

    public HomeAssistantFault Fault
    {
        get => fault;
        set
        {
            fault = value;
            if (value == HomeAssistantFault.SignedOut)
            {
                DropConnections();
            }
        }
    }

    /// <summary>Held while states are read or changed, so that every client sees the changes in order.</summary>
    internal Lock Gate { get; } = new();

    internal Dictionary<string, HomeAssistantState> States { get; } = [];

    /// <param name="attributes">An object's members. They replace the old ones; null keeps those.</param>
    public void Set(string entity, string state, object? attributes = null)
    {
        lock (Gate)
        {
            var before = States.GetValueOrDefault(entity);
            var after = HomeAssistantState.After(before, state, attributes, Now());
            if (after != before)
            {
                States[entity] = after;
                Recorder.Add(entity, after);
                sessions.ForEach(session => session.Tell(entity, before, after));
            }
        }
    }

    public void Remove(string entity)
    {
        lock (Gate)
        {
            if (States.Remove(entity, out var before))
            {
                sessions.ForEach(session => session.Tell(entity, before, null));
            }
        }
    }

    public string? StateOf(string entity) => Locked(() => States.GetValueOrDefault(entity)?.State);

    public JsonElement? AttributeOf(string entity, string name) =>
        Locked<JsonElement?>(() =>
            States.GetValueOrDefault(entity)?.Attributes[name] is { } value
                ? JsonSerializer.SerializeToElement(value)
                : null
        );

    public void DropConnections() => Locked(() => sessions.ToList()).ForEach(session => session.Drop());

    public void Dispose()
    {
        listener.Dispose();
        DropConnections();
    }

    internal bool Admits(string? token)
    {
        Interlocked.Increment(ref signIns);
        return token == Token && Fault != HomeAssistantFault.SignedOut;
    }

    internal void Note(JsonObject command) => commands.Enqueue(JsonSerializer.SerializeToElement(command));

    internal void Call(string domain, string service, string entity, JsonObject data)
    {
        var call = new ServiceCall(domain, service, entity, JsonSerializer.SerializeToElement(data));
        calls.Enqueue(call);
        lock (Gate)
        {
            var isItsOwn = entity.StartsWith($"{domain}.", StringComparison.Ordinal);
            if (!isItsOwn || States.GetValueOrDefault(entity) is not { State: not "unavailable" } before)
            {
                return;
            }

            var (state, attributes) = HomeAssistantServices.Apply(call, before);
            if (IgnoresCalls.Contains(entity))
            {
                return;
            }

            Set(entity, state, attributes);
        }

        Applied?.Invoke(call);
    }

    private T Locked<T>(Func<T> read)
    {
        lock (Gate)
        {
            return read();
        }
    }

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                _ = ServeAsync(await listener.AcceptTcpClientAsync());
            }
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            // The server has been disposed.
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        client.NoDelay = true;
        var session = new HomeAssistantSession(this, client);
        lock (Gate)
        {
            sessions.Add(session);
        }

        await session.RunAsync();
        Locked(() => sessions.Remove(session));
    }
}
