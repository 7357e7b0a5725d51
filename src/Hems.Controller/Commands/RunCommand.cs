using System.CommandLine;
using Hems.Controller.Service;
using Hems.Controller.Sites;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "run",
            "Control a home. SIGTERM or Ctrl+C puts every device in the safe state and stops."
        );
        var options = new SiteOptions(command);
        var stateFolder = command.Text(
            "--state-dir",
            "folder",
            "Where wishes, signals and forecasts outlast a restart."
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var file = options.Load(parsed);
                if (SiteReview.Obstacle(file) is { } obstacle)
                {
                    throw obstacle;
                }

                terminal.Warn(SiteReview.Warnings(file));
                var folder = parsed.GetValue(stateFolder);
                terminal.Warn(folder is null ? ["Without --state-dir, a restart forgets wishes and signals."] : []);
                using var host = ServiceHost.Build(file, folder, ServiceClock.Real, LogLevel.Information);
                await ServiceHost.RunAsync(host);
            }
        );
        return command;
    }
}
