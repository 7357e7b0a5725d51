using System.CommandLine;
using System.Text;
using Hems.Controller.Prompts;
using Hems.Grid.Eebus;
using Hems.Grid.Eebus.Ship;
using Hems.Model;
using Hems.Storage;

namespace Hems.Controller.Commands;

internal static class EebusCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("eebus", "Show our EEBUS SKI, and the peers that the service has seen.");
        var state = command.Text(
            "--state-dir",
            "folder",
            $"The service's. The default is {InstalledState.Folder}, if it has run."
        );
        var json = command.Flag("--json", "Write JSON.");
        command.SetAction(parsed =>
        {
            var folder = parsed.GetValue(state) ?? InstalledState.IfUsed;
            if (!Directory.Exists(folder))
            {
                throw new InputException(
                    "--state-dir",
                    (folder is null ? "" : $"{folder} does not exist. ")
                        + "Name the service's state directory, which holds the key."
                );
            }

            using var identity = Identity.In(folder);
            var peers = PairingStatus.Read(folder)?.Peers ?? [];
            var status = new PairingStatus(identity.Ski, StateClaim.IsHeld(folder) ? peers : [.. peers.Select(Stopped)]);
            terminal.Out.WriteLine(json(parsed) ? Encoding.UTF8.GetString(status.ToJson()) : Text(status));
        });
        return command;
    }

    /// <summary>The service's last note may be from before a crash.</summary>
    private static PeerStatus Stopped(PeerStatus peer) =>
        peer.PairedAs is null ? peer : peer with { Connected = false, Trouble = "the service is not running" };

    private static string Text(PairingStatus status)
    {
        List<string> lines = [$"Our SKI     {status.Ski}", .. status.Peers.Select(Line)];
        if (status.Peers.Count == 0)
        {
            lines.Add("No peer has been seen. The service looks for them while its site file has an eebus section.");
        }

        if (status.Peers.Any(peer => peer.PairedAs is null))
        {
            lines.Add(
                "To pair one, compare its SKI with its label. Then name it as eebus.control_box_ski or a device's ski."
            );
        }

        return string.Join(Environment.NewLine, lines);
    }

    private static string Line(PeerStatus peer)
    {
        string?[] parts =
        [
            peer.PairedAs is null ? null : $"{peer.PairedAs}: {(peer.Connected ? "connected" : peer.Trouble)}",
            peer.Label,
            peer.Address,
        ];
        var known = string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)));
        return $"{(peer.PairedAs is null ? "Not paired" : "Paired"),-11} {peer.Ski}  {known}";
    }
}
