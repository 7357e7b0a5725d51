using System.CommandLine;
using Hems.Controller.Service;
using Hems.Controller.Storage;
using Hems.Drivers;

namespace Hems.Controller.Commands;

internal static class ReleaseCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("release", "Put every device in the safe state, without the service.");
        var options = new SiteOptions(command);
        var folder = command.Text(
            "--state-dir",
            "folder",
            "The service's state directory, for the devices' original settings."
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var file = options.Load(parsed);
                if (file.Site.Control.ObserveOnly)
                {
                    terminal.Out.WriteLine("The site is in observe mode, so nothing was written.");
                    return 0;
                }

                using var store = new Store(
                    parsed.GetValue(folder),
                    () => ServiceClock.Real.Now,
                    (part, trouble) => terminal.Warn(trouble is null ? [] : [$"{part}: {trouble}"])
                );
                var troubles = await Task.WhenAll(
                    file.Live.Devices.Select(async settings =>
                    {
                        using var device = settings.Open(file.Site.HeatPump.Control, store.MemoryOf(settings));
                        return await TroubleAsync(device, cancellation);
                    })
                );
                foreach (var (settings, trouble) in file.Live.Devices.Zip(troubles))
                {
                    terminal.Out.WriteLine(
                        $"{settings.Name}: {(trouble is null ? "on its own control" : $"not released: {trouble}")}"
                    );
                }

                return troubles.All(trouble => trouble is null) ? 0 : CommandLine.Failure;
            }
        );
        return command;
    }

    private static async Task<string?> TroubleAsync(Device device, CancellationToken cancellation)
    {
        try
        {
            await device.ApplyAsync(Model.Control.Command.HandsOff, ServiceClock.Real.Now, cancellation);
            return null;
        }
        catch (DeviceException error)
        {
            return error.Message;
        }
    }
}
