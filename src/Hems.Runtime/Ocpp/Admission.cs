using System.Net;
using System.Text;
using Hems.Files;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Ocpp;

/// <summary>Checks a charger's Basic sign-in, and limits how fast anyone can guess it.</summary>
/// <param name="password">Null admits all.</param>
internal sealed class Admission(string? password, ServiceClock clock)
{
    public const int MostFailuresPerMinute = 10;

    /// <summary>Further addresses are turned away until the minute ends.</summary>
    private const int MostAddresses = 256;

    private readonly Lock gate = new();
    private readonly RateLimit attempts = new(clock);
    private readonly Dictionary<IPAddress, int> failures = [];
    private Duration since = clock.Steady;

    public bool IsTooSoon(IPAddress address)
    {
        lock (gate)
        {
            if (clock.Steady - since >= Duration.FromMinutes(1))
            {
                since = clock.Steady;
                failures.Clear();
            }

            return failures.GetValueOrDefault(address) >= MostFailuresPerMinute
                || failures.Count >= MostAddresses
                || attempts.Excess() > 0;
        }
    }

    public void CountFailure(IPAddress address)
    {
        lock (gate)
        {
            failures[address] = failures.GetValueOrDefault(address) + 1;
        }
    }

    /// <summary>By OCPP 1.6, a key is entered in hex and sent as bytes. Most chargers send it as it was entered.</summary>
    public bool Admits(string id, string header)
    {
        const string Scheme = "Basic ";
        if (password is null)
        {
            return true;
        }

        var (bytes, user) = (new byte[header.Length], Encoding.UTF8.GetBytes($"{id}:"));
        if (
            !header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            || !Convert.TryFromBase64String(header[Scheme.Length..], bytes, out var length)
            || !bytes.AsSpan(0, length).StartsWith(user)
        )
        {
            return false;
        }

        var offered = bytes[user.Length..length];
        return Secret.Matches(password, Encoding.UTF8.GetString(offered))
            | Secret.Matches(password.ToUpperInvariant(), Convert.ToHexString(offered));
    }
}
