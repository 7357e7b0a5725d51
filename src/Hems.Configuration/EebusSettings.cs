using System.Net;
using Hems.Files;

namespace Hems.Configuration;

/// <summary>The site's EEBUS node, and the control box that it is paired with.</summary>
internal sealed record EebusSettings(IPEndPoint Listen)
{
    private const int UsualPort = 4712;
    private const double HighestKw = 10_000;

    public string? ControlBoxSki { get; init; }

    /// <summary>Holds until the control box has written its own. Null is the § 14a minimum.</summary>
    public double? FailsafeImportKw { get; init; }

    /// <summary>Holds until the control box has written its own. Null is no limit.</summary>
    public double? FailsafeExportKw { get; init; }

    public bool UsesMdns { get; init; }

    /// <summary>By SKI, for peers that mDNS does not reach.</summary>
    public IReadOnlyDictionary<string, Uri> Addresses { get; init; } = new Dictionary<string, Uri>();

    public static EebusSettings Read(Section eebus)
    {
        var text = (eebus.Text("listen") ?? "0.0.0.0").Replace("localhost", "127.0.0.1", StringComparison.Ordinal);
        var listen = IPEndPoint.TryParse(text, out var at) && text.AsSpan().ContainsAny('.', ':')
            ? new IPEndPoint(at.Address, at.Port == 0 ? UsualPort : at.Port)
            : throw eebus.Wrong("listen", $"an address and port, such as 0.0.0.0:{UsualPort}");
        var read = new EebusSettings(listen)
        {
            ControlBoxSki = EebusKeys.Ski(eebus, "control_box_ski"),
            FailsafeImportKw = eebus.Number("failsafe_import_kw", 0, HighestKw),
            FailsafeExportKw = eebus.Number("failsafe_export_kw", 0, HighestKw),
            UsesMdns = (eebus.Flag("mdns") ?? true) && !IPAddress.IsLoopback(listen.Address),
        };
        var addresses = eebus.Children("addresses", Address);
        eebus.Check(
            addresses.DistinctBy(each => each.Ski).Count() == addresses.Count,
            "addresses",
            "one ski has two addresses. Keep one."
        );
        return read with { Addresses = addresses.ToDictionary() };
    }

    private static (string Ski, Uri Address) Address(Section peer)
    {
        var ski = EebusKeys.Ski(peer, "ski") ?? peer.Missing("ski", "", EebusKeys.ExampleSki);
        var text = peer.Text("address") ?? peer.Missing("address", "unknown:1", "\"192.168.1.9:4712\"");
        var isUsable =
            Uri.TryCreate($"wss://{text}", UriKind.Absolute, out var address)
            && address.UserInfo == ""
            && text.Contains($":{address.Port}", StringComparison.Ordinal);
        peer.Check(isUsable, "address", "address must be a host with its port, as in \"192.168.1.9:4712\".");
        return (ski, address!.AbsolutePath == "/" ? new Uri(address, "/ship/") : address);
    }
}
