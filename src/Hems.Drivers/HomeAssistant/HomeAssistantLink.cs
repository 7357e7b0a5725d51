using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Hems.Drivers.HomeAssistant;

/// <summary>
/// A site's way to Home Assistant, which all its users share. It connects when it is first used, and again after a
/// failure. Every failure is a <see cref="DeviceException"/>.
/// </summary>
internal sealed partial class HomeAssistantLink(Uri url, string token)
{
    /// <summary>Home Assistant may ban an address for failed logins.</summary>
    public static readonly TimeSpan PauseAfterRefusal = TimeSpan.FromMinutes(15);

    private const int LongestPauseSeconds = 8;

    private static readonly TimeSpan UnitHoldsFor = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private readonly HashSet<string> watched = [];
    private Session? session;
    private int failures;

    /// <summary>With the id of a watched entity that came, changed or went. A handler must return at once.</summary>
    public event Action<string>? Changed;

    public Uri Url => url;

    /// <summary>For connecting, and for one answer.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The clock of the pauses between attempts to connect.</summary>
    public Func<TimeSpan> Steady { get; set; } = () => Stopwatch.GetElapsedTime(0);

    public static bool IsEntityId(string text) => text.Length <= 255 && EntityId().IsMatch(text);

    /// <summary>Text that is no entity id is left out, since Home Assistant would refuse the whole list for it.</summary>
    public void Watch(IEnumerable<string> entities)
    {
        lock (gate)
        {
            watched.UnionWith(entities.Where(IsEntityId));
            if (session is { Connection.Failure: null })
            {
                Subscribe(session);
            }
        }
    }

    /// <summary>The state as it is now: every change before this call has arrived when its ping is answered.</summary>
    /// <returns>Null if there is no such entity.</returns>
    public async Task<EntityState?> StateAsync(string entity, CancellationToken cancellation)
    {
        Watch([entity]);
        var current = Connect();
        if (current.FirstStates.TryGetValue(entity, out var first))
        {
            await current.Connection.AwaitOrEndAsync(first, cancellation);
        }

        await current.Connection.PingAsync(cancellation);
        return current.States.GetValueOrDefault(entity);
    }

    /// <summary>°C or °F. The temperatures of climate and water heater entities are in it, also when written.</summary>
    public async Task<string> TemperatureUnitAsync(CancellationToken cancellation)
    {
        var current = Connect();
        if (current.Unit is { } known && Steady() - known.AskedAt < UnitHoldsFor)
        {
            return known.Name;
        }

        var config = await current.Connection.AskAsync(new() { ["type"] = "get_config" }, Timeout, cancellation);
        var unit = $"{Field(Field(config, "unit_system"), "temperature")}";
        if (unit is not ("°C" or "°F"))
        {
            throw new DeviceException($"Home Assistant at {url.Authority}: its unit of temperature is not °C or °F");
        }

        current.Unit = new(unit, Steady());
        return unit;
    }

    /// <summary>Success does not mean that anything switched: a missing or unavailable entity is skipped.</summary>
    public Task CallServiceAsync(
        string domain,
        string service,
        string entity,
        JsonObject? data,
        CancellationToken cancellation
    ) =>
        AskAsync(
            new JsonObject
            {
                ["type"] = "call_service",
                ["domain"] = domain,
                ["service"] = service,
                ["target"] = new JsonObject { ["entity_id"] = entity },
                ["service_data"] = data?.DeepClone() ?? new JsonObject(),
            },
            cancellation
        );

    /// <param name="message">A command without its id.</param>
    /// <returns>The answer's <c>result</c>.</returns>
    public Task<JsonElement> AskAsync(JsonObject message, CancellationToken cancellation) =>
        AskAsync(message, Timeout, cancellation);

    /// <param name="patience">For a command that takes longer than <see cref="Timeout"/>.</param>
    public async Task<JsonElement> AskAsync(JsonObject message, TimeSpan patience, CancellationToken cancellation) =>
        await Connect().Connection.AskAsync(message, patience, cancellation);

    /// <summary>The next use connects again. Only the pause after a refused token outlasts this.</summary>
    public void Close()
    {
        lock (gate)
        {
            session?.Connection.End("the connection was closed");
            session = session is { Connection.TokenWasRefused: true } ? session : null;
            failures = 0;
        }
    }

    public override string ToString() => $"Home Assistant at {url.Authority}";

    private static JsonElement Field(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var value) ? value : default;

    [GeneratedRegex(@"^(?!.*__)(?!_)[a-z0-9_]+(?<!_)\.(?!_)[a-z0-9_]+(?<!_)\z")]
    private static partial Regex EntityId();

    private Session Connect()
    {
        lock (gate)
        {
            if (session is { Connection.Failure: { } failure })
            {
                session.RetryAt ??= Steady() + PauseAfter(session.Connection);
                session = Steady() >= session.RetryAt ? null : throw new DeviceException(failure);
            }

            if (session is null)
            {
                session = new Session(new HomeAssistantConnection(url, token, Timeout));
                session.Connection.Start();
                Subscribe(session);
            }

            return session;
        }
    }

    /// <summary>The first attempt follows at once, and further ones after 1, 2, 4 and 8 s.</summary>
    private TimeSpan PauseAfter(HomeAssistantConnection failed)
    {
        if (failed.TokenWasRefused)
        {
            return PauseAfterRefusal;
        }

        failures = failed.HasWorked ? 1 : failures + 1;
        return TimeSpan.FromSeconds(failures == 1 ? 0 : Math.Min(Math.Pow(2, failures - 2), LongestPauseSeconds));
    }

    private void Subscribe(Session current)
    {
        // An empty list would mean all entities.
        var added = watched.Where(entity => !current.FirstStates.ContainsKey(entity)).ToHashSet();
        if (added.Count == 0)
        {
            return;
        }

        var message = new JsonObject
        {
            ["type"] = "subscribe_entities",
            ["entity_ids"] = new JsonArray([.. added.Select(entity => (JsonNode)entity)]),
        };
        var first = current.Connection.Send(message, news => Take(current.States, news, added));
        foreach (var entity in added)
        {
            current.FirstStates[entity] = first;
        }
    }

    private void Take(ConcurrentDictionary<string, EntityState?> states, JsonElement news, HashSet<string> asked)
    {
        foreach (var (id, state) in EntityEvents.Read(news, states.GetValueOrDefault))
        {
            if (asked.Contains(id))
            {
                states[id] = state;
                Changed?.Invoke(id);
            }
        }
    }

    /// <summary>What is known through one connection, and goes with it.</summary>
    private sealed class Session(HomeAssistantConnection connection)
    {
        public HomeAssistantConnection Connection => connection;

        public ConcurrentDictionary<string, EntityState?> States { get; } = [];

        public ConcurrentDictionary<string, Task> FirstStates { get; } = [];

        public KnownUnit? Unit { get; set; }

        public TimeSpan? RetryAt { get; set; }
    }

    private sealed record KnownUnit(string Name, TimeSpan AskedAt);
}
