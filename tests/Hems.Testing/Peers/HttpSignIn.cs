using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Hems.Testing.Peers;

/// <summary>The server's side of a sign-in, for the handler of a <see cref="WebServer"/>.</summary>
/// <example><c>(request, response) => signIn.Admits(request, response) ? (200, "{}") : (401, "")</c></example>
public sealed class HttpSignIn
{
    private const string Realm = "stand-in";

    private readonly Func<HttpSignIn, HttpListenerRequest, bool> check;
    private readonly Func<HttpSignIn, string?> challenge;
    private readonly HashSet<string> usedCounts = [];
    private string nonce = NewNonce();

    private HttpSignIn(Func<HttpSignIn, HttpListenerRequest, bool> check, Func<HttpSignIn, string?> challenge)
    {
        this.check = check;
        this.challenge = challenge;
    }

    /// <summary>How many requests were turned away.</summary>
    public int Refusals { get; private set; }

    /// <param name="challenges">Tasmota answers 401 without a challenge.</param>
    public static HttpSignIn Basic(string username, string password, bool challenges = true)
    {
        var expected = $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{username}:{password}"))}";
        return new(
            (_, request) => request.Headers["Authorization"] == expected,
            _ => challenges ? $"Basic realm=\"{Realm}\"" : null
        );
    }

    /// <summary>By RFC 7616, with a challenge in the form of a Shelly's. A request cannot be replayed.</summary>
    /// <param name="algorithm">SHA-256 or MD5.</param>
    public static HttpSignIn Digest(string username, string password, string algorithm = "SHA-256") =>
        new(
            (self, request) => self.HasDigest(request, username, password, new(algorithm.Replace("-", ""))),
            self => $"Digest qop=\"auth\", realm=\"{Realm}\", nonce=\"{self.nonce}\", algorithm={algorithm}"
        );

    /// <param name="header">Carries the bare token. Null expects <c>Authorization: Bearer</c>.</param>
    public static HttpSignIn Token(string token, string? header = null) =>
        new(
            (_, request) => request.Headers[header ?? "Authorization"] == (header is null ? $"Bearer {token}" : token),
            _ => null
        );

    /// <summary>If not, it sets the challenge, and the handler should answer 401.</summary>
    public bool Admits(HttpListenerRequest request, HttpListenerResponse response)
    {
        lock (usedCounts)
        {
            if (check(this, request))
            {
                return true;
            }

            Refusals++;
            if (challenge(this) is { } text)
            {
                response.AddHeader("WWW-Authenticate", text);
            }

            return false;
        }
    }

    /// <summary>As after a restart of the device.</summary>
    public void ForgetNonce()
    {
        lock (usedCounts)
        {
            nonce = NewNonce();
        }
    }

    private static string NewNonce() => RandomNumberGenerator.GetHexString(8, lowercase: true);

    private bool HasDigest(HttpListenerRequest request, string username, string password, HashAlgorithmName algorithm)
    {
        var header = request.Headers["Authorization"] ?? "";
        string Sent(string name) =>
            Regex.Match(header, $"[ ,]{name}=(?:\"(?<v>[^\"]*)\"|(?<v>[^,]*))").Groups["v"].Value;
        string Hash(params string?[] parts) =>
            Convert.ToHexStringLower(
                CryptographicOperations.HashData(algorithm, Encoding.UTF8.GetBytes(string.Join(':', parts)))
            );

        var expected = Hash(
            Hash(username, Realm, password),
            nonce,
            Sent("nc"),
            Sent("cnonce"),
            "auth",
            Hash(request.HttpMethod, request.RawUrl)
        );
        return header.StartsWith("Digest ", StringComparison.Ordinal)
            && (Sent("username"), Sent("realm"), Sent("nonce")) == (username, Realm, nonce)
            && (Sent("uri"), Sent("qop"), Sent("response")) == (request.RawUrl, "auth", expected)
            && usedCounts.Add($"{nonce} {Sent("cnonce")} {Sent("nc")}");
    }
}
