using System.Security.Cryptography;
using System.Text;
using Hems.Files;
using Hems.Model;

namespace Hems.Configuration;

/// <summary>
/// Where alarms are sent. A class and not a record, so that nothing ever prints its address, which is a secret.
/// </summary>
internal sealed class NotifyTarget
{
    private const int Most = 5;
    private const int LongestSecret = 2000;

    /// <summary>Of the webhook, or the root of the ntfy server.</summary>
    public required Uri Url { get; init; }

    /// <summary>Null for a webhook.</summary>
    public string? Topic { get; init; }

    public string? Token { get; init; }

    public bool IsGerman { get; init; }

    /// <summary>Tells it from the others in the store, without giving its address away.</summary>
    public string Fingerprint =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{Url} {Topic}")))[..16];

    public static IReadOnlyList<NotifyTarget> ReadAll(Section file, string folder)
    {
        var targets = file.Children("notify", target => Read(target, folder));
        file.Check(
            targets.Count <= Most,
            "notify",
            $"notify lists over {Most} targets. Several phones can share a topic."
        );
        file.Check(
            targets.DistinctBy(target => target.Fingerprint).Count() == targets.Count,
            "notify",
            "notify lists an address twice. Remove one."
        );
        return targets;
    }

    public string In(Words words) => IsGerman ? words.German : words.English;

    private static NotifyTarget Read(Section target, string folder)
    {
        const string Example = "https://ntfy.sh/a-long-random-name";
        var (ntfy, webhook) = (
            Address(target, "ntfy", folder, Example),
            Address(target, "webhook", folder, "https://example.org/hook")
        );
        var token = target.Secret("token", folder)?.Trim();
        target.Check(ntfy is null != webhook is null, "ntfy", $"give either ntfy or webhook, as in ntfy: {Example}.");
        target.Check(
            token is null || (token.Length is > 0 and <= LongestSecret && token.All(c => c is > ' ' and <= '~')),
            "token",
            "token must be one word of ASCII characters, without \"Bearer\"."
        );

        // A slash at its end does no harm.
        var path = ntfy?.GetLeftPart(UriPartial.Path).TrimEnd('/');
        var topic = ntfy?.AbsolutePath.TrimEnd('/').Split('/')[^1];
        target.Check(
            topic is null
                || (topic.Length is > 0 and <= 64 && topic.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')),
            "ntfy",
            $"ntfy must end in a topic of up to 64 letters, digits, - and _, as in {Example}."
        );
        return new NotifyTarget
        {
            Url = topic is null ? webhook ?? new Uri(Example) : new Uri(path![..^topic.Length] + ntfy!.Query),
            Topic = topic,
            Token = token,
            IsGerman = target.Word("language", "en", "de") == "de",
        };
    }

    private static Uri? Address(Section target, string key, string folder, string example)
    {
        if (target.Secret(key, folder)?.Trim() is not { } text)
        {
            return null;
        }

        return
            text.Length <= LongestSecret
            && !text.Any(char.IsControl)
            && Uri.TryCreate(text, UriKind.Absolute, out var url)
            && url is { Scheme: "http" or "https", Host: not "", UserInfo: "" }
            ? url
            : throw new InputException(
                target.WhereIs(target.Has(key) ? key : $"{key}_file"),
                $"{key} is not an address that can be used. Write it as in {example}, and give a sign-in as token."
            );
    }
}
