using System.CommandLine;
using Hems.Controller.Prompts;
using Hems.Model;
using Hems.Runtime.Notifications;
using Hems.Runtime.State;

namespace Hems.Controller.Commands;

internal static class NotifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("notify", "Send a test message to each phone or webhook that gets alarms.");
        var options = new SiteOptions(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var file = options.Load(parsed);
                if (file.Live.Notify.Count == 0)
                {
                    throw new InputException(
                        file.Path,
                        "there is no notify. Add one, as in notify: {ntfy_file: ntfy.secret}."
                    );
                }

                var results = await NoticeSender.TestAsync(
                    file.Site,
                    file.Live.Notify,
                    ServiceClock.Real.Now,
                    cancellation
                );
                foreach (var (name, trouble) in results)
                {
                    await terminal.Out.WriteLineAsync(
                        trouble is null ? $"{name}: sent" : $"{name}: not sent: {trouble}"
                    );
                }

                return results.All(each => each.Trouble is null) ? 0 : CommandLine.Failure;
            }
        );
        return command;
    }
}
