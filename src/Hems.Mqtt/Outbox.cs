using System.Collections.Concurrent;
using Hems.Runtime.State;

namespace Hems.Mqtt;

/// <summary>
/// Messages that wait for the broker. Only the latest of a retained topic is kept, so nothing piles up.
/// </summary>
internal sealed class Outbox
{
    private const int MostEvents = 200;

    private readonly ConcurrentDictionary<string, byte[]> retained = [];
    private readonly ConcurrentDictionary<string, bool> unsent = [];
    private readonly ConcurrentQueue<(string Topic, byte[] Payload)> events = [];

    public WakeSignal Filled { get; } = new();

    /// <param name="topic">Below the site's prefix.</param>
    public void Retain(string topic, byte[] payload)
    {
        retained[topic] = payload;
        unsent[topic] = true;
        Filled.Wake();
    }

    public void RetainIfChanged(string topic, byte[] payload)
    {
        if (!retained.TryGetValue(topic, out var before) || !before.AsSpan().SequenceEqual(payload))
        {
            Retain(topic, payload);
        }
    }

    public void Send(string topic, byte[] payload)
    {
        if (events.Count < MostEvents)
        {
            events.Enqueue((topic, payload));
            Filled.Wake();
        }
    }

    /// <summary>A broker that comes back may have forgotten everything.</summary>
    public void ResendRetained()
    {
        foreach (var topic in retained.Keys)
        {
            unsent[topic] = true;
        }
    }

    public IEnumerable<(string Topic, byte[] Payload, bool Retained)> Take()
    {
        for (var left = events.Count; left > 0 && events.TryDequeue(out var message); left--)
        {
            yield return (message.Topic, message.Payload, false);
        }

        foreach (var topic in unsent.Keys.Where(topic => unsent.TryRemove(topic, out _)))
        {
            yield return (topic, retained[topic], true);
        }
    }
}
