using System.Diagnostics;
using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Controller.Tests.Contract.StandIns;
using Hems.Drivers;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Controller.Tests.Contract;

/// <summary>A site file with one stand-in, and its state directory. Each start is that of a new process.</summary>
internal sealed class ContractSite : IDisposable
{
    public const string Name = "unit";

    private const string Cooling = "control: {season: auto}\ncooling: {kind: slab}";

    /// <summary>In memory where there is such a disk, since the notes are flushed at each change.</summary>
    private readonly string folder = Path.Combine(
        Directory.Exists("/dev/shm") ? "/dev/shm" : Path.GetTempPath(),
        $"hems-test-{Guid.NewGuid():N}"
    );

    private readonly Dictionary<string, SiteFile> files = [];
    private List<(string Name, SiteDevice Device)> devices = [];
    private HomeAssistantLink? link;

    public ContractSite(StandIn unit)
    {
        Unit = unit;
        Keys = unit.Case.SiteKeys;
        Clock = new ServiceClock(unit.Time, Duration.FromSeconds(2));
        Directory.CreateDirectory(State);
        Directory.CreateDirectory(Path.Combine(folder, "profiles"));
        foreach (var path in Directory.GetFiles(DeviceCase.Folder, "*.yaml"))
        {
            WriteProfile(Path.GetFileNameWithoutExtension(path), File.ReadAllText(path));
        }
    }

    public StandIn Unit { get; }

    public ServiceClock Clock { get; }

    public string State => Path.Combine(folder, "state");

    /// <summary>Further keys of the device.</summary>
    public string? Keys { get; set; }

    public string MayStay { get; set; } = "battery, low-flow, cooling, export-limit, car";

    /// <summary>The keys of the car that a charger's site has.</summary>
    public string Car { get; set; } = "min_kw: 1.4";

    /// <summary>Another entry of <c>devices</c>.</summary>
    public string? Neighbour { get; set; }

    /// <summary>The device is no longer in the site file.</summary>
    public bool HasLeft { get; set; }

    /// <summary>Registers are reached without a connection, which is quicker. Pins always are.</summary>
    public bool IsDirect { get; set; }

    /// <summary>In place of the profile's time-out and pauses. Only a device that fails ever reaches it.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(60);

    public IReadOnlyList<(string Name, SiteDevice Device)> Devices => devices;

    public SiteDevice Device => devices[0].Device;

    public Dictionary<string, byte[]> Notes
    {
        get => Directory.GetFiles(State, "*.json").ToDictionary(path => path, File.ReadAllBytes);
        set
        {
            Array.ForEach(Directory.GetFiles(State), File.Delete);
            foreach (var (path, content) in value)
            {
                File.WriteAllBytes(path, content);
            }
        }
    }

    public double WritePauseSeconds => Unit.Case.Profile == "keba" ? 5 : 0;

    /// <summary>The limit is only there to end a test that has already failed.</summary>
    public static async Task UntilAsync(Func<Task<bool>> holds, Func<string> context)
    {
        for (var started = Stopwatch.GetTimestamp(); !await holds(); await Task.Delay(5))
        {
            if (Stopwatch.GetElapsedTime(started) > TimeSpan.FromSeconds(60))
            {
                Assert.Fail(context());
            }
        }
    }

    public void WriteProfile(string name, string text)
    {
        files.Clear();
        File.WriteAllText(Path.Combine(folder, "profiles", $"{name}.yaml"), text);
    }

    public SiteFile Load(HeatPumpControl control = HeatPumpControl.SgReady)
    {
        string?[] keys = [$"name: {Name}, profile: {Unit.Case.Profile}, may_stay: [{MayStay}]", Unit.Address, Keys];
        string?[] entries = [HasLeft ? null : string.Join(", ", keys.Where(key => key is not (null or ""))), Neighbour];
        var text = $$"""
            version: 1
            site: {id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin}
            zones: [{name: house, room_capacity_kwh_k: 9, slab_capacity_kwh_k: 4.7, slab_area_m2: 140, loss_w_k: 150}]
            heat_pump: {max_heat_kw: 9, source: air, control: {{Spelling.Word(control)}}}
            hot_water: {volume_l: 300}
            pv: [{peak_kw: 5, tilt_deg: 30, azimuth_deg: 180}]
            battery: {capacity_kwh: 8, max_charge_kw: 5, max_discharge_kw: 4, max_soc: 0.95}
            sensors: {room_c: {mqtt: room} }
            devices: [{{string.Join(", ", entries.OfType<string>().Select(entry => $"{{{entry}}}"))}}]
            {{Unit.SiteLines}}
            {{(Unit.Case.IsCharger ? $"cars: [{{name: car, {Car}}}]" : "")}}
            {{(Unit.Case.Intents.Exists(each => each.Intent == Intent.SpaceCool) ? Cooling : "")}}
            """;
        if (!files.TryGetValue(text, out var file))
        {
            var path = Path.Combine(folder, "site.yaml");
            File.WriteAllText(path, text);
            files[text] = file = SiteFile.Load(path);
        }

        return file;
    }

