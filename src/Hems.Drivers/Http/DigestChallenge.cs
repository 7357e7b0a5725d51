using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Hems.Drivers.Http;

/// <summary>
/// A server's Digest challenge, and the answers to it by RFC 7616. One challenge serves request after request, since
/// a small device keeps only a few nonces.
/// </summary>
internal sealed partial class DigestChallenge
{
    private readonly Dictionary<string, string> fields = new(StringComparer.OrdinalIgnoreCase);
    private int uses;

    private DigestChallenge(string parameters)
    {
        foreach (Match field in Field().Matches(parameters))
        {
            fields[field.Groups["name"].Value] = Escape().Replace(field.Groups["value"].Value, "$1");
        }
    }

    public bool UsesSha256 => Algorithm.StartsWith("SHA-256", StringComparison.Ordinal);

    private string Algorithm => fields.GetValueOrDefault("algorithm", "MD5").ToUpperInvariant();

    /// <param name="parameters">What follows the word Digest in the header.</param>
    /// <returns>Null for a kind of challenge that cannot be answered.</returns>
    public static DigestChallenge? Parse(string parameters)
    {
        var challenge = new DigestChallenge(parameters);
        var protections = challenge.fields.GetValueOrDefault("qop", "auth").Split(',', StringSplitOptions.TrimEntries);
        var isUnderstood =
            challenge.fields.ContainsKey("nonce")
            && challenge.Algorithm is "MD5" or "MD5-SESS" or "SHA-256" or "SHA-256-SESS"
            && protections.Contains("auth", StringComparer.OrdinalIgnoreCase);
        return isUnderstood ? challenge : null;
    }

    /// <returns>The value of the Authorization header for one request.</returns>
    public string Answer(string username, string password, HttpMethod method, string pathAndQuery)
    {
        var realm = fields.GetValueOrDefault("realm", "");
        var nonce = fields["nonce"];
        var count = $"{Interlocked.Increment(ref uses):x8}";
        var ownNonce = RandomNumberGenerator.GetHexString(16, lowercase: true);
        var secret = Hash($"{username}:{realm}:{password}");
        if (Algorithm.EndsWith("-SESS", StringComparison.Ordinal))
        {
            secret = Hash($"{secret}:{nonce}:{ownNonce}");
        }

        List<string> parts =
        [
            Quoted("username", username),
            Quoted("realm", realm),
            Quoted("nonce", nonce),
            Quoted("uri", pathAndQuery),
        ];
        var session = nonce;
        if (fields.ContainsKey("qop"))
        {
            session = $"{nonce}:{count}:{ownNonce}:auth";
            parts.AddRange(Quoted("cnonce", ownNonce), $"nc={count}", "qop=auth");
        }

        parts.Add(Quoted("response", Hash($"{secret}:{session}:{Hash($"{method.Method}:{pathAndQuery}")}")));
        if (fields.TryGetValue("opaque", out var opaque))
        {
            parts.Add(Quoted("opaque", opaque));
        }

        if (fields.TryGetValue("algorithm", out var algorithm))
        {
            parts.Add($"algorithm={algorithm}");
        }

        return $"Digest {string.Join(", ", parts)}";
    }

    private static string Quoted(string name, string value) => $"{name}=\"{NeedsEscape().Replace(value, @"\$0")}\"";

    private string Hash(string text)
    {
        var algorithm = UsesSha256 ? HashAlgorithmName.SHA256 : HashAlgorithmName.MD5;
        return Convert.ToHexStringLower(CryptographicOperations.HashData(algorithm, Encoding.UTF8.GetBytes(text)));
    }

    [GeneratedRegex("""\G[\s,]*(?<name>[\w-]+)\s*=\s*("(?<value>([^"\\]|\\.)*)"|(?<value>[^\s,"]*))""")]
    private static partial Regex Field();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();

    [GeneratedRegex("""["\\]""")]
    private static partial Regex NeedsEscape();
}
