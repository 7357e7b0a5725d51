using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Drivers.Outputs;
using Hems.Model.Control;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Commissioning;

/// <summary>Takes a site's devices through their states, and ends with all of them on their own control.</summary>
/// <param name="wait">Lets time pass, and gives the time after it.</param>
internal sealed class Exercise(SiteFile file, Store store, Func<Duration, CancellationToken, Task<Instant>> wait)
{
    private static readonly Duration Repeat = Duration.FromSeconds(5);
    private static readonly TimeSpan ReleaseLimit = TimeSpan.FromSeconds(20);

    private readonly SensorValues sensors = new(file.Live.Sensors, ServiceClock.Real) { IsSpotCheck = true };
    private List<(string Name, SiteDevice Device)> devices = [];
    private List<SensorLoop> servers = [];
    private Instant now;

    public List<Trial> Trials { get; } = [];

    /// <summary>Devices that failed, or could not be released.</summary>
    public List<string> Troubles { get; } = [];

    public async Task RunAsync(Duration hold, Action<Trial> done, CancellationToken cancellation)
    {
        var live = file.Live;
        var steered = live.AllDevices.Where(each => live.Devices.Contains(each) || each.Profile.Intents.Count > 0);
        devices = live.Open(
            file.Site,
            [.. steered.Select(WithoutOtherOutputs)],
            live.FilesIn(store.Folder),
            ServiceClock.Real
        );
        servers = SensorLoop.Of(live, sensors, ServiceClock.Real, readingCame: null);
        now = await wait(Duration.Zero, cancellation);
        try
        {
            foreach (var step in ExerciseSteps.Of(file, hold))
            {
                Trials.Add(await TryAsync(step, cancellation));
                done(Trials[^1]);
            }
        }
        catch (Exception error) when (error is DeviceException or OperationCanceledException)
        {
            Troubles.Add(error is DeviceException ? error.Message : "the exercise was interrupted");
        }
        finally
        {
            var troubles = await Task.WhenAll(devices.Select(each => ReleaseAsync(each.Name, each.Device, now)));
            Troubles.AddRange(troubles.OfType<string>());
            devices.ForEach(each => each.Device.Dispose());
            servers.ForEach(server => server.Dispose());
            live.HomeAssistant?.Close();
        }
    }

    /// <summary>Valves and the like are not switched, although they may share a device with what is.</summary>
    private static DeviceSettings WithoutOtherOutputs(DeviceSettings device) =>
        device with
        {
            Profile = device.Profile with
            {
                Outputs = [],
                Settings = [.. device.Profile.Settings.Except(device.Profile.Outputs.Select(output => output.Setting))],
            },
        };

    private static bool HasContacts((string Name, SiteDevice Device) each, SiteFile file) =>
        each.Name is ContactPair.Name
        || PlantOutputs.IsContact(each.Name)
        || file.Live.Devices.Any(device => device.Name == each.Name && device.Profile.HasRelays);

    private async Task<Trial> TryAsync(ExerciseStep step, CancellationToken cancellation)
    {
        var (end, ran) = (now + step.Hold, default(bool?));
        Dictionary<string, double> values;
        do
        {
            var isPending = await ApplyAsync(step, cancellation);
            now = await wait(isPending ? Repeat : Duration.Min(Repeat, end - now), cancellation);
            end = isPending ? Instant.Max(end, now + Duration.Epsilon) : end;
            values = await ReadAsync(cancellation);
            var level = values.Find("compressor_running") ?? values.Find("heat_pump_kw") ?? values.Find("thermal_kw");
            ran = end - now > step.Hold * 2 / 3 || level is null ? ran : ran == true || level > Findings.TellingKw;
        } while (now < end);

        var trial = new Trial(step, values) { Ran = ran };
        if (step.LeftFor is { } silence)
        {
            // Even a read may keep a command alive.
            for (end = now + silence; now < end;)
            {
                now = await wait(end - now, cancellation);
            }

            trial = trial with { Afterwards = await ReadAsync(cancellation) };
        }

        return await WithSettingsAsync(trial, cancellation);
    }

    /// <returns>Whether a device has yet to show what it was given.</returns>
    private async Task<bool> ApplyAsync(ExerciseStep step, CancellationToken cancellation)
    {
        // A block over Modbus would hide what the relays do.
        var onlyContacts = step.Aim is Aim.SgReady or Aim.RelayTimer && devices.Exists(each => HasContacts(each, file));
        var isPending = false;
        await EachAsync(async each =>
        {
            var command = DeviceBinding.Of(file.Site, each.Name).CommandFor(step.Command);
            var isHidden = onlyContacts && !HasContacts(each, file);
            try
            {
                await each.Device.ApplyAsync(
                    isHidden ? command with { HeatPump = HeatPumpCommand.HandsOff } : command,
                    now,
                    cancellation
                );
            }
            catch (DeviceException error) when (error.IsPending)
            {
                isPending = true;
            }
        });
        return isPending;
    }

    /// <summary>Sensors on HTTP and Home Assistant count too, and outrank a device.</summary>
    private async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation)
    {
        await Task.WhenAll(servers.Select(server => server.ReadAsync(cancellation)));
        var values = file
            .Live.Sensors.Select(sensor => sensor.Reading)
            .Distinct()
            .Where(name => sensors.Reading(name) is not null)
            .ToDictionary(name => name, name => sensors.Reading(name)!.Value);
        await EachAsync(async each =>
        {
            var binding = DeviceBinding.Of(file.Site, each.Name);
            foreach (var (reading, value) in await each.Device.ReadAsync(cancellation))
            {
                _ = binding.NameOf(reading, file.Site) is { } own && values.TryAdd(own, value);
            }
        });
        return values;
    }

    private async Task<Trial> WithSettingsAsync(Trial trial, CancellationToken cancellation)
    {
        await EachAsync(async each =>
        {
            foreach (var part in each.Device.Parts)
            {
                trial = trial with
                {
                    NotShown =
                    [
                        .. trial.NotShown,
                        .. (await part.NotShownAsync(cancellation)).Select(setting => (each.Name, setting)),
                    ],
                    OpenedEarly = [.. trial.OpenedEarly, .. part.OpenedEarly.Select(setting => (each.Name, setting))],
                    Remarks = [.. trial.Remarks, .. part.Remarks.Select(remark => $"{each.Name}: {remark}.")],
                };
            }
        });
        return trial;
    }

    private async Task EachAsync(Func<(string Name, SiteDevice Device), Task> work)
    {
        foreach (var each in devices)
        {
            try
            {
                await work(each);
            }
            catch (DeviceException error)
            {
                throw new DeviceException($"{each.Name}: {error.Message}");
            }
        }
    }

    private static async Task<string?> ReleaseAsync(string name, SiteDevice device, Instant now)
    {
        using var limit = new CancellationTokenSource(ReleaseLimit);
        var started = TimeProvider.System.GetTimestamp();
        Instant Now() => now + Duration.FromTimeSpan(TimeProvider.System.GetElapsedTime(started));
        return await Release.TroubleAsync(device, Now, limit.Token) is { } trouble
            ? $"{name} could not be released: {trouble}. Check it by hand, and run hems release"
            : null;
    }
}
