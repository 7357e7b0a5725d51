using System.CommandLine;
using Hems.Controller.Mqtt;
using Hems.Controller.Service;
using Hems.Controller.Sites;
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
                var devices = file.Live.Open(file.Site, store);
                var troubles = await Task.WhenAll(
                    devices.Select(each =>
                        each.Device is MqttOutputs
                            ? TopicTroubleAsync(file, each.Device, cancellation)
                            : TroubleAsync(each.Device, cancellation)
                    )
                );

                // Devices may share a connection, so none is closed before all are done.
                foreach (var ((name, device), trouble) in devices.Zip(troubles))
                {
                    device.Dispose();
                    terminal.Out.WriteLine(
                        $"{name}: {(trouble is null ? "on its own control" : $"not released: {trouble}")}"
                    );
                }

                return troubles.All(trouble => trouble is null) ? 0 : CommandLine.Failure;
            }
        );
        return command;
    }

    private static async Task<string?> TopicTroubleAsync(SiteFile file, IDevice topics, CancellationToken cancellation)
    {
        await using var standIn = await StandInBroker.StartAsync(file, cancellation);
        var trouble = await TroubleAsync(topics, cancellation);
        return trouble is not null && standIn is null && file.Live.Mqtt.Host is null
                ? $"{trouble}. If the service is running, stop it, which releases them"
            : standIn?.Unheard is [_, ..] unheard
                ? $"in {StandInBroker.Patience.TotalSeconds} s nothing subscribed to {string.Join(", ", unheard)}"
            : trouble;
    }

    private static async Task<string?> TroubleAsync(IDevice device, CancellationToken cancellation)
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