    /// <summary>What ran before is killed, without a release.</summary>
    public void Start(HeatPumpControl control = HeatPumpControl.SgReady)
    {
        Kill();
        var file = Load(control);
        DeviceSettings Paced(DeviceSettings each) =>
            each with
            {
                Profile = each.Profile with
                {
                    Pacing = new Pacing(each.Name == Name ? Timeout : TimeSpan.FromSeconds(60)),
                },
            };
        if (Unit is EntityStandIn entities)
        {
            link = new(file.Live.HomeAssistant!.Url, entities.Token)
            {
                Timeout = Timeout,
                Steady = () => Clock.Steady.ToTimeSpan(),
            };
        }

        var live = file.Live with { Devices = [.. file.Live.Devices.Select(Paced)], HomeAssistant = link };
        if (Unit is ModbusStandIn registers && (IsDirect || Unit.Case.Bus == "gpio"))
        {
            var settings = live.Devices[0];
            var memory = live.FilesIn(State).MemoryOf(settings);
            devices = [(Name, new(new Device(settings.Profile, registers.Bus, control, settings.SgReady, memory)))];
            return;
        }

        devices = live.Open(file.Site, State, saves: true, Clock);
    }

    /// <summary>As a new installation beside a device that holds these points.</summary>
    public async Task StartAfreshAsync(Points held, HeatPumpControl control = HeatPumpControl.SgReady)
    {
        Kill();
        Notes = [];
        await Unit.HoldAsync(held);
        Start(control);
    }

    public void Kill()
    {
        devices.ForEach(each => each.Device.Dispose());
        devices = [];
        link?.Close();
    }

    /// <summary>One cycle's command.</summary>
    /// <returns>The failure, if there was one.</returns>
    public async Task<DeviceException?> TryAsync(Command command)
    {
        try
        {
            await Device.ApplyAsync(command, Clock.Now, default);
            return null;
        }
        catch (DeviceException error)
        {
            return error;
        }
        finally
        {
            await Unit.CatchUpAsync();
        }
    }

    /// <summary>Gives the command until the device shows it, while only its pause between writes passes.</summary>
    public async Task ApplyAsync(Command command)
    {
        DeviceException? failure = null;
        await UntilAsync(
            async () =>
            {
                failure = await TryAsync(command);
                Pass(failure is null ? 0 : WritePauseSeconds);
                return failure is not { IsPending: true };
            },
            () => $"{failure}"
        );
        Assert.True(failure is null, failure?.Message);
    }

    /// <summary>Gives the command for long enough that any pause between modes is over.</summary>
    public async Task SteerAsync(Command command)
    {
        for (var cycle = 0; cycle < (Unit.Case.IsCharger ? 4 : 3); cycle++)
        {
            await ApplyAsync(command);
            Pass(seconds: 35);
        }
    }

    public void Pass(double seconds) => Unit.Time.Advance(TimeSpan.FromSeconds(seconds));

    /// <summary>As the service does at its end.</summary>
    public async Task ReleaseAsync()
    {
        foreach (var (_, device) in devices)
        {
            var attempts = 0;
            Instant Now()
            {
                // A release may have to wait out a gateway's lag.
                Pass(seconds: ++attempts == 2 ? 15 : WritePauseSeconds);
                return Clock.Now;
            }

            var trouble = await Release.TroubleAsync(device, Now, default);
            Assert.True(trouble is null, trouble);
        }

        await Unit.CatchUpAsync();
    }

    /// <param name="changes">From what the owner has left, in the cases' notation.</param>
    public void AssertHolds(string changes) => AssertHolds(Unit.Case.Owners.With(Unit.Case.Raw(changes)), "now", []);

    public void AssertHolds(Points expected, string when, IEnumerable<string> ignored)
    {
        var differences = RawPoints.Differences(expected, Unit.Values, ignored);
        Assert.True(differences == "", $"{when}: {differences}");
    }

    public void AssertReleased(Points owners, string when) => AssertHolds(owners, when, Unit.Case.Left);

    public void Dispose()
    {
        Kill();
        Unit.Dispose();
        Directory.Delete(folder, recursive: true);
    }
}
