using System.CommandLine;
using System.Net;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Files;
using Hems.Web;

namespace Hems.Controller.Commands;

internal static class SetupCommand
{
    /// <summary>In the state directory. It holds the link, which must not reach the journal.</summary>
    public const string LinkFile = "setup-link";

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "setup",
            "Serve the set-up page, behind a one-time token. For a new site, it goes on as the service once that is saved."
        );
        var options = new SiteOptions(command);
        var listen = Listen(command);
        var state = command.Text("--state-dir", "folder", "The service's, as for hems run.");
        command.SetAction(
            async (parsed, _) =>
            {
                var isNew = !Path.Exists(options.Source(parsed, null).Path);
                var folder = parsed.GetValue(state) ?? (isNew ? null : InstalledState.IfUsed);
                await RunCommand.RunAsync(terminal, options.Source(parsed, folder), listen(parsed));
            }
        );
        return command;
    }

    public static Func<ParseResult, IPEndPoint> Listen(Command command)
    {
        var usual = $"0.0.0.0:{WebSettings.UsualPort}";
        var option = command.Text("--listen", "address", $"Where the set-up page is served. The default is {usual}.");
        return parsed =>
            WebSettings.Address(parsed.GetValue(option) ?? usual)
            ?? throw Options.Wrong(option.Name, parsed.GetValue(option)!, $"an address and port, such as {usual}");
    }

    /// <summary>A site file that is there may be in use, and two services must not steer one home.</summary>
    public static SetupPhase Phase(Terminal terminal, SiteSource source, IPEndPoint address, SetupToken token)
    {
        var web = new WebSettings { Listen = address, Ingress = source.Supervisor?.Ingress };
        var link = SignInCommand.InstallerLink(SignInCommand.PageOf(web), token.Text!);
        void Announce()
        {
            if (ServiceHost.WritesToJournal && source.StateFolder is { } folder)
            {
                PrivateFile.Write(Path.Combine(folder, LinkFile), $"{link}\n");
                terminal.Out.WriteLine(
                    $"The set-up page is waiting. For its link: hems sign-in --installer --site {source.Path} --state-dir {folder}"
                );
            }
            else
            {
                terminal.Out.WriteLine($"Set this site up at {link}");
                terminal.Out.WriteLine("The token after token= holds until the site is saved.");
            }

            terminal.Out.Flush();
        }

        return new SetupPhase(web, LeadsToService: !Path.Exists(source.Path), Announce);
    }
}
