using System.Text.Json;
using System.Text.Json.Serialization;
using Hems.Storage;

namespace Hems.Grid.Eebus;

/// <param name="PairedAs">The control box or a device's name. Null for a peer that has only been seen.</param>
/// <param name="Label">What it calls itself, which anyone on the network can make up.</param>
internal sealed record PeerStatus(string Ski, string? PairedAs, bool Connected, string? Address, string? Label)
{
    /// <summary>Why a paired peer is not connected.</summary>
    public string? Trouble { get; init; }
}

/// <summary>
/// Our SKI and the peers that the service knows, as it notes them for the installer. It holds no secret.
/// </summary>
internal sealed record PairingStatus(string Ski, IReadOnlyList<PeerStatus> Peers)
{
    /// <returns>Null if the service has noted nothing there.</returns>
    public static PairingStatus? Read(string? stateFolder)
    {
        try
        {
            var bytes = stateFolder is null ? null : File.ReadAllBytes(Path.Combine(stateFolder, EebusFiles.Peers));
            var status = bytes is null ? null : JsonSerializer.Deserialize(bytes, EebusJson.Default.PairingStatus);
            return status?.Peers?.All(peer => peer?.Ski is not null) == true ? status : null;
        }
        catch (Exception error) when (error is JsonException || DurableFile.IsDiskTrouble(error))
        {
            return null;
        }
    }

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, EebusJson.Default.PairingStatus);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(PairingStatus))]
[JsonSerializable(typeof(FailsafeValues))]
[JsonSerializable(typeof(RaisedFailsafe))]
internal sealed partial class EebusJson : JsonSerializerContext;
