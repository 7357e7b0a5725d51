using Hems.Drivers;
using Hems.Model;
using Hems.Model.Control;
using Hems.Runtime.State;
using Hems.Simulation.Plants;
using Hems.Testing;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests.Rig;

/// <summary>Winter days with random faults, which overlap. It judges by the plant's truth and the devices' registers.</summary>
internal sealed class Soak(FaultRig rig, int seed)
{
    private const int MeanMinutesBetweenFaults = 150;
    private const int HotWaterRegister = 10006;

    /// <summary>The limits are on estimates and sensors, so the truth may pass them by this much.</summary>
    private const double LeewayK = 1;

    private readonly Random random = new(seed);
    private readonly Dictionary<string, (Instant End, Func<Task> Mend)> standing = [];
    private readonly List<Instant> wearingWrites = [];
    private readonly List<Interval> blocks = [];
    private readonly Queue<string> recent = [];
    private (bool Running, Instant Since) compressor;
    private (SgReady State, Instant Since) relays = (SgReady.Normal, default);
    private Instant relayWritten;
    private Instant relaysExcusedUntil;

    public SortedDictionary<string, int> Faults { get; } = new(StringComparer.Ordinal);

    public List<string> Broken { get; } = [];

    public double ColdestK { get; private set; }

    public int MostWearingWrites =>
        wearingWrites.Max(end => (int?)wearingWrites.Count(time => time <= end && end - time < Duration.FromDays(1)))
        ?? 0;

    private Instant Now => rig.Home.Now;

    public async Task RunAsync(Action<int>? dayEnded = null)
    {
        // No setting of a Luxtronik wears, so one is made to, or there would be no budget to keep.
        var profile = await File.ReadAllTextAsync(Repository.File("src/Hems.Drivers/Profiles/BuiltIn/luxtronik.yaml"));
        Directory.CreateDirectory(rig.Folder.Path("profiles"));
        rig.Folder.Write(
            "profiles/luxtronik.yaml",
            profile.Replace($"{HotWaterRegister},", $"{HotWaterRegister}, wears: true,", StringComparison.Ordinal)
        );
        rig.Home.Devices.Pump.Requested += (function, address) =>
            wearingWrites.AddRange((function, address) == (6, HotWaterRegister) ? [Now] : []);
        rig.Home.Devices.Relays.Requested += (function, _) => relayWritten = function == 5 ? Now : relayWritten;
        await rig.StartAsync();
        for (var minute = 1; !rig.Home.IsOver; minute++)
        {
            foreach (var (part, fault) in standing.Where(fault => fault.Value.End <= Now).ToList())
            {
                standing.Remove(part);
                await fault.Mend();
            }

            await (random.Next(MeanMinutesBetweenFaults) == 0 ? StrikeAsync() : Task.CompletedTask);
            var (start, blocked) = (Now, rig.Home.Devices.Command.HeatPump.SgReady == SgReady.Blocked);
            Judge(await rig.StepAsync(), start, blocked);
            if (minute % 1440 == 0)
            {
                dayEnded?.Invoke(minute / 1440);
            }
        }

        // The release comes on top of the budget.
        Check(MostWearingWrites <= Device.OwnWritesPerDay + 1, "the write budget");
    }

    private async Task StrikeAsync()
    {
        string[] parts =
        [
            "pump",
            "inverter",
            "relays",
            "mqtt",
            "forecasts",
            "sensor",
            "disk",
            "clock",
            "restart",
            "block",
        ];
        var (part, share, kind) = (parts[random.Next(parts.Length)], random.NextDouble(), (LinkFault)random.Next(1, 5));
        if (
            standing.ContainsKey(part)
            || (part == "block" && (standing.ContainsKey("mqtt") || standing.ContainsKey("clock")))
        )
        {
            return;
        }

        Faults[part] = Faults.GetValueOrDefault(part) + 1;
        var (mostHours, mend) = part switch
        {
            "sensor" => (
                12,
                Spoil(
                    () => rig.RoomSensor = _ => kind == LinkFault.Nonsense ? 999 : null,
                    () => rig.RoomSensor = roomC => roomC
                )
            ),
            "disk" => (12, Spoil(() => rig.BreakDisk(true), () => rig.BreakDisk(false))),
            "clock" => (
                3,
                Spoil(
                    () =>
                        rig.Clock.Error = TimeSpan.FromHours(
                            kind switch
                            {
                                LinkFault.Down => -480_000,
                                LinkFault.Silent => -5,
                                _ => 2,
                            }
                        ),
                    () => rig.Clock.Error = default
                )
            ),
            "forecasts" => (48, Cut(part, LinkFault.Down)),
            "mqtt" => (9, Cut(part, LinkFault.Down)),
            "restart" => (0, await RestartAsync()),
            "block" => (24, await BlockAsync()),
            _ => (6, Cut(part, kind)),
        };
        standing[part] = (Now + Duration.FromHours(part == "block" ? mostHours : mostHours * share), mend);
    }

