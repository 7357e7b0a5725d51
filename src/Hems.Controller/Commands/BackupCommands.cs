using System.CommandLine;
using Hems.Controller.Prompts;
using Hems.Model;
using Hems.Runtime.State;

namespace Hems.Controller.Commands;

internal static class BackupCommands
{
    public static Command Backup(Terminal terminal)
    {
        var command = new Command(
            "backup",
            "Save the site file, its secrets and profiles, and the state directory in one file. The service may run."
        );
        var site = command.Text("--site", "file", "The site file.", required: true);
        var state = command.Text("--state-dir", "folder", "The service's state directory.");
        var target = command.Text("--out", "file.zip", "The default is hems-backup-TIME.zip, here.");
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(target) ?? $"hems-backup-{ServiceClock.Real.Now:uuuu-MM-dd-HHmmss}.zip";
            if (Path.Exists(path))
            {
                throw new InputException(path, "this file exists. Name another with --out.");
            }

            terminal.Warn(Storage.Backup.Write(path, parsed.GetRequiredValue(site), parsed.GetValue(state)));
            terminal.Warn(
                parsed.GetValue(state) is null
                    ? ["Without --state-dir, it holds no wishes, history or learnt model."]
                    : []
            );
            terminal.Out.WriteLine($"Wrote {path}. It holds passwords, so keep it safe.");
        });
        return command;
    }

    public static Command Restore(Terminal terminal)
    {
        var source = new Argument<string>("file") { Description = "A file of hems backup." };
        var command = new Command(
            "restore",
            "Put a backup in place. A running service takes it over at its next reload."
        )
        {
            source,
        };
        var site = command.Text(
            "--site",
            "file",
            "Where the site file goes. Its secrets and profiles go beside it.",
            required: true
        );
        var state = command.Text(
            "--state-dir",
            "folder",
            "Where the state goes. Without it, only the settings are restored."
        );
        var force = command.Flag("--force", "Replace what is there, and keep it beside the restored files.");
        command.SetAction(parsed =>
        {
            RefuseLaterStore(parsed.GetValue(state));
            var waits = Storage.Backup.Restore(
                parsed.GetRequiredValue(source),
                parsed.GetRequiredValue(site),
                parsed.GetValue(state),
                force(parsed)
            );
            terminal.Out.WriteLine(
                waits ? "Restored. The service is running, and takes it over with: systemctl reload hems" : "Restored."
            );
        });
        return command;
    }

    /// <summary>A restore carries the present over from the store that it replaces, which it must be able to read.</summary>
    private static void RefuseLaterStore(string? stateFolder)
    {
        if (stateFolder is null || !File.Exists(Path.Combine(stateFolder, Storage.Database.FileName)))
        {
            return;
        }

        try
        {
            Storage.Database.ForReading(stateFolder).Dispose();
        }
        catch (InputException later)
        {
            throw new InputException(
                later.Where,
                "a later release wrote this store, so nothing was restored. Stop the service, move the store aside "
                    + "with any hems.db-journal, and restore again. See docs/delivery.md."
            );
        }
    }
}
