using System.Net;
using Hems.Files;

namespace Hems.Configuration;

/// <summary>A class and not a record, so that nothing ever prints a token.</summary>
internal sealed class WebSettings
{
    public const int StrongToken = 16;

    private const int UsualPort = 8080;

    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, UsualPort);

    public string? ResidentToken { get; init; }

    public string? OperatorToken { get; init; }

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

    public static WebSettings Read(Section web, string folder, bool hasFlats)
    {
        var read = new WebSettings
        {
            Listen = IPEndPoint.TryParse(
                (web.Text("listen") ?? "127.0.0.1").Replace("localhost", "127.0.0.1", StringComparison.Ordinal),
                out var listen
            )
                ? new IPEndPoint(listen.Address, listen.Port == 0 ? UsualPort : listen.Port)
                : throw web.Wrong("listen", "an address and port, such as 127.0.0.1:8080"),
            ResidentToken = Token(web, "resident_token", folder),
            OperatorToken = Token(web, "operator_token", folder),
            Hosts = web.Texts("hosts"),
        };
        web.Check(
            IPAddress.IsLoopback(read.Listen.Address)
                || hasFlats
                || (read.ResidentToken ?? read.OperatorToken) is not null,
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
}
