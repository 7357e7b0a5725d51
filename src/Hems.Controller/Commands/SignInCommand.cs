using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Files;
using Hems.Model;
using Hems.Runtime.State;
using Hems.Web;
using Microsoft.AspNetCore.Http;
using QRCoder;

namespace Hems.Controller.Commands;

internal static class SignInCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("sign-in", "Print a QR code that signs a phone in to the page.");
        var options = new SiteOptions(command);
        var url = command.Text(
            "--url",
            "address",
            "Where the phone reaches the page. The default is this machine's address."
        );
        var zone = command.Text("--zone", "name", "Sign in to this flat's account, which reaches only that flat.");
        var installer = command.Flag("--installer", "Sign in to the installer's page, or to a set-up that is waiting.");
        var state = command.Text(
            "--state-dir",
            "folder",
            $"Where a waiting set-up has left its link. The default is {InstalledState.Folder}."
        );
        command.SetAction(parsed =>
        {
            var waiting = Path.Combine(parsed.GetValue(state) ?? InstalledState.Folder, SetupCommand.LinkFile);
            if (installer(parsed) && !File.Exists(options.Source(parsed, null).Path) && File.Exists(waiting))
            {
                Show(
                    terminal,
                    TextFile.Read(waiting, limitMegabytes: 1).Trim(),
                    "Whoever has the link can set this site up."
                );
                return;
            }

            var file = options.Load(parsed);
            var flat = parsed.GetValue(zone) is { } name
                ? file.Live.Accounts.FirstOrDefault(account => account.Zone == name)
                    ?? throw Options.Wrong("--zone", name, "a zone that is listed under accounts")
                : null;
            var forInstaller = installer(parsed) && flat is null;
            var web = file.Live.Web;
            if (web is null || (forInstaller ? web.InstallerToken : flat?.Token ?? web.ResidentToken) is not { } token)
            {
                throw new InputException(
                    file.Path,
                    "there is no token to sign in with. Add web: {listen: \"0.0.0.0:8080\", "
                        + $"{(forInstaller ? "installer" : "resident")}_token: …}}."
                );
            }

            var page =
                parsed.GetValue(url) is not { } text ? PageOf(web)
                : Uri.TryCreate(text, UriKind.Absolute, out var given)
                && given.Scheme is "http" or "https"
                && text.Length < 256
                    ? given
                : throw Options.Wrong("--url", text, "an address such as http://hems.local:8080");
            terminal.Warn(
                page.IsLoopback ? ["A phone cannot reach this address. Set web.listen to 0.0.0.0:8080."] : []
            );
            terminal.Warn(
                IsServed(page, web)
                    ? []
                    : [$"Hems refuses the name {page.Host}, unless a proxy replaces it. Add it to web.hosts."]
            );
            Show(
                terminal,
                forInstaller ? InstallerLink(page, token) : WebSettings.SignInLink(page, token),
                forInstaller ? "Whoever has the link can change the whole site."
                    : flat is not null ? $"Whoever has the link can see and change the heating of {flat.Zone}."
                    : file.Site.Zones.Count > 1 ? "Whoever has the link can see and change the heating of every zone."
                    : "Whoever has the link can change the heating."
            );
        });
        return command;
    }

    public static Uri PageOf(WebSettings web) => new($"{web.Scheme}://{Reachable(web.Listen)}/");

    /// <summary>The token is in the fragment, which a browser sends to nobody.</summary>
    public static string InstallerLink(Uri page, string token) =>
        WebSettings.SignInLink(new Uri(page, "installer/"), token);

    private static bool IsServed(Uri page, WebSettings web) =>
        new Gate(web, [], ServiceClock.Real).Host(new DefaultHttpContext { Request = { Host = new(page.Host) } }.Request)
            is null;

    private static void Show(Terminal terminal, string link, string reach)
    {
        using var code = QRCodeGenerator.GenerateQrCode(link, QRCodeGenerator.ECCLevel.L);
        using var drawing = new AsciiQRCode(code);

        // On a terminal the colours are set, since a code in inverted ones does not scan on every phone.
        var (white, usual) =
            terminal.Out == Console.Out && !Console.IsOutputRedirected ? ("\e[97;40m", "\e[0m") : ("", "");
        foreach (var line in drawing.GetGraphicSmall().Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            terminal.Out.WriteLine($"{white}{line}{usual}");
        }

        terminal.Out.WriteLine($"Scan this, or open {link}");
        terminal.Out.WriteLine(reach);
    }

    /// <summary>For a server on all addresses, that of the interface with a gateway.</summary>
    private static IPEndPoint Reachable(IPEndPoint listen) =>
        !listen.Address.Equals(IPAddress.Any) && !listen.Address.Equals(IPAddress.IPv6Any)
            ? listen
            : new(
                NetworkInterface
                    .GetAllNetworkInterfaces()
                    .Select(each => each.GetIPProperties())
                    .OrderByDescending(each => each.GatewayAddresses.Count)
                    .SelectMany(each => each.UnicastAddresses.Select(unicast => unicast.Address))
                    .FirstOrDefault(
                        address =>
                            address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address),
                        IPAddress.Loopback
                    ),
                listen.Port
            );
}
