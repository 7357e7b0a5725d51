using Hems.Model.Control;

namespace Hems.Controller.Tests.Rig;

internal enum DiskFault
{
    None,
    FullFromStart,
    ReadOnlyFromStart,
    FullMeanwhile,
    ReadOnlyAfterKill,
}

internal enum StoreDamage
{
    None,
    DatabaseCutShort,
    DatabaseEmpty,
    DatabaseGarbled,
    DatabaseDeleted,
    NotesCutShort,
    NotesGarbled,
}

internal enum SiteChange
{
    None,
    Broken,
    Renamed,
    NewAddress,
    DevicesRemoved,
    Observed,
}

internal enum RestoreMoment
{
    None,
    WhileRunning,
    AfterKill,
}

/// <summary>What befalls one round of the kill search. The seed decides all but the process's own timing.</summary>
internal sealed record KillPlan(int Seed)
{
    public required OwnersDevice Inverter { get; init; }

    public required OwnersDevice HeatPump { get; init; }

    /// <summary>The second follows the first within seconds.</summary>
    public required SignalKind[] Signals { get; init; }

    /// <summary>With a room temperature it makes plans, and steers setpoints and outputs.</summary>
    public bool Plans { get; init; }

    /// <summary>Without it, a force signal holds the battery.</summary>
    public bool GridCharging { get; init; }

    /// <summary>The owner changes the limit at the panel during a hold.</summary>
    public bool OwnerChanges { get; init; }

    /// <summary>The kill comes with this write, unless its time comes first.</summary>
    public int? Write { get; init; }

    /// <summary>From the first request to a device.</summary>
    public TimeSpan Time { get; init; }

    /// <summary>It is stopped and released, and is killed only after it has woken.</summary>
    public bool Hangs { get; init; }

    /// <summary>As after a power cut, the service starts again before any release.</summary>
    public bool RestartsFirst { get; init; }

    public double BusyShare { get; init; }

    public DiskFault Disk { get; init; }

    public StoreDamage Damage { get; init; }

    public SiteChange Site { get; init; }

    public RestoreMoment Restore { get; init; }

    /// <summary>What this round has of the faults, for a summary.</summary>
    public IEnumerable<string> Faults =>
        new (bool Has, string Name)[]
        {
            (Disk != DiskFault.None, $"disk: {Disk}"),
            (Damage != StoreDamage.None, $"damage: {Damage}"),
            (Site != SiteChange.None, $"site file: {Site}"),
            (Restore != RestoreMoment.None, $"restore: {Restore}"),
            (BusyShare > 0, "busy devices"),
            (Hangs, "a hang"),
            (OwnerChanges, "a change at the panel"),
            (RestartsFirst, "a restart before the release"),
        }
            .Where(fault => fault.Has)
            .Select(fault => fault.Name);

    public static KillPlan Draw(int seed)
    {
        // Neighbouring seeds would begin with similar numbers.
        var random = new Random(new Random(seed).Next() ^ (seed * 7919));
        bool Chance(double share) => random.NextDouble() < share;
        T Fault<T>(double share)
            where T : struct, Enum => Chance(share) ? random.GetItems(Enum.GetValues<T>()[1..], 1)[0] : default;

        var inverter = OwnersDevice.Inverters[seed % OwnersDevice.Inverters.Length];
        SignalKind[] kinds = [SignalKind.Force, SignalKind.Block, SignalKind.ImportLimit, SignalKind.ExportLimit];
        var plan = new KillPlan(seed)
        {
            Inverter = inverter,
            HeatPump = random.GetItems(OwnersDevice.HeatPumps, 1)[0],
            Signals = [Chance(0.6) ? SignalKind.Force : random.GetItems(kinds, 1)[0], random.GetItems(kinds, 1)[0]],
            Plans = Chance(0.2),
            GridCharging = Chance(0.5),
            Write = Chance(0.6) ? random.Next(1, 12) : null,
            Time = TimeSpan.FromSeconds(5 * random.NextDouble()),
            Hangs = Chance(0.1),
            RestartsFirst = Chance(0.25),
            BusyShare = Chance(0.35) ? 0.1 + (0.4 * random.NextDouble()) : 0,
            Disk = Fault<DiskFault>(0.4),
            Damage = Fault<StoreDamage>(0.4),
            Site = Fault<SiteChange>(0.5),
            Restore = Fault<RestoreMoment>(0.25),
        };
        if (inverter.Panel is not null && Chance(0.3))
        {
            plan = plan with
            {
                OwnerChanges = true,
                Signals = [SignalKind.Force],
                GridCharging = false,
                Plans = false,
                Disk = plan.Disk is DiskFault.FullFromStart or DiskFault.ReadOnlyFromStart ? DiskFault.None : plan.Disk,
            };
        }

        // A command that could not be noted is released only through the site file, which must still steer its device.
        var mayLackNotes = plan.Disk is not (DiskFault.None or DiskFault.ReadOnlyAfterKill);
        return mayLackNotes && plan.Site is SiteChange.DevicesRemoved or SiteChange.Observed
            ? plan with { Site = SiteChange.Broken }
            : plan;
    }

    public override string ToString() =>
        $"seed {Seed}: {Inverter.Profile}, {HeatPump.Profile}, {string.Join(" then ", Signals)}; "
        + string.Join(", ", Faults);
}
