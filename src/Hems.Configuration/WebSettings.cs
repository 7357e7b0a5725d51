using System.Net;
using System.Security.Cryptography.X509Certificates;
using Hems.Files;

namespace Hems.Configuration;

/// <summary>A class and not a record, so that nothing ever prints a token.</summary>
internal sealed class WebSettings
{
    public const int StrongToken = 16;
    public const int UsualPort = 8080;

    /// <summary>The object identifier of serverAuth.</summary>
    public const string ServerUsage = "1.3.6.1.5.5.7.3.1";

    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, UsualPort);

    public string? ResidentToken { get; init; }

    public string? OperatorToken { get; init; }

    public string? InstallerToken { get; init; }

    /// <summary>It reads <c>/metrics</c>, and nothing else.</summary>
    public string? MetricsToken { get; init; }

    /// <summary>Null serves without TLS.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>All in the certificate's file, so that browsers also get the intermediate ones.</summary>
    public X509Certificate2Collection? Chain { get; init; }

    /// <summary>Set in an add-on of Home Assistant.</summary>
    public Ingress? Ingress { get; set; }

    public string Scheme => Certificate is null ? "http" : "https";

    /// <summary>Names under which the page may be asked for, beside the machine's own.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public static string? Token(Section section, string key, string folder)
    {
        var token = section.Secret(key, folder)?.Trim();
        section.Check(
            token is null || (token.Length is > 0 and <= 512 && token.All(c => c is > ' ' and <= '~')),
            key,
            $"{key} must be up to 512 ASCII characters without blanks. Make one with: openssl rand -hex 16"
        );
        return token;
    }

    public static string SignInLink(Uri page, string token) =>
        $"{page.GetLeftPart(UriPartial.Path)}#token={Uri.EscapeDataString(token)}";

    public static IPEndPoint? Address(string text) =>
        IPEndPoint.TryParse(text.Replace("localhost", "127.0.0.1", StringComparison.Ordinal), out var listen)
            ? new IPEndPoint(listen.Address, listen.Port == 0 ? UsualPort : listen.Port)
            : null;

    public static WebSettings Read(Section web, string folder, bool hasFlats)
    {
        var read = new WebSettings
        {
            Listen = Address(web.Text("listen") ?? "127.0.0.1")
                ?? throw web.Wrong("listen", "an address and port, such as 127.0.0.1:8080"),
            ResidentToken = Token(web, "resident_token", folder),
            OperatorToken = Token(web, "operator_token", folder),
            InstallerToken = Token(web, "installer_token", folder),
            MetricsToken = Token(web, "metrics_token", folder),
            Hosts = web.Texts("hosts"),
            Certificate = PemKeys.Own(web, folder),
            Chain = PemKeys.Certificates(web, "cert_file", folder),
        };
        web.Check(
            read.Certificate is not null || !web.Has("key_file"),
            "key_file",
            "a key needs its certificate. Add cert_file."
        );
        web.Check(
            read.Certificate is null || IsForServers(read.Certificate),
            "cert_file",
            "this certificate is not for servers. Take one whose extended key usage has serverAuth."
        );
        web.Check(
            read.InstallerToken is not { Length: < StrongToken },
            "installer_token",
            $"the installer's token needs at least {StrongToken} characters. Make one with: openssl rand -hex 16"
        );
        web.Check(
            read.InstallerToken is not { } own || (own != read.ResidentToken && own != read.OperatorToken),
            "installer_token",
            "the installer's token also opens another account. Make its own with: openssl rand -hex 16"
        );
        web.Check(
            read.MetricsToken is not { Length: < StrongToken },
            "metrics_token",
            $"the token for metrics needs at least {StrongToken} characters. Make one with: openssl rand -hex 16"
        );
        web.Check(
            read.MetricsToken is not { } reader
                || (reader != read.ResidentToken && reader != read.OperatorToken && reader != read.InstallerToken),
            "metrics_token",
            "the token for metrics also opens another account. Make its own with: openssl rand -hex 16"
        );
        web.Check(
            IPAddress.IsLoopback(read.Listen.Address)
                || hasFlats
                || (read.ResidentToken ?? read.OperatorToken ?? read.InstallerToken ?? read.MetricsToken) is not null,
            "listen",
            "off loopback, nobody can use the page without a token. Add resident_token."
        );
        web.Check(
            read.ResidentToken is null || read.ResidentToken != read.OperatorToken,
            "operator_token",
            "both tokens are the same. Give the operator another."
        );
        web.Check(
            read.Hosts.All(host => Uri.CheckHostName(host) != UriHostNameType.Unknown),
            "hosts",
            "hosts must list names without scheme and port, as in [hems.fritz.box]."
        );
        return read;
    }

    private static bool IsForServers(X509Certificate2 certificate) =>
        certificate
            .Extensions.OfType<X509EnhancedKeyUsageExtension>()
            .All(extension => extension.EnhancedKeyUsages[ServerUsage] is not null);
}

/// <summary>Where Home Assistant passes on the requests of users whom it has signed in.</summary>
/// <param name="Proxy">The only address that may connect there.</param>
internal sealed record Ingress(IPEndPoint Listen, IPAddress Proxy);
