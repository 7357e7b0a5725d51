using System.Security.Cryptography;
using System.Text;

namespace Hems.Files;

internal static class Secret
{
    /// <summary>By their hashes, so that the time tells nothing, not even the length.</summary>
    public static bool Matches(string? secret, string? offered) =>
        secret is not null
        && CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(secret)),
            SHA256.HashData(Encoding.UTF8.GetBytes(offered ?? ""))
        );
}
