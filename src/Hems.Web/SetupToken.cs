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

    /// <summary>The saved file's own token, for a page that was started before there was one.</summary>
    public string? Successor => successor;

    public void Spend(string? installerToken)
    {
        successor = installerToken;
        text = null;
    }

    public bool Admits(string? offered, bool isIngress) => Secret.Matches(text, offered) && (isIngress || !NeedsIngress);
}
