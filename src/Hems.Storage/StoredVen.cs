namespace Hems.Storage;

/// <summary>A file format: what the OpenADR client keeps.</summary>
/// <param name="Seed">Keeps random starts where they are across restarts.</param>
/// <param name="Reported">The keys of reports that are out, each with the time from which it is remembered.</param>
internal sealed record StoredVen(int Seed, Dictionary<string, long> Reported)
{
    /// <summary>The server, client and programme that the events are from.</summary>
    public string? Source { get; set; }

    public StoredEvent[] Events { get; set; } = [];
}

/// <summary>A file format: an event as the server sent it.</summary>
internal sealed record StoredEvent(string Id, long FirstSeen, string Json);
