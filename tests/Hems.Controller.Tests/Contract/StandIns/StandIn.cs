using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;

namespace Hems.Controller.Tests.Contract.StandIns;

internal enum Fault
{
    None,
    Silent,
    Slow,
    Garbled,
    Oversized,
    SignedOut,
}

/// <summary>One request that wrote to a stand-in.</summary>
/// <param name="Timer">After this, a relay flips back.</param>
internal sealed record Write(DateTimeOffset Time, Points Values, TimeSpan? Timer);

/// <summary>A device's points and timers. Each kind puts them behind its own transport.</summary>
internal abstract class StandIn(DeviceCase known) : IDisposable
{
    /// <summary>Every password and token.</summary>
    public const string Secret = "s3cret-of-the-owner";

    /// <summary>Longer than the time-out of a test in which devices fail.</summary>
    protected static readonly TimeSpan SlowBy = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly List<Write> writes = [];
    private readonly Dictionary<string, (DateTimeOffset End, string Value)> timers = [];
    private Points values = known.Owners;
    private volatile Fault fault;

    /// <summary>With what it held before and after a write, or the end of a timer.</summary>
    public event Action<Points, Points>? Changed;

    public DeviceCase Case => known;

    public FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 3, 1, 11, 0, 0, TimeSpan.Zero));

    /// <summary>What the site file's device needs to reach it.</summary>
    public abstract string Address { get; }

    /// <summary>What the site file needs besides.</summary>
    public virtual string SiteLines => "";

    public abstract Fault[] Faults { get; }

    public Fault Fault => fault;

    /// <summary>Writes to this point fail.</summary>
    public string? Refuses { get; set; }

    /// <summary>Writes to this point are accepted, and do nothing.</summary>
    public string? Ignores { get; set; }

    public List<Write> Writes
    {
        get
        {
            lock (gate)
            {
                return [.. writes];
            }
        }
    }

    public virtual Points Values
    {
        get
        {
            lock (gate)
            {
                EndTimers();
                return new(values);
            }
        }
    }

    public static async Task<StandIn> StartAsync(DeviceCase known, int brokerPort) =>
        known.Bus switch
        {
            "http" => new HttpStandIn(known),
            "mqtt" => await new MqttStandIn(known, brokerPort).ConnectAsync(),
            "p1" => new P1StandIn(known),
            "home-assistant" => new EntityStandIn(known),
            _ => new ModbusStandIn(known),
        };

    /// <summary>Replaces all of its points, as its owner might.</summary>
    public virtual Task HoldAsync(Points points)
    {
        lock (gate)
        {
            values = new(points);
            timers.Clear();
            return Task.CompletedTask;
        }
    }

    public virtual Task FailAsync(Fault next)
    {
        fault = next;
        return Task.CompletedTask;
    }

    /// <summary>Returns when it has dealt with all that was sent to it.</summary>
    public virtual Task CatchUpAsync() => Task.CompletedTask;

    public abstract void Dispose();

    protected string? ValueOf(string point)
    {
        lock (gate)
        {
            EndTimers();
            return values.GetValueOrDefault(point);
        }
    }

    /// <returns>The bare value at a path or topic, or its fields as JSON. Null if it has neither.</returns>
    protected string? Document(string place)
    {
        var root = new JsonObject();
        foreach (var (point, value) in Values.Where(each => each.Key.StartsWith($"{place}#", StringComparison.Ordinal)))
        {
            var names = point[(place.Length + 1)..].Split('.');
            var parent = names[..^1].Aggregate<string, JsonNode>(root, (node, name) => node[name] ??= new JsonObject());
            parent[names[^1]] = JsonNode.Parse(value);
        }

        foreach (var (name, node) in root.ToList())
        {
            if (node is JsonObject items && items.ContainsKey("0"))
            {
                root[name] = new JsonArray([
                    .. items.OrderBy(item => item.Key.PadLeft(3, '0')).Select(item => item.Value!.DeepClone()),
                ]);
            }
        }

        return root.Count > 0 ? root.ToJsonString() : ValueOf(place);
    }

    /// <param name="timer">With the value that the point gets at its end.</param>
    /// <returns>False if it refuses.</returns>
    protected bool Take(Points written, (TimeSpan Length, string Value)? timer = null)
    {
        lock (gate)
        {
            EndTimers();
            if (written.Keys.Any(point => point == Refuses || !values.ContainsKey(point)))
            {
                return false;
            }

            writes.Add(new Write(Time.GetUtcNow(), written, timer?.Length));
            foreach (var point in written.Keys.Where(point => point != Ignores))
            {
                timers.Remove(point);
                if (timer is var (length, value))
                {
                    timers[point] = (Time.GetUtcNow() + length, value);
                }
            }

            Change(written.Where(point => point.Key != Ignores).ToDictionary());
            return true;
        }
    }

    private void EndTimers()
    {
        while (
            timers.Count > 0
            && timers.MinBy(each => each.Value.End) is var (point, timer)
            && timer.End <= Time.GetUtcNow()
        )
        {
            timers.Remove(point);
            Change(new() { [point] = timer.Value });
        }
    }

    private void Change(Points changes)
    {
        var before = values;
        values = values.With(changes);
        Changed?.Invoke(before, values);
    }
}
