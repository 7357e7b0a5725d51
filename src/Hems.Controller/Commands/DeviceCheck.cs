using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mqtt;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>Reads every device and sensor once, and writes nothing.</summary>
internal static class DeviceCheck
{
    /// <returns>Whether all of them answered with plausible values.</returns>
    public static async Task<bool> RunAsync(SiteFile file, Terminal terminal, CancellationToken cancellation)
    {
        await using var broker = await StandInBroker.ForDevicesAsync(file, cancellation);
        var live = SensorSample.AsResident(file.Live);
        var failures = new FailureLines(terminal, live.HomeAssistant);
        var sound = true;
        var given = new Dictionary<string, Dictionary<string, double>>();

        // Opening a pin would switch its relay off under a running service.
        foreach (var settings in live.Devices.Where(device => !device.Profile.OnGpio))
        {
            using var device = live.Connected(settings, ServiceClock.Real).Open(file.Site.HeatPump.Control);
            terminal.Out.WriteLine($"{settings.Name} at {settings.Place}");
            try
            {
                given[settings.Name] = await device.ReadAsync(cancellation);
                sound &= Show(terminal, file.Site, settings, given[settings.Name]);
                ShowSettings(terminal, settings, await device.ProbeSettingsAsync(cancellation));
                await device.CheckStatesAsync(cancellation);
            }
            catch (DeviceException error)
            {
                var advice = settings switch
                {
                    { Link: not null } when !given.ContainsKey(settings.Name) =>
                        ". Check the address and unit, and that Modbus is switched on",
                    { Profile.Transport: Transport.Http, SgReady.Count: > 0 } when error.Refused =>
                        ". Check that it has the relays in sg_ready, and whether it counts them from 0",
                    _ => "",
                };
                failures.Show($"{error.Message}{advice}.");
                sound = false;
            }
        }

        sound &= await OutputCheck.RunAsync(live, file.Site, terminal, failures, cancellation);
        sound &= await PriceCheck.RunAsync(file, terminal, failures, cancellation);
        double? FromDevice(string device, string reading) =>
            given.TryGetValue(device, out var values) && values.TryGetValue(reading, out var value) ? value : null;
        return await SensorCheck.RunAsync(file, FromDevice, terminal, failures, cancellation) && sound;
    }

    private static void ShowSettings(Terminal terminal, DeviceSettings device, Dictionary<string, double?> held)
    {
        foreach (var each in device.Profile.Settings.Where(setting => held.ContainsKey(setting.Name)))
        {
            var setting = each.Among(device.SgReady);
            var name = setting.Relay is { } relay ? $"relay {relay}" : $"setting {setting.Label}";
            var now = held[setting.Name] is { } value ? Shown(setting, value) : "another value";
            var safe = setting switch
            {
                { Release: { } release } => $"; hands off is {Shown(setting, release)}",
                { Restore: true } => "; hands off is what it held before",
                _ => "",
            };
            terminal.Out.WriteLine($"  {name + " ",-20}holds {now}{safe}");
        }
    }

    private static string Shown(Setting setting, double value) =>
        (setting, value) switch
        {
            ({ IsContact: true }, 0) => "off",
            ({ IsContact: true }, 1) => "on",
            _ when setting.Point.Remote?.Words?.ElementAtOrDefault((int)value) is { } word => Typed.Quote(word),
            _ => $"{value:0.###}",
        };

    private static bool Show(Terminal terminal, Site site, DeviceSettings device, Dictionary<string, double> values)
    {
        var sound = ChargerCheck.Show(terminal, device, values);
        foreach (
            var name in device
                .Profile.Readings.Keys.Intersect(ReadingNames.Plain)
                .Except(SiteDevices.UnusedReadings(site))
        )
        {
            double? read = values.TryGetValue(name, out var value) ? value : null;
            sound &= ReadingLine.Show(terminal, name, read, site.SizeFactor());
        }

        // A run or rest that is planned shorter than the unit's own does not happen.
        (string Key, Duration Planned)[] times =
        [
            ("min_run_minutes", site.HeatPump.MinimumRun),
            ("min_rest_minutes", site.HeatPump.MinimumRest),
        ];
        foreach (
            var (key, planned) in times.Where(time => values.GetValueOrDefault(time.Key) > time.Planned.TotalMinutes)
        )
        {
            terminal.Out.WriteLine(
                $"  The unit keeps to {values[key]} minutes, and plans count on {planned.TotalMinutes}. Set heat_pump.{key} to {values[key]}."
            );
        }

        if (values.Count == 0 && device.Profile.Readings.Count > 0)
        {
            terminal.Out.WriteLine(
                $"  failed: it gives none of its readings. Check the profile and the {(device.Link is null ? "address" : "unit")}."
            );
            return false;
        }

        return sound;
    }
}
