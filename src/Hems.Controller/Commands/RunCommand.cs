using System.CommandLine;
using System.Net;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Controller.Setup;
using Hems.Web;
using Microsoft.Extensions.Logging;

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
        var setsUp = command.Flag("--setup", "While there is no site file, serve the set-up page, as hems setup does.");
        var listen = SetupCommand.Listen(command);
        command.SetAction(
            async (parsed, _) =>
            {
                var source = options.Source(parsed, parsed.GetValue(stateFolder));
                var address = listen(parsed);
                var isEmpty =
                    (setsUp(parsed) || source.Supervisor is not null)
                    && !Path.Exists(source.Path)
                    && source.LastGood() is null;
                await RunAsync(terminal, source, isEmpty ? address : null);
            }
        );
        return command;
    }

    /// <param name="setupAddress">Where the set-up page is served first. Null starts the service at once.</param>
    public static async Task RunAsync(Terminal terminal, SiteSource source, IPEndPoint? setupAddress)
    {
        void Review(SiteFile file)
        {
            terminal.Warn(SiteReview.Warnings(file));
            terminal.Warn(source.Supervisor?.Trouble is { } trouble ? [trouble] : []);
            terminal.Warn(
                source.StateFolder is null ? ["Without --state-dir, a restart forgets wishes and signals."] : []
            );
        }

        using var logging = LoggerFactory.Create(builder => ServiceHost.AddLogging(builder, LogLevel.Information));
        var log = logging.CreateLogger("hems");
        var control = new ServiceControl();

        // An add-on has no shell, so its log is the only way back in for an installer who has lost the token.
        var token =
            setupAddress is null && source.Supervisor is null
                ? null
                : new SetupToken { NeedsIngress = setupAddress is null };
        var setup = setupAddress is null ? null : SetupCommand.Phase(terminal, source, setupAddress, token!);
        if (token is { NeedsIngress: true })
        {
            await terminal.Out.WriteLineAsync(
                $"In Home Assistant, this token opens the installer's page until the next change: {token.Text}"
            );
        }

        var routes = new SetupRoutes(source, control, log)
        {
            Token = token,
            Listen = setupAddress,
            RunsService = setup?.LeadsToService ?? true,
        };
        await new ServiceRun(source, control, Review, log) { Setup = setup, Equip = routes.AddTo }.RunAsync();
    }
}
