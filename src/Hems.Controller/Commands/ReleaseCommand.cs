using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Model;
using Hems.Mqtt;
using Hems.Runtime.Devices;
using Hems.Runtime.Ocpp;
using Hems.Runtime.State;
using Hems.Storage;
using NamedDevices = System.Collections.Generic.List<(string Name, Hems.Runtime.Devices.SiteDevice Device)>;

namespace Hems.Controller.Commands;

internal static class ReleaseCommand
{
    /// <summary>A service that works writes again within two of its cycles.</summary>
    private static readonly TimeSpan SecondLook = TimeSpan.FromSeconds(5);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("release", "Put every device in the safe state, without the service.");
        var options = new SiteOptions(command);
        var stateFolder = command.Text(
            "--state-dir",
            "folder",
            $"The service's, with the owner's settings. The default is {InstalledState.Folder}, if it has run."
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var folder = parsed.GetValue(stateFolder) ?? InstalledState.IfUsed;
                if (folder is not null && !Directory.Exists(folder))
                {
                    terminal.Warn([
                        $"{folder} does not exist, so no setting of the owner's is known. Check --state-dir.",
                    ]);
                }

                var hasNotes = HasNotes(folder);
                using var claim = StateClaim.Take(folder);
                SiteFile file;
                try
                {
                    file = options.LoadOrLastGood(parsed, folder, terminal);
                }
                catch (InputException)
                {
                    // The notes alone are enough to undo the changes that they tell of.
                    var files = new DeviceFiles(folder, [], saves: !claim.IsHeldByAnother, knowsSite: false);
                    await RunAsync(
                        SiteDevices.Former(files, null, ServiceClock.Real),
                        null,
                        claim,
                        hasNotes,
                        terminal,
                        cancellation
                    );
                    throw;
                }

                var devices = file.Live.Open(file.Site, folder, saves: !claim.IsHeldByAnother);
                if (hasNotes && !claim.IsHeldByAnother && !file.Site.Control.ObserveOnly)
                {
                    LeaveThoseThatFallBack(devices, terminal);
                }

                foreach (var device in file.Live.Devices.Where(device => EebusKeys.SkiOf(device) is not null))
                {
                    terminal.Out.WriteLine(
                        $"{device.Name}: not asked, since any limit of ours expires within 3 minutes"
                    );
                }

                if (file.Site.Control.ObserveOnly)
                {
                    devices.RemoveAll(each =>
                        each.Device is { Parts: [{ Unreleased: [] }] } or { Inner: OcppCharger { HoldsLimit: false } }
                    );
                    terminal.Out.WriteLine(
                        devices.Count == 0
                            ? "The site is in observe mode, so nothing was written."
                            : "The site is in observe mode, so only what an earlier run has left is undone."
                    );
                }

                return await RunAsync(devices, file, claim, hasNotes, terminal, cancellation) ? 0 : CommandLine.Failure;
            }
        );
        return command;
    }

    /// <summary>Waiting for a charger to dial would hold up the service's restart after a crash.</summary>
    private static void LeaveThoseThatFallBack(NamedDevices devices, Terminal terminal)
    {
        foreach (var each in devices.FindAll(each => each.Device.Inner is OcppCharger { HoldsLimit: false }))
        {
            devices.Remove(each);
            terminal.Out.WriteLine($"{each.Name}: not asked, since any limit of ours expires within 3 minutes");
        }
    }

    /// <summary>A folder that the service has used tells of every change, even if it holds no note now.</summary>
    private static bool HasNotes(string? folder)
    {
        try
        {
            return Directory.Exists(folder)
                && (
                    File.Exists(Path.Combine(folder, Database.FileName))
                    || Directory.EnumerateFiles(folder, DeviceFile.Pattern).Any()
                );
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            return false;
        }
    }

    private static string Outcome(SiteDevice device, string? trouble, bool hasNotes)
    {
        var outcome = trouble is null ? null : $"not released: {trouble}";
        var unknown = device.Parts.SelectMany(part => part.KnownOnlyByNotes).Select(setting => setting.Name).ToList();
        return hasNotes || unknown.Count == 0
            ? outcome ?? (device.GoesToSafeCurrent ? "at the safe current" : "on its own control")
            : $"{outcome ?? "released as far as is known"}. Without the service's notes, {string.Join(", ", unknown)} "
                + "could not be checked for a value of ours. Give its state directory with --state-dir";
    }

    /// <returns>Whether all of them are released.</returns>
    private static async Task<bool> RunAsync(
        NamedDevices devices,
        SiteFile? file,
        StateClaim claim,
        bool hasNotes,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        if (claim.IsHeldByAnother)
        {
            terminal.Warn(["The service is running or hangs. Stop it, or it steers again as soon as it can."]);
        }

        var topics = devices.SelectMany(each => each.Device.ReleaseTopics).ToList();
        var broker = file is null
            ? Task.FromResult<StandInBroker?>(null)
            : StandInBroker.StartAsync(file, topics, devices.SelectMany(each => each.Device.StateTopics), cancellation);
        var troubles = await Task.WhenAll(
            devices.Select(async each =>
                (
                    each.Device.ReleaseTopics.Count > 0 && file?.Live.Mqtt is { Host: null }
                        ? await TopicTroubleAsync(await broker, each.Device, cancellation)
                        : await TroubleAsync(each.Device, cancellation)
                ) ?? (claim.IsHeldByAnother ? await SteeredAgainAsync(each.Device, cancellation) : null)
            )
        );
        await using var standIn = await broker;

        // Devices may share a connection, so none is closed before all are done.
        foreach (var ((name, device), trouble) in devices.Zip(troubles))
        {
            device.Dispose();
            terminal.Out.WriteLine($"{name}: {Outcome(device, trouble, hasNotes)}");
        }

        return troubles.All(trouble => trouble is null);
    }

    /// <param name="standIn">Null if the embedded broker's port is taken.</param>
    private static async Task<string?> TopicTroubleAsync(
        StandInBroker? standIn,
        SiteDevice device,
        CancellationToken cancellation
    )
    {
        var trouble = await TroubleAsync(device, cancellation);
        if (standIn is null)
        {
            return trouble is null ? null : $"{trouble}. If the service is running, stop it, which releases them";
        }

        // A device that had nothing to be undone need not have come back.
        var isBlind = device.Parts.Count == 0 || device.Parts.Any(part => part.HasReleasedBlindly);
        return isBlind && standIn.Unheard.Intersect(device.ReleaseTopics).ToList() is [_, ..] unheard
            ? $"in {StandInBroker.Patience.TotalSeconds} s nothing subscribed to {string.Join(", ", unheard)}"
            : trouble;
    }

    /// <summary>A charger on OCPP can be told nothing before it has dialled.</summary>
    private static async Task<string?> TroubleAsync(SiteDevice device, CancellationToken cancellation)
    {
        try
        {
            await (device.Inner is OcppCharger charger ? charger.MeetAsync(cancellation) : Task.CompletedTask);
        }
        catch (DeviceException error)
        {
            return error.Message;
        }

        return await Release.TroubleAsync(device, () => ServiceClock.Real.Now, cancellation);
    }

    private static async Task<string?> SteeredAgainAsync(SiteDevice released, CancellationToken cancellation)
    {
        if (released.Parts.Count == 0)
        {
            return null;
        }

        await Task.Delay(SecondLook, cancellation);
        try
        {
            var changed = new List<string>();
            foreach (var part in released.Parts)
            {
                changed.AddRange(await part.ChangedSinceReleaseAsync(cancellation));
            }

            return changed.Count > 0
                ? $"the service has set {string.Join(", ", changed)} again. Stop it, which releases them"
                : null;
        }
        catch (DeviceException error)
        {
            return $"it was released, but could not be read again: {error.Message}";
        }
    }
}
