using System.Collections.Concurrent;
using Hems.Controller.Tests.Contract.StandIns;
using Hems.Model.Control;
using Hems.Testing;

namespace Hems.Controller.Tests.Contract;

public sealed class ContactTests(ContractBroker broker) : IClassFixture<ContractBroker>
{
    private static readonly SgReady[] States = Enum.GetValues<SgReady>();

    [FactWith(Needs.Mosquitto)]
    public Task No_change_passes_through_a_block_or_the_forced_state() =>
        DeviceCase.EachAsync(
            known => known.Contacts.Count > 0,
            async known =>
            {
                using var site = await broker.SiteAsync(known);
                foreach (var (from, to) in Changes())
                {
                    var seen = await WatchFromAsync(site, from);
                    await site.ApplyAsync(Order(to));
                    AssertHarmless(seen, from, to, "");

                    // EMS-ESP has no forced state, and is raised in its place.
                    var isRaised = to == SgReady.Forced && known.Profile.StartsWith("ems", StringComparison.Ordinal);
                    Assert.Equal(isRaised ? SgReady.Raised : to, StateOf(known, site.Unit.Values));
                }
            }
        );

    [FactWith(Needs.Mosquitto)]
    public Task Neither_does_one_in_which_a_relay_fails()
    {
        Task CheckAsync(int contact, bool refuses) =>
            DeviceCase.EachAsync(
                known => known.Contacts.Count > 0 && (refuses || known.Bus != "mqtt"),
                known =>
                    Task.WhenAll(
                        from change in Changes()
                        where refuses || !IsUnseen(known, change, contact)
                        select FailAsync(known, change, contact, refuses)
                    )
            );
        return Task.WhenAll(CheckAsync(0, true), CheckAsync(1, true), CheckAsync(0, false), CheckAsync(1, false));
    }

