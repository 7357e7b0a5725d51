using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Model.Sites;
using Hems.Mqtt;
using Hems.Runtime.State;
using MQTTnet;

namespace Hems.Controller.Commands;

/// <summary>Shows where each output goes, what it holds and its safe state. It writes nothing.</summary>
internal static class OutputCheck
{
    /// <returns>Whether all that can be asked has answered, and offers the options that it would be set to.</returns>
    public static async Task<bool> RunAsync(
        LiveSettings live,
        Site site,
        Terminal terminal,
        FailureLines failures,
        CancellationToken cancellation
    )
    {
        var sound = true;
        foreach (var settings in live.OutputDevices)
        {
            terminal.Out.WriteLine(settings.Name);
            using var device = live.Connected(settings, ServiceClock.Real).Open(site.HeatPump.Control);
            Dictionary<string, double?> held = [];
            List<string> troubles = [];
            try
            {
                // Opening a pin would switch its relay under a running service.
                held = settings.Profile.OnGpio ? held : await device.ProbeSettingsAsync(cancellation);
                troubles = await WrongOptionsAsync(live, settings.Profile, cancellation);
            }
            catch (DeviceException error)
            {
                failures.Show(
                    $"{error.Message}{(settings.Link is null ? "" : ". Check the address, the unit and each point")}."
                );
                sound = false;
            }

            var names = settings.Profile.Settings.Select(setting => setting.Name).ToHashSet();
            foreach (var output in live.Outputs.OfType<BusOutput>().Where(output => names.Contains(output.Name)))
            {
                var place = output.Target.Split(" of ")[0];
                var now = held.GetValueOrDefault(output.Name) is { } value
                    ? $"holds {Shown(output, value)}"
                    : "not read";
                var safe = output.Release is { } release ? Shown(output, release) : "what it held before";
                terminal.Out.WriteLine($"  {output.Name + " ",-20}{place}, {now}; hands off is {safe}");
            }

            foreach (var output in live.Outputs.OfType<PointOutput>().Where(output => names.Contains(output.Name)))
            {
                var now = (held.TryGetValue(output.Name, out var value), value) switch
                {
                    (false, _) => "not read",
                    (_, { } known) => $"holds {Shown(output, known)}",
                    _ => "holds another value",
                };
                var safe = output.Setting.Release is { } release ? Shown(output, release) : "what it held before";
                terminal.Out.WriteLine($"  {output.Name + " ",-20}{output.Target}, {now}; hands off is {safe}");
            }

            troubles.ForEach(failures.Show);
            sound &= troubles.Count == 0;
        }

        return await CheckTopicsAsync(live, terminal, cancellation) && sound;
    }

    private static async Task<List<string>> WrongOptionsAsync(
        LiveSettings live,
        Profile profile,
        CancellationToken cancellation
    )
    {
        List<string> troubles = [];
        if (profile.Transport != Transport.HomeAssistant || live.HomeAssistant is not { } link)
        {
            return troubles;
        }

        foreach (var setting in profile.Settings)
        {
            if (await EntityOptions.TroubleAsync(link, setting.Point.Remote!, cancellation) is { } trouble)
            {
                troubles.Add($"{trouble}. Give these in outputs.{setting.Name}, letter for letter.");
            }
        }

        return troubles;
    }

    private static string Shown(BusOutput output, double value)
    {
        var (on, off) = output.Name.EndsWith(OutputSignals.Valve, StringComparison.Ordinal)
            ? ("open", "shut")
            : ("on", "off");
        return !output.Signal.IsOnOff ? $"{value:0.###} {(output.Signal.Kind == OutputKind.Power ? "kW" : "°C")}"
            : value == output.On ? $"{value} ({on})"
            : value == output.Off ? $"{value} ({off})"
            : $"{value}";
    }

    private static string Shown(PointOutput output, double value) =>
        output switch
        {
            { Setting.Point.Remote.Words: { } words } => Typed.Quote(words[(int)value]!),
            { Name: PlantOutputs.BatteryMode } => $"{value}",
            { Name: PlantOutputs.Offset } => $"{value:0.###} K",
            { Signal.IsOnOff: true } when value == output.On => "on",
            { Signal.IsOnOff: true } => value == output.Off ? "off" : $"{value}",
            _ => $"{value:0.###} {(output.Signal.Kind == OutputKind.Power ? "kW" : "°C")}",
        };

    private static async Task<bool> CheckTopicsAsync(
        LiveSettings live,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        if (live.Outputs.OfType<MqttOutput>().ToList() is not [_, ..] outputs)
        {
            return true;
        }

        terminal.Out.WriteLine(MqttOutputs.Name);
        foreach (var output in outputs)
        {
            terminal.Out.WriteLine(
                $"  {output.Name + " ",-20}topic {output.Topic}; hands off sends {output.Payload(null) ?? "nothing"}"
            );
        }

        try
        {
            using var client = new MqttClientFactory().CreateMqttClient();
            await (
                live.Mqtt.Host is null
                    ? Task.CompletedTask
                    : Connection.OpenAsync(client, Connection.Options(live.Mqtt).Build(), [], cancellation)
            );
            return true;
        }
        catch (IOException error)
        {
            terminal.Out.WriteLine($"  failed: {error.Message}. Check mqtt.host and mqtt.port.");
            return false;
        }
    }
}
