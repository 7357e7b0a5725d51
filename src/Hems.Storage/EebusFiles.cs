namespace Hems.Storage;

/// <summary>What the EEBUS node keeps in the state directory.</summary>
internal static class EebusFiles
{
    /// <summary>Our private key and its certificate. Without it, every peer must be paired again.</summary>
    public const string Key = "eebus.key";

    public const string Failsafe = "eebus-failsafe.json";
    public const string Peers = "eebus-peers.json";

    public static IReadOnlyList<string> InBackups { get; } = [Key, Failsafe];

    public static string RaisedFailsafe(string ski) => $"eebus-device-{ski}.json";
}
