namespace Hems.Storage;

/// <summary>A file format: what the OpenADR client keeps.</summary>
/// <param name="Seed">Keeps random starts where they are across restarts.</param>
/// <param name="Reported">The keys of reports that are out, with the time at which each was due.</param>
internal sealed record StoredVen(int Seed, Dictionary<string, long> Reported);
