using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Hems.Files;

namespace Hems.Configuration;

/// <summary>A class and not a record, so that nothing ever prints a password.</summary>
internal sealed class MqttSettings
{
    public const int UsualPort = 1883;
    public const int UsualTlsPort = 8883;

    private const string OwnName = "hems";

    /// <summary>It outlasts a reload, as the connections of unchanged devices do.</summary>
    private static readonly string OwnPassword = RandomNumberGenerator.GetHexString(32);

    /// <summary>Null starts the embedded broker.</summary>
    public string? Host { get; init; }

    public int Port { get; init; } = UsualPort;

    /// <summary>The service's own account. At the embedded broker it may do everything.</summary>
    public string? Username { get; init; }

    public string? Password { get; init; }

    public bool Tls { get; init; }

    /// <summary>Null trusts the system's authorities.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>The embedded broker's, or ours for an outside broker that asks for one.</summary>
    public X509Certificate2? Certificate { get; init; }

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    public string? ResidentPassword { get; init; }

    public string? OperatorPassword { get; init; }

    /// <summary>Null announces nothing to Home Assistant.</summary>
    public string? DiscoveryPrefix { get; init; } = "homeassistant";

    /// <summary>The same broker under another account.</summary>
    public MqttSettings As(string username, string password) =>
        new()
        {
            Host = Host,
            Port = Port,
            Username = username,
            Password = password,
            Tls = Tls,
            Authorities = Authorities,
            Certificate = Certificate,
            Listen = Listen,
        };

    /// <summary>For a site file without the key.</summary>
    public static MqttSettings Usual(bool hasFlats) =>
        hasFlats ? new() { Username = OwnName, Password = OwnPassword } : new();

    /// <param name="hasFlats">Their accounts close the embedded broker to all who have none.</param>
    public static MqttSettings Read(Section mqtt, string folder, bool hasFlats)
    {
        var (host, username, password) = (mqtt.Text("host"), mqtt.Text("username"), mqtt.Secret("password", folder));
        var (resident, grid) = (mqtt.Secret("resident_password", folder), mqtt.Secret("operator_password", folder));
        var (authorities, certificate) = (PemKeys.Certificates(mqtt, "ca_file", folder), PemKeys.Own(mqtt, folder));
        var tls = mqtt.Flag("tls") ?? (authorities is not null || certificate is not null);
        var accounts = resident is not null || grid is not null;
        var listen =
            mqtt.Text("listen") is not { } text ? (accounts ? IPAddress.Any : IPAddress.Loopback)
            : IPAddress.TryParse(text, out var address) ? address
            : throw mqtt.Wrong("listen", "an IP address, such as 0.0.0.0");
        var prefix = mqtt.Name("discovery_prefix") ?? "homeassistant";
        mqtt.Check(
            host is null || Uri.CheckHostName(host) != UriHostNameType.Unknown,
            "host",
            "host is not a host name or an IP address. Leave out any scheme and port."
        );
        mqtt.Check(password is null || username is not null, "password", "a password needs a username. Add one.");
        mqtt.Check(
            username is not ("resident" or "operator") || host is not null,
            "username",
            $"{username} is an account of the embedded broker. Take another name."
        );
        mqtt.Check(
            host is null || !(accounts || mqtt.Has("listen")),
            "host",
            "listen and the two accounts belong to the embedded broker. Remove them, or host."
        );
        mqtt.Check(resident is not "" && grid is not "", "resident_password", "a password is empty. Fill it in.");
        mqtt.Check(
            IPAddress.IsLoopback(listen)
                || (username is null ? accounts || hasFlats : password is { Length: > 0 }),
            "listen",
            "without accounts and their passwords, the embedded broker listens on loopback only. Add resident_password."
        );
        mqtt.Check(
            !tls || host is not null || certificate is not null,
            "tls",
            "for TLS, the embedded broker needs cert_file and key_file. Add them."
        );
        var own = (accounts || (hasFlats && host is null)) && username is null;
        return new MqttSettings
        {
            Host = host,
            Port = mqtt.Whole("port", 1, 65535) ?? (tls ? UsualTlsPort : UsualPort),
            Username = own ? OwnName : username,
            Password = own ? OwnPassword : password,
            Tls = tls,
            Authorities = authorities,
            Certificate = certificate,
            Listen = listen,
            ResidentPassword = resident,
            OperatorPassword = grid,
            DiscoveryPrefix = mqtt.Flag("home_assistant") == false ? null : prefix,
        };
    }
}
