using Hems.Drivers.HomeAssistant;
using Hems.Files;

namespace Hems.Configuration;

/// <summary>The section <c>home_assistant</c>.</summary>
internal static class HomeAssistantKeys
{
    private const string Example = "http://homeassistant.local:8123";
    private const int LongestToken = 2000;

    public static HomeAssistantLink Read(Section section, string folder)
    {
        var url = LiveKeys.Address(section, "url", Example, "http", "https")
            ?? section.Missing("url", new Uri(Example), Example);
        var token = section.Secret("token", folder)?.Trim() ?? section.Missing("token_file", "-", "ha.secret");
        section.Check(
            token.Length is > 0 and <= LongestToken && !token.AsSpan().ContainsAnyExceptInRange('!', '~'),
            section.Has("token") ? "token" : "token_file",
            $"the token must be one word of up to {LongestToken} ASCII characters. Copy it again."
        );
        return new HomeAssistantLink(new Uri(url.GetLeftPart(UriPartial.Path)), token);
    }
}
