using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;

namespace Hems.Controller.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "run",
            "Control a home. SIGTERM or Ctrl+C puts every device in the safe state and stops. SIGHUP reloads the site file."
        );
        var options = new SiteOptions(command);
        var stateFolder = command.Text(
            "--state-dir",
            "folder",
            "Where wishes, signals, forecasts and the last good site file outlast a restart."
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var folder = parsed.GetValue(stateFolder);
                void Review(SiteFile file)
                {
                    terminal.Warn(SiteReview.Warnings(file));
                    terminal.Warn(folder is null ? ["Without --state-dir, a restart forgets wishes and signals."] : []);
                }

                await new ServiceRun(options.Source(parsed, folder), folder, Review).RunAsync();
            }
        );
        return command;
    }
}
