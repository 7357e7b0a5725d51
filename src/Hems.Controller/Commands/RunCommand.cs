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
        command.Text("--state-dir", "folder", "The state directory. This release stores nothing there.");
        command.SetAction(
            async (parsed, _) =>
            {
                var file = options.Load(parsed);
                if (SiteReview.Obstacle(file) is { } obstacle)
                {
                    throw obstacle;
                }

                terminal.Warn(SiteReview.Warnings(file));
                using var host = ServiceHost.Build(file, ServiceClock.Real, LogLevel.Information);
                return await ServiceHost.RunAsync(host);
            }
        );
        return command;
    }
}
