using Hems.Configuration;
using Hems.Model;
using QRCoder;

namespace Hems.Controller.Setup;

/// <summary>What the installer hands over: each household's link, and the broker's password for sensors.</summary>
internal static class ResidentAccess
{
    /// <param name="host">The name under which the installer's browser has reached this machine.</param>
    public static AccessMessage Of(LiveSettings live, string host)
    {
        if (host.Length > 255 || Uri.CheckHostName(host) == UriHostNameType.Unknown)
        {
            throw new InputException("host", "give this machine's name or address, as in ?host=hems.local.");
        }

        var web = live.Web ?? new WebSettings();
        var page = new UriBuilder(web.Scheme, host, web.Listen.Port).Uri;
        var accounts = live
            .Accounts.Select(account => (Zone: (string?)account.Zone, Token: (string?)account.Token))
            .Prepend((null, web.ResidentToken));
        return new(
            [
                .. accounts
                    .Where(each => each.Token is not null)
                    .Select(each => Account(each.Zone, WebSettings.SignInLink(page, each.Token!))),
            ],
            live.Mqtt.Host is null ? live.Mqtt.Port : null,
            live.Mqtt.ResidentPassword,
            web.MetricsToken
        );
    }

    private static AccountMessage Account(string? zone, string link)
    {
        using var code = QRCodeGenerator.GenerateQrCode(link, QRCodeGenerator.ECCLevel.L);
        return new(
            zone,
            link,
            code.ModuleMatrix.ConvertAll(row => string.Concat(row.Cast<bool>().Select(isDark => isDark ? '1' : '0')))
        );
    }
}
