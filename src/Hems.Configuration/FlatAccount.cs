using Hems.Files;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>
/// The way in for one flat's residents: a token for the page, which is also the password of the zone's name at the
/// embedded broker. A class and not a record, so that nothing ever prints it.
/// </summary>
internal sealed class FlatAccount(string zone, string token)
{
    public string Zone => zone;

    public string Token => token;

    public static FlatAccount Read(Section account, Site site, string folder)
    {
        var name = account.Name("zone") ?? account.Missing("zone", "", "flat-1");
        var token = WebSettings.Token(account, "token", folder) ?? account.Missing("token_file", "", $"{name}.secret");
        account.Check(
            site.Zones.Any(zone => zone.Name == name),
            "zone",
            $"there is no zone {name}. {Typed.Hint(name, site.Zones.Select(each => each.Name), "Name one of zones.")}"
        );
        return new FlatAccount(name, token);
    }

    /// <summary>What only shows beside the site's other accounts. No message holds a secret.</summary>
    public static void Check(Section file, Site site, LiveSettings live)
    {
        var names = live.Accounts.Select(account => account.Zone).ToList();
        var twice = names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key;
        var taken = names.Find(name => name is "resident" or "operator" or "hems" || name == live.Mqtt.Username);
        string?[] secrets =
        [
            .. live.Accounts.Select(account => account.Token),
            live.Web?.ResidentToken,
            live.Web?.OperatorToken,
            live.Mqtt.ResidentPassword,
            live.Mqtt.OperatorPassword,
            live.Mqtt.Password,
        ];
        var shared = live.Accounts.FirstOrDefault(account => secrets.Count(secret => secret == account.Token) > 1);
        file.Check(
            names.Count == 0 || site.Zones.Count > 1,
            "accounts",
            "accounts are for a site with several zones. Use web.resident_token."
        );
        file.Check(twice is null, "accounts", $"{twice} has two accounts. Keep one, which its residents share.");
        file.Check(taken is null, "accounts", $"{taken} is the name of another account. Rename that zone.");
        file.Check(
            shared is null,
            "accounts",
            $"the token of {shared?.Zone} also opens another account. Make its own with: openssl rand -hex 16"
        );
    }
}
