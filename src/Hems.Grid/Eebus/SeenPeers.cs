using Hems.Runtime.State;
using Hems.Storage;
using NodaTime;

namespace Hems.Grid.Eebus;

/// <summary>
/// The peers that have announced themselves or have dialled, and the file that shows them to the installer.
/// </summary>
internal sealed class SeenPeers(IReadOnlyList<PairedPeer> paired, string? stateFolder, ServiceClock clock)
{
    public const int MostStrangers = 32;

    private const int LongestLabel = 64;

    /// <summary>Anyone on the network can change the list, and must not wear out the memory card by that.</summary>
    private static readonly Duration WritePause = Duration.FromSeconds(5);
    private static readonly Duration LongestWritePause = Duration.FromMinutes(5);

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, (string Address, string? Label, Uri? Server)> seen = [];
    private List<PeerStatus>? written;
    private Duration writtenAt;
    private int writes;

    /// <param name="server">Where it says that it can be dialled.</param>
    public void Add(string ski, string address, string? label = null, Uri? server = null)
    {
        label = label is null ? null : string.Concat(label.Where(IsPrintable).Take(LongestLabel)).Trim();
        lock (gate)
        {
            var before = seen.GetValueOrDefault(ski);
            seen[ski] = (address, label ?? before.Label, server ?? before.Server);
            var strangers = Strangers().ToList();
            _ = strangers.Count > MostStrangers && seen.Remove(strangers[0]);
        }

        static bool IsPrintable(char each) => char.IsLetterOrDigit(each) || each is >= ' ' and <= '~';
    }

    public Uri? ServerOf(string ski)
    {
        lock (gate)
        {
            return seen.GetValueOrDefault(ski).Server;
        }
    }

    /// <summary>Writes the file if it has changed. The pause after that grows for as long as it keeps changing.</summary>
    public void Note(string ownSki, bool isLast = false)
    {
        var pause = Duration.Min(WritePause * writes, LongestWritePause);
        if (stateFolder is null || (clock.Steady - writtenAt < pause && !isLast))
        {
            return;
        }

        var peers = List();
        if (written?.SequenceEqual(peers) == true)
        {
            writes = Math.Min(writes, 1);
            return;
        }

        try
        {
            writtenAt = clock.Steady;
            writes++;
            DurableFile.Write(Path.Combine(stateFolder, EebusFiles.Peers), new PairingStatus(ownSki, peers).ToJson());
            written = peers;
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            // The store reports a failing disk.
        }
    }

    private IEnumerable<string> Strangers() => seen.Keys.Except(paired.Select(peer => peer.Ski));

    private List<PeerStatus> List()
    {
        PeerStatus Status(string ski, PairedPeer? peer)
        {
            var (address, label, _) = seen.GetValueOrDefault(ski);
            var isConnected = peer?.Session is not null;
            return new(ski, peer?.Name, isConnected, address, label) { Trouble = isConnected ? null : peer?.Trouble };
        }

        lock (gate)
        {
            return [.. paired.Select(peer => Status(peer.Ski, peer)), .. Strangers().Select(ski => Status(ski, null))];
        }
    }
}
