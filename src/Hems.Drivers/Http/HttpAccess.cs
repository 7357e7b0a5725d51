namespace Hems.Drivers.Http;

/// <summary>How to sign in to a device over HTTP, and how to know that it is that device.</summary>
internal sealed record HttpAccess
{
    public string? Username { get; init; }

    public string? Password { get; init; }

    public string? Token { get; init; }

    /// <summary>The header that carries the bare token. Null sends it as <c>Authorization: Bearer</c>.</summary>
    public string? TokenHeader { get; init; }

    /// <summary>For a device that answers 401 without saying how to sign in.</summary>
    public bool SendsBasicAtOnce { get; init; }

    /// <summary>The SHA-256 of the device's own TLS certificate, in hexadecimal. No other one is then trusted.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>Shows no secret.</summary>
    public override string ToString() =>
        (Password, Token) switch
        {
            (null, null) => "no sign-in",
            (_, null) => "sign-in by password",
            (null, _) => "sign-in by token",
            _ => "sign-in by password and token",
        };
}
