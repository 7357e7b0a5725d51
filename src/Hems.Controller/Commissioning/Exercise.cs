using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Runtime.Devices;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Commissioning;

/// <summary>What the devices read at the end of one command.</summary>
internal sealed record Trial(string Name, Command Command, IReadOnlyDictionary<string, double> Values)
{
    /// <summary>Whether the compressor ran at any time after the first third, if a reading shows it.</summary>
    public bool? Ran { get; init; }

    public double? this[string reading] => Values.TryGetValue(reading, out var value) ? value : null;
}

/// <summary>Takes a site's devices through their states, and ends with all of them on their own control.</summary>
/// <param name="wait">Lets time pass, and gives the time after it.</param>
internal sealed class Exercise(SiteFile file, Store store, Func<Duration, CancellationToken, Task<Instant>> wait)
{
    private static readonly Duration Repeat = Duration.FromSeconds(5);
    private static readonly TimeSpan ReleaseLimit = TimeSpan.FromSeconds(20);

    public List<Trial> Trials { get; } = [];

    /// <summary>Devices that failed, or could not be released.</summary>
    public List<string> Troubles { get; } = [];

    /// <param name="hold">For each SG Ready state. A battery answers within a quarter of that.</param>
    public IReadOnlyList<(string Name, Command Command, Duration Hold)> Steps(Duration hold)
    {
        var intents = file.Live.Devices.SelectMany(device => device.Profile.Intents.Keys).ToHashSet();
        (string Name, Intent Intent, SgReady State)[] states =
        [
            ("raised", Intent.SgRaised, SgReady.Raised),
            ("blocked", Intent.SgBlocked, SgReady.Blocked),
            ("forced", Intent.SgForced, SgReady.Forced),
        ];

        return
        [
            ("normal", Command.HandsOff, Duration.Zero),
            .. file.Site.Batteries.SelectMany(battery => StepsOf(battery, hold / 4)),
            .. states
                .Where(step => file.Site.HasHeating && intents.Contains(step.Intent))
                .Select(step => ($"SG Ready {step.Name}", Command.HandsOff with { HeatPump = new(step.State) }, hold)),
        ];
    }

    public async Task RunAsync(Duration hold, Action<Trial> done, CancellationToken cancellation)
    {
        var files = file.Live.FilesIn(store.Folder);
        var devices = file
            .Live.Devices.Select(settings =>
                (settings.Name, Device: settings.Open(HeatPumpControl.SgReady, files.MemoryOf(settings)))
            )
            .ToList();
        var now = await wait(Duration.Zero, cancellation);

        // A block over Modbus would hide what the relays do.
        var relays = devices
            .Where((_, i) => file.Live.Devices[i].Profile.HasRelays)
            .Select(each => each.Device)
            .ToList();
        Command For(Device device, Command command) =>
            relays.Count == 0 || relays.Contains(device)
                ? command
                : command with
                {
                    HeatPump = HeatPumpCommand.HandsOff,
                };
        BatteryBinding BindingOf(Device device) =>
            BatteryBinding.Of(file.Site, devices.Find(each => each.Device == device).Name);
        try
        {
            foreach (var (name, command, length) in Steps(hold))
            {
                var (end, trial) = (now + length, new Trial(name, command, new Dictionary<string, double>()));
                do
                {
                    await EachAsync(
                        devices,
                        device =>
                            device.ApplyAsync(For(device, BindingOf(device).CommandFor(command)), now, cancellation)
                    );
                    now = await wait(Duration.Min(Repeat, end - now), cancellation);
                    var values = new Dictionary<string, double>();
                    await EachAsync(
                        devices,
                        async device =>
                        {
                            var binding = BindingOf(device);
                            foreach (var (reading, value) in await device.ReadAsync(cancellation))
                            {
                                _ = binding.NameOf(reading, file.Site) is { } own && values.TryAdd(own, value);
                            }
                        }
                    );
                    trial = trial with { Values = values };
                    var level = trial["compressor_running"] ?? trial["heat_pump_kw"] ?? trial["thermal_kw"];
                    trial =
                        end - now > length * 2 / 3 || level is null
                            ? trial
                            : trial with
                            {
                                Ran = trial.Ran == true || level > Findings.TellingKw,
                            };
                } while (now < end);

                Trials.Add(trial);
                done(Trials[^1]);
            }
        }
        catch (Exception error) when (error is DeviceException or OperationCanceledException)
        {
            Troubles.Add(error is DeviceException ? error.Message : "the exercise was interrupted");
        }
        finally
        {
            Troubles.AddRange(
                (await Task.WhenAll(devices.Select(each => ReleaseAsync(each.Name, each.Device, now)))).OfType<string>()
            );
        }
    }

    private IEnumerable<(string, Command, Duration)> StepsOf(Battery battery, Duration hold)
    {
        var kw = Math.Min(2, Math.Min(battery.MaxChargeKw, battery.MaxDischargeKw));
        var intents = new Abilities(file).DevicesOf(battery).SelectMany(device => device.Profile.Intents.Keys).ToList();

        // The hold comes first, since some inverters take none for a minute after a forced power.
        (Intent Intent, BatteryCommand Own)[] modes =
        [
            (Intent.BatteryHold, new(BatteryMode.Hold)),
            (Intent.BatteryCharge, new(BatteryMode.Charge, kw)),
            (Intent.BatteryDischarge, new(BatteryMode.Discharge, kw)),
        ];
        return modes
            .Where(step => kw > 0 && intents.Contains(step.Intent))
            .Select(step =>
                ($"{battery.Name} {Spelling.Word(step.Own.Mode)}", Command.HandsOff.With(battery, step.Own), hold)
            );
    }

    private static async Task EachAsync(List<(string Name, Device Device)> devices, Func<Device, Task> work)
    {
        foreach (var (name, device) in devices)
        {
            try
            {
                await work(device);
            }
            catch (DeviceException error)
            {
                throw new DeviceException($"{name}: {error.Message}");
            }
        }
    }

    private static async Task<string?> ReleaseAsync(string name, Device device, Instant now)
    {
        using var limit = new CancellationTokenSource(ReleaseLimit);
        using var released = new SiteDevice(device);
        return await Release.TroubleAsync(released, () => now, limit.Token) is { } trouble
            ? $"{name} could not be released: {trouble}. Check it by hand, and run hems release"
            : null;
    }
}