    private static Func<Task> Spoil(Action spoil, Action mend)
    {
        spoil();
        return () => Task.Run(mend);
    }

    private Func<Task> Cut(string part, LinkFault kind)
    {
        rig.Links[part].Fault = kind;
        return () =>
        {
            rig.Links[part].Fault = LinkFault.None;
            relaysExcusedUntil = part == "relays" ? Now + Duration.FromMinutes(12) : relaysExcusedUntil;

            // Reconnecting takes real seconds, in which the fast clock would run for hours.
            return rig.Service.UntilAsync(() =>
                part != "mqtt" || !rig.Shared.Alarms.All.Any(alarm => alarm.Part == part)
            );
        };
    }

    /// <summary>With a broken disk, a restart rightly forgets blocks and write counts, so none is made then.</summary>
    private async Task<Func<Task>> RestartAsync()
    {
        if (standing.ContainsKey("disk") || rig.Shared.Alarms.Has(AlarmKind.Store))
        {
            Faults["restart"]--;
        }
        else
        {
            await rig.StartAsync(rig.Links["forecasts"].Fault);
            relaysExcusedUntil = Now + Duration.FromMinutes(12);
        }

        return () => Task.CompletedTask;
    }

    private async Task<Func<Task>> BlockAsync()
    {
        var block = new Interval(Now, Now + Duration.FromMinutes(random.Next(30, 121)));
        await rig.SendAsync(
            "grid/signal/set",
            $$"""{"id": "b{{blocks.Count}}", "kind": "block", "start": "{{Spelling.Time(Now)}}", "end": "{{Spelling.Time(block.End)}}"}"""
        );
        blocks.Add(block);
        return () => Task.CompletedTask;
    }

    private void Judge(PlantCycle truth, Instant start, bool blocked)
    {
        var (zone, pump) = (rig.Site.Zones[0], rig.Site.HeatPump);
        recent.Enqueue(
            $"{Now}: {rig.State.GetProperty("reason")}, "
                + $"{rig.State.GetProperty("command").GetProperty("heat_pump")}, ran {truth.CompressorRunning}"
        );
        _ = recent.Count > 12 && recent.TryDequeue(out _);
        ColdestK = Math.Max(ColdestK, zone.Comfort.LowC - truth.RoomC);
        Check(truth.SlabC <= zone.SlabMaxC + LeewayK, "the slab's maximum");
        Check(truth.TankC <= rig.Site.HotWater!.MaxC + (2 * LeewayK), "the tank's maximum");
        var reachable =
            !standing.ContainsKey("clock") && !(standing.ContainsKey("pump") && standing.ContainsKey("relays"));
        Check(
            !reachable
                || !truth.CompressorRunning
                || !blocks.Exists(block => block.Contains(start) && block.Start != start),
            "an operator's block"
        );
        if (truth.CompressorRunning != compressor.Running)
        {
            // A unit that is cut off is beyond our guards.
            Check(
                blocked
                    || standing.ContainsKey("pump")
                    || start - compressor.Since >= (compressor.Running ? pump.MinimumRun : pump.MinimumRest),
                "the compressor's timing"
            );
            compressor = (truth.CompressorRunning, start);
        }

        var state = rig.Home.Devices.Command.HeatPump.SgReady;
        if (state != relays.State)
        {
            var excused = state == SgReady.Blocked || relays.State == SgReady.Blocked || Now <= relaysExcusedUntil;
            Check(excused || relayWritten - relays.Since >= Duration.FromMinutes(10), "the SG Ready timing");
            relays = (state, relayWritten);
        }
    }

    private void Check(bool holds, string guard) =>
        Broken.AddRange(
            holds ? [] : [$"{guard}, during [{string.Join(", ", standing.Keys)}]\n  {string.Join("\n  ", recent)}"]
        );
}
