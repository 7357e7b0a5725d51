using Hems.Controller.Tests.Rig;

namespace Hems.Controller.Tests;

/// <summary>A few rounds of <c>scripts/kill-search</c>.</summary>
public sealed class KillSearchTests
{
    [FactWith(Needs.Pymodbus)]
    public void After_a_kill_every_register_is_the_owners_again_or_is_named()
    {
        // Each is killed by a write that takes effect, so that none depends on the machine's speed.
        KillPlan Forced(int seed, DiskFault disk, StoreDamage damage, SiteChange site) =>
            new(seed)
            {
                Inverter = OwnersDevice.Inverters[seed],
                HeatPump = OwnersDevice.HeatPumps[seed],
                Signals = [Model.Control.SignalKind.Force],
                Write = 2,
                Time = TimeSpan.FromMinutes(1),
                Disk = disk,
                Damage = damage,
                Site = site,
            };
        KillPlan[] plans =
        [
            Forced(0, DiskFault.None, StoreDamage.DatabaseCutShort, SiteChange.Renamed) with { BusyShare = 0.2 },
            Forced(1, DiskFault.ReadOnlyAfterKill, StoreDamage.None, SiteChange.Broken),
            Forced(2, DiskFault.FullFromStart, StoreDamage.None, SiteChange.None),
            Forced(3, DiskFault.None, StoreDamage.DatabaseEmpty, SiteChange.DevicesRemoved),
            Forced(4, DiskFault.None, StoreDamage.NotesCutShort, SiteChange.None) with { RestartsFirst = true },
        ];

        var rounds = KillSearch.Run(plans, atOnce: 2);

        Assert.All(rounds, round => Assert.True(round.Failure is null, round.Failure));
        Assert.All(rounds, round => Assert.NotEmpty(round.Forced));
    }
}
