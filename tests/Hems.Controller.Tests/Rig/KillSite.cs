using Hems.Controller.Commands;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Drivers.Modbus;
using Hems.Model.Control;
using Hems.Storage;
using Hems.Testing;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests.Rig;

/// <summary>The site file and the state directory of one round, and what can happen to them.</summary>
internal sealed class KillSite : IDisposable
{
    private const string Room = "28-000000000001";
    private const string Buffer = "28-000000000002";

    private readonly TempFolder folder = new();
    private readonly int closedPort = Loopback.FreePort();
    private readonly KillPlan plan;
    private readonly int[] ports;

    /// <summary>As an earlier run has left them, with the round's signals accepted.</summary>
    public KillSite(KillPlan plan, int[] ports, Random random)
    {
        this.plan = plan;
        this.ports = ports;
        Devices = [plan.Inverter, plan.HeatPump, OwnersDevice.Relays, .. plan.Plans ? new[] { OwnersDevice.Mixer } : []];
        Disk = new StateDisk(folder.Path("state"), Devices.Select(NotesOf));
        var now = SystemClock.Instance.GetCurrentInstant();
        var thisHour = now.ToUnixTimeSeconds() / 3600;
        var hours = Enumerable.Range(-2, 30).Select(hour => Instant.FromUnixTimeSeconds(3600 * (thisHour + hour)));
        folder.Write("weather.csv", $"time,temp_c,ghi_w_m2\n{string.Concat(hours.Select(hour => $"{hour},-3,0\n"))}");
        WriteThermometer(Room, 20_000);
        WriteThermometer(Buffer, 38_000);
        Change(SiteChange.None);
        new SiteSource(Path, [], Disk.Path).Load().Copy.KeepIn(Disk.Path);

        var turn = now + Duration.FromSeconds(2 + (4 * random.NextDouble()));
        Instant[] times = [now, .. plan.Signals.Length > 1 ? new[] { turn } : [], now + Duration.FromHours(1)];
        using var store = new Store(Disk.Path, () => now, (_, _) => { });
        store.Keep([.. plan.Signals.Select((kind, i) => Signal(kind, i, times[i], times[i + 1]))]);
    }

    public OwnersDevice[] Devices { get; }

    public StateDisk Disk { get; }

    public string Path => folder.Path("site.yaml");

    public string[] Options => ["--site", Path, "--state-dir", Disk.Path];

    public string NotesOf(OwnersDevice device) =>
        DeviceFile.NameOf(new ModbusAddress(IsRtu: false, "127.0.0.1", PortOf(device)), device.Unit);

    public void Change(SiteChange change)
    {
        var mode = change == SiteChange.Observed ? "observe" : "mpc";
        var control = plan.HeatPump.Profile == "luxtronik" ? "power" : "sg-ready";
        var battery = change == SiteChange.Broken ? "batery" : "battery";
        folder.Write(
            "site.yaml",
            $$"""
            version: 1
            site: {id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin}
            control: {horizon_hours: 12, mode: {{mode}}}
            zones: [{name: house, room_capacity_kwh_k: 9, slab_capacity_kwh_k: 4.7, slab_area_m2: 140, loss_w_k: 150}]
            heat_pump: {max_heat_kw: 9, source: air, control: {{control}}}
            hot_water: {volume_l: 300}
            pv: [{peak_kw: 5, tilt_deg: 30, azimuth_deg: 180}]
            {{battery}}: {capacity_kwh: 8, grid_charging: {{(plan.GridCharging ? "true" : "false")}}}
            forecast: {weather: {provider: file, path: weather.csv} }
            mqtt: {host: 127.0.0.1, port: {{closedPort}}}
            {{Sensors()}}
            {{(change == SiteChange.DevicesRemoved ? "" : Wiring(change))}}
            """
        );
    }

    public void Damage(Random random) =>
        Disk.Damage(() =>
        {
            var hitsNotes = plan.Damage is StoreDamage.NotesCutShort or StoreDamage.NotesGarbled;
            var paths = Directory.GetFiles(Disk.Path, hitsNotes ? DeviceFile.Pattern : Database.FileName);
            foreach (var path in plan.Damage == StoreDamage.None ? [] : paths)
            {
                Damage(path, random);
            }
        });

    /// <returns>The exit code of <c>hems backup</c>, which runs in this process.</returns>
    public int Backup() => Run(["backup", .. Options, "--out", folder.Path("backup.zip")]);

    /// <returns>The exit code of <c>hems restore</c>, which runs in this process.</returns>
    public int Restore() => Run(["restore", folder.Path("backup.zip"), .. Options, "--force"]);

    public void Dispose()
    {
        Disk.Dispose();
        folder.Dispose();
    }

    private static int Run(string[] line)
    {
        var terminal = new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null);
        return Task.Run(() => CommandLine.RunAsync(line, terminal)).Result;
    }

    private static GridSignal Signal(SignalKind kind, int number, Instant start, Instant end) =>
        new($"s{number}", kind, start, end)
        {
            LimitKw = kind is SignalKind.ImportLimit or SignalKind.ExportLimit ? 1.5 : null,
        };

    private string Sensors() =>
        plan.Plans
            ? $$"""
                sensors: {room_c: {one_wire: {{folder.Path(Room)}}}, buffer_c: {one_wire: {{folder.Path(Buffer)}}} }
                buffer: {volume_l: 500}
                """
            : "sensors: {room_c: {mqtt: room}}";

    private string Wiring(SiteChange change)
    {
        string At(OwnersDevice device, string host) =>
            $"modbus: \"tcp://{host}:{PortOf(device)}\", unit: {device.Unit}";
        string Entry(OwnersDevice device) =>
            $"name: {(change == SiteChange.Renamed ? "new" : "old")}-{device.Unit}, profile: {device.Profile}, "
            + At(device, change == SiteChange.NewAddress ? "localhost" : "127.0.0.1");

        var mixer = At(OwnersDevice.Mixer, "127.0.0.1");
        var outputs = $$"""
            outputs:
              heating_flow_c: { {{mixer}}, holding: 10, scale: 0.1 }
              circuit_pump: { {{mixer}}, coil: 0 }
            """;
        return $$"""
            devices:
              - { {{Entry(plan.Inverter)}} }
              - { {{Entry(plan.HeatPump)}} }
              - { {{Entry(OwnersDevice.Relays)}}, sg_ready: [0, 1] }
            {{(plan.Plans ? outputs : "")}}
            """;
    }

    private void Damage(string path, Random random)
    {
        var bytes = File.ReadAllBytes(path);
        switch (plan.Damage)
        {
            case StoreDamage.DatabaseDeleted:
                File.Delete(path);
                return;
            case StoreDamage.DatabaseEmpty:
                bytes = [];
                break;
            case StoreDamage.DatabaseCutShort or StoreDamage.NotesCutShort:
                bytes = bytes[..random.Next(bytes.Length)];
                break;
            case StoreDamage.DatabaseGarbled:
                // Past the header, whose version would make it a later release's.
                random.NextBytes(bytes.AsSpan(random.Next(100, bytes.Length)));
                break;
            default:
                bytes[random.Next(bytes.Length)] ^= 1;
                break;
        }

        File.WriteAllBytes(path, bytes);
    }

    private int PortOf(OwnersDevice device) => ports[device == plan.Inverter ? 0 : 1];

    private void WriteThermometer(string name, int thousandths)
    {
        Directory.CreateDirectory(folder.Path(name));
        folder.Write($"{name}/w1_slave", $"00 : crc=57 YES\n00 t={thousandths}\n");
    }
}
