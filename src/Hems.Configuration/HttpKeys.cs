using Hems.Drivers.Http;
using Hems.Files;
using Hems.Model;

namespace Hems.Configuration;

/// <summary>The address of a device's web server, and the keys beside it that say how to sign in.</summary>
internal static class HttpKeys
{
    private const int MostAddressCharacters = 2048;
    private const int MostSecretCharacters = 4096;
    private const int MostHeaderCharacters = 64;

    private static readonly string[] AccessKeys =
    [
        "username",
        "password",
        "password_file",
        "token",
        "token_file",
        "token_header",
        "fingerprint",
    ];

    /// <param name="folder">The site file's, from which relative paths count.</param>
    /// <returns>Null without <c>http</c>.</returns>
    public static (Uri Address, HttpAccess Access)? Read(Section section, string folder)
    {
        var address = Address(section);
        var access = new HttpAccess
        {
            Username = OneLine(section, "username", section.Text("username")),
            Password = OneLine(section, "password", section.Secret("password", folder)),
            Token = OneLine(section, "token", section.Secret("token", folder)?.Trim()),
            TokenHeader = TokenHeader(section),
            Fingerprint = Fingerprint(section),
        };
        if (address is null)
        {
            var stray = Array.Find(AccessKeys, section.Has);
            section.Check(stray is null, stray ?? "http", $"{stray} is only for http. Add the address, or remove it.");
            return null;
        }

        section.Check(
            access.Username is null || access.Password is not null,
            "username",
            "username has no password. Add password or password_file."
        );
        section.Check(
            access.TokenHeader is null || access.Token is not null,
            "token_header",
            "token_header has no token. Add token or token_file."
        );
        section.Check(
            access.Fingerprint is null || address.Scheme == Uri.UriSchemeHttps,
            "fingerprint",
            "fingerprint is only for an address that starts with https://. Change http, or remove fingerprint."
        );
        return (address, access);
    }

    /// <summary>No message shows the text, since it may hold a password.</summary>
    private static Uri? Address(Section section)
    {
        if (section.Text("http") is not { } text)
        {
            return null;
        }

        if (text.Length > MostAddressCharacters)
        {
            throw new InputException(
                section.WhereIs("http"),
                $"http has over {MostAddressCharacters} characters. Shorten it."
            );
        }

        if (Uri.TryCreate(text, UriKind.Absolute, out var address) && address.UserInfo != "")
        {
            throw new InputException(
                section.WhereIs("http"),
                "http holds a name or password before an @. Move them to the keys username and password."
            );
        }

        return LiveKeys.Address(section, "http", "http://192.168.1.20", Uri.UriSchemeHttp, Uri.UriSchemeHttps);
    }

    private static string? OneLine(Section section, string key, string? text)
    {
        section.Check(
            text is null || (text.Length is > 0 and <= MostSecretCharacters && !text.Any(char.IsControl)),
            section.Has(key) ? key : $"{key}_file",
            $"{key} must be one line of 1 to {MostSecretCharacters} characters."
        );
        return text;
    }

    /// <summary>The message leaves the text out, since the token may have been put there too.</summary>
    private static string? TokenHeader(Section section)
    {
        var name = section.Text("token_header");
        section.Check(
            name is null
                || (
                    name.Length is > 0 and <= MostHeaderCharacters
                    && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
                ),
            "token_header",
            $"token_header must be only a header's name, of up to {MostHeaderCharacters} characters, as in Auth-Token."
        );
        return name;
    }

    private static string? Fingerprint(Section section)
    {
        var digits = section.Text("fingerprint")?.Trim().Replace(":", "", StringComparison.Ordinal);
        return digits is null || (digits.Length == 64 && digits.All(char.IsAsciiHexDigit))
            ? digits
            : throw section.Wrong("fingerprint", "the certificate's SHA-256: 64 hexadecimal digits, colons allowed");
    }
}