    [Fact]
    public Task A_timed_contact_is_closed_only_with_a_timer_renewed_and_opens_in_silence() =>
        DeviceCase.EachAsync(
            IsTimed,
            async known =>
            {
                using var site = await broker.SiteAsync(known);
                foreach (var (from, to) in Changes().Where(change => change.To != SgReady.Normal))
                {
                    await WatchFromAsync(site, from);
                    site.Pass(seconds: 29);
                    await site.ApplyAsync(Order(to));
                    var seen = Watch(site);
                    for (var cycle = 0; cycle < (from == SgReady.Normal ? 60 : 0); cycle++)
                    {
                        site.Pass(seconds: 10);
                        await site.ApplyAsync(Order(to));
                    }

                    Assert.All(seen, state => Assert.Equal(to, state));
                    site.Kill();
                    site.Pass(seconds: 180);
                    site.AssertReleased(known.Owners, $"3 minutes after {to}");
                    AssertHarmless(seen, to, SgReady.Normal, " by its timers");
                }

                Assert.All(
                    site.Unit.Writes,
                    write => Assert.Equal(IsClosed(write.Values.Single().Value), write.Timer is not null)
                );
            }
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task A_forced_state_whose_raising_contact_drops_out_does_not_become_a_lasting_block(bool refuses) =>
        DeviceCase.EachAsync(
            known => known.Profile is "stiebel-isg" || IsTimed(known),
            async known =>
            {
                using var site = await broker.SiteAsync(known);
                await WatchFromAsync(site, SgReady.Forced);
                var raising = known.Contacts[1];
                await site.Unit.HoldAsync(site.Unit.Values.With(new() { [raising] = known.Owners[raising] }));
                site.Unit.Refuses = refuses ? raising : null;
                site.Unit.Ignores = refuses ? null : raising;

                if (await site.TryAsync(Order(SgReady.Forced)) is { IsPending: true })
                {
                    site.Pass(seconds: 15);
                }

                Assert.NotNull(await site.TryAsync(Order(SgReady.Forced)));
                Assert.Equal(SgReady.Normal, StateOf(known, site.Unit.Values));
            }
        );

    [Fact]
    public async Task A_board_that_refuses_the_timer_is_switched_without_it_and_that_is_said()
    {
        using var site = new ContractSite(new ModbusStandIn(DeviceCase.Of("waveshare-relay")) { HasTimers = false });
        site.Start();

        await site.ApplyAsync(Order(SgReady.Raised));

        site.AssertHolds("c1=1");
        Assert.Contains("stay as they are", Assert.Single(site.Device.Parts[0].Remarks));
    }

    [Fact]
    public async Task A_board_that_refuses_the_timer_keeps_no_planned_block()
    {
        using var site = new ContractSite(new ModbusStandIn(DeviceCase.Of("waveshare-relay")) { HasTimers = false });
        var planned = ContractCommands.Pump(new(SgReady.Blocked) { BlockMustExpire = true });
        site.Start();
        await site.ApplyAsync(planned);
        site.AssertHolds("c2=1");

        var refusal = await site.TryAsync(planned);

        Assert.Contains("Remove heat_pump.planned_blocks", refusal?.Message);
        site.AssertHolds("c2=0");
    }

    private static IEnumerable<(SgReady From, SgReady To)> Changes() =>
        States.SelectMany(from => States.Where(to => to != from).Select(to => (from, to)));

    private static bool IsTimed(DeviceCase known) => known.Profile.EndsWith("-relay", StringComparison.Ordinal);

    /// <summary>
    /// Nothing shows that a closed relay has ignored its renewal, until it drops out. That has a test of its own.
    /// </summary>
    private static bool IsUnseen(DeviceCase known, (SgReady, SgReady) change, int contact) =>
        IsTimed(known) && contact == 1 && change == (SgReady.Raised, SgReady.Forced);

    private static Command Order(SgReady state) => ContractCommands.Pump(new(state));

    private static bool IsClosed(string value) => value is "1" or "true" or "\"ON\"" or ['"', '1', ..];

    private static SgReady StateOf(DeviceCase known, Points held) =>
        (IsClosed(held[known.Contacts[0]]), IsClosed(held[known.Contacts[1]])) switch
        {
            (true, true) => SgReady.Forced,
            (true, false) => SgReady.Blocked,
            (false, true) => SgReady.Raised,
            _ => SgReady.Normal,
        };

    private static ConcurrentQueue<SgReady> Watch(ContractSite site)
    {
        var seen = new ConcurrentQueue<SgReady>();
        site.Unit.Changed += (_, after) => seen.Enqueue(StateOf(site.Unit.Case, after));
        return seen;
    }

    private static async Task<ConcurrentQueue<SgReady>> WatchFromAsync(ContractSite site, SgReady from)
    {
        await site.StartAfreshAsync(site.Unit.Case.Owners);
        await site.ApplyAsync(Order(from));
        return Watch(site);
    }

    private static void AssertHarmless(IEnumerable<SgReady> seen, SgReady from, SgReady to, string how) =>
        Assert.True(
            seen.All(state => state is SgReady.Normal or SgReady.Raised || state == from || state == to),
            $"From {from} to {to}{how}, it passes {string.Join(", ", seen)}"
        );

    /// <summary>The failure lasts until Hems has fallen silent and all timers have ended.</summary>
    private async Task FailAsync(DeviceCase known, (SgReady From, SgReady To) change, int contact, bool refuses)
    {
        using var site = await broker.SiteAsync(known);
        var seen = await WatchFromAsync(site, change.From);
        site.Unit.Refuses = refuses ? known.Contacts[contact] : null;
        site.Unit.Ignores = refuses ? null : known.Contacts[contact];
        for (var cycle = 0; cycle < 4; cycle++)
        {
            await site.TryAsync(Order(change.To));
            site.Pass(seconds: 55);
        }

        site.Pass(seconds: 180);
        seen.Enqueue(StateOf(known, site.Unit.Values));
        AssertHarmless(
            seen,
            change.From,
            change.To,
            $" while contact {contact + 1} {(refuses ? "refuses" : "ignores")}"
        );
    }
}
