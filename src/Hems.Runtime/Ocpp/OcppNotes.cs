using System.Text.Json;
using System.Text.Json.Serialization;
using Hems.Storage;
using NodaTime;

namespace Hems.Runtime.Ocpp;

/// <summary>What the OCPP server must remember across restarts.</summary>
internal sealed class OcppNotes
{
    public const string FileName = "ocpp.json";

    private static readonly Instant Epoch = Instant.FromUtc(2024, 1, 1, 0, 0);

    private readonly Lock gate = new();
    private readonly string? path;
    private readonly Dictionary<string, ConnectorNote> connectors;
    private int lastTransaction;

    /// <param name="folder">Null keeps the notes in memory.</param>
    /// <param name="saves">False while another process has the state directory.</param>
    public OcppNotes(string? folder, bool saves)
    {
        var file = folder is null ? null : Path.Combine(folder, FileName);
        path = saves ? file : null;
        var stored = Load(file);
        lastTransaction = stored?.LastTransaction ?? 0;
        connectors = stored?.Connectors ?? [];
    }

    /// <summary>Null for a connector that has never had a profile of ours.</summary>
    public ConnectorNote? Of(string connector)
    {
        lock (gate)
        {
            return connectors.GetValueOrDefault(connector);
        }
    }

    public void Note(string connector, ConnectorNote note)
    {
        lock (gate)
        {
            if (connectors.GetValueOrDefault(connector) != note)
            {
                connectors[connector] = note;
                Save();
            }
        }
    }

    /// <summary>
    /// It is above the last one and the seconds since 2024, so neither a lost file nor a wrong clock repeats one.
    /// </summary>
    public int NextTransaction(Instant now)
    {
        lock (gate)
        {
            var seconds = Math.Clamp((now - Epoch).TotalSeconds, 0, int.MaxValue - 1e8);
            lastTransaction = Math.Max(lastTransaction + 1, (int)seconds);
            Save();
            return lastTransaction;
        }
    }

    private static Stored? Load(string? file)
    {
        try
        {
            return File.Exists(file)
                ? JsonSerializer.Deserialize(File.ReadAllBytes(file), OcppJson.Default.Stored)
                : null;
        }
        catch (Exception error) when (error is JsonException || DurableFile.IsDiskTrouble(error))
        {
            return null;
        }
    }

    private void Save()
    {
        try
        {
            if (path is not null)
            {
                var stored = new Stored(lastTransaction, connectors);
                DurableFile.Write(path, JsonSerializer.SerializeToUtf8Bytes(stored, OcppJson.Default.Stored));
            }
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            // A failing disk stops no car, and the store reports it.
        }
    }

    /// <summary>A file format.</summary>
    internal sealed record Stored(int LastTransaction, Dictionary<string, ConnectorNote>? Connectors);
}

/// <param name="Phases">Those of its profiles, which a new run must keep while the car charges.</param>
/// <param name="HoldsLimit">It may hold a limit other than the safe one that does not expire.</param>
internal sealed record ConnectorNote(int Phases, bool HoldsLimit);

[JsonSerializable(typeof(OcppNotes.Stored))]
internal sealed partial class OcppJson : JsonSerializerContext;
