using System.Security.Cryptography;
using Hems.Files;

namespace Hems.Web;

/// <summary>Lets an installer in who has no token of the site yet. It is spent when the site file is saved.</summary>
internal sealed class SetupToken
{
    private volatile string? text = RandomNumberGenerator.GetHexString(32, lowercase: true);
    private volatile string? successor;

    /// <summary>Null once it is spent.</summary>
    public string? Text => text;

    /// <summary>It holds only for those whom Home Assistant has signed in.</summary>
    public bool NeedsIngress { get; init; }

    /// <param name="installerToken">Takes its place until the service runs with the saved file.</param>
    public void Spend(string? installerToken)
    {
        successor = installerToken;
        text = null;
    }

    /// <summary>From now on, only the running site's own token counts.</summary>
    public void Settle() => successor = null;

    public bool Admits(string? offered, bool isIngress) =>
        Secret.Matches(successor, offered) || (Secret.Matches(text, offered) && (isIngress || !NeedsIngress));
}
