using System.Collections.Concurrent;
using Hems.Controller.Tests.StandIns;
using Hems.Drivers;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>Two SG Ready contacts on different targets: a coil and an entity.</summary>
public sealed class ContactPairTests
{
    private const string Coil = "$modbus, coil: 3";
    private const string Entity = "entity: switch.a";
    private const string Timed = "$shelly, profile: shelly-relay, relay: 2";

    private static readonly SgReady[] States = Enum.GetValues<SgReady>();

    public enum Fault
    {
        None,

        /// <summary>It does what it was told only when the fault ends.</summary>
        Slow,

        Failing,
        Ignoring,
    }

    public static TheoryData<Fault> Faults { get; } = [.. Enum.GetValues<Fault>()];

    [Theory]
    [MemberData(nameof(Faults))]
    public Task No_change_passes_through_a_block_or_the_forced_state(Fault fault) =>
        Task.WhenAll(
            from coilIsFirst in (bool[])[true, false]
            from coilIsFaulty in fault == Fault.None ? (bool[])[true] : [true, false]
            from before in States
            from after in States.Except([before])
            select ChangeAsync(coilIsFirst, coilIsFaulty, fault, before, after)
        );

    [Theory]
    [InlineData(Entity, Timed)]
    [InlineData($"{Entity}, sg_ready_version: 1.1", Coil)]
    public async Task The_first_stays_out_of_a_forced_state_where_that_would_end_as_a_block(string first, string second)
    {
        await using var bench = Bench(first, second);

        Assert.Empty(await bench.ApplyAsync(In(SgReady.Forced)));

        Assert.Equal("off", bench.Holds("switch.a"));
        Assert.True(bench.Holds("relay") == "on" || bench.Holds("coil") == "1");
    }

    [Fact]
    public async Task Contacts_that_have_left_the_site_file_are_released_in_order()
    {
        await using var bench = Bench(Entity, Coil);
        await bench.ApplyAsync(In(SgReady.Forced));
        bench.Sets[^1] = "outputs=null";
        bench.Entities.Set("switch.a", "unavailable");
        bench.Open();

        Assert.NotEmpty(await bench.ApplyAsync(Command.HandsOff));
        Assert.Equal("1", bench.Holds("coil"));

        bench.Entities.Set("switch.a", "on");
        Assert.Empty(await bench.ApplyAsync(Command.HandsOff));
        Assert.Equal(("off", "0"), (bench.Holds("switch.a"), bench.Holds("coil")));
    }

    private static Command In(SgReady state) => Command.HandsOff with { HeatPump = new(state) };

    private static OutputBench Bench(string first, string second)
    {
        var bench = new OutputBench(
            "heat_pump.control=sg-ready",
            $"outputs={{sg_ready_1: {{{first}}}, sg_ready_2: {{{second}}}}}"
        );
        bench.Open();
        return bench;
    }

    private static async Task ChangeAsync(
        bool coilIsFirst,
        bool coilIsFaulty,
        Fault fault,
        SgReady before,
        SgReady after
    )
    {
        await using var bench = coilIsFirst ? Bench(Coil, Entity) : Bench(Entity, Coil);
        Assert.Empty(await bench.ApplyAsync(In(before)));
        var isEntityOn = bench.Holds("switch.a") == "on";
        SgReady State() =>
            coilIsFirst
                ? TimedShelly.StateOf(bench.Holds("coil") == "1", isEntityOn)
                : TimedShelly.StateOf(isEntityOn, bench.Holds("coil") == "1");
        var seen = new ConcurrentQueue<SgReady>([State()]);
        void SwitchEntity(bool isOn)
        {
            isEntityOn = isOn;
            seen.Enqueue(State());
        }

        bench.Modbus.Requested += (_, _) => seen.Enqueue(State());
        bench.Entities.Applied += call => SwitchEntity(call.Service == "turn_on");
        var change = $"{before} to {after}, coil first: {coilIsFirst}, coil faulty: {coilIsFaulty}";
        Assert.Equal(before, State());

        var mend = coilIsFaulty ? BreakCoil(bench, fault) : BreakEntity(bench, fault, SwitchEntity);
        var troubles = await bench.ApplyAsync(In(after));
        Assert.True(troubles.Count > 0 || State() == after, $"{change}: nothing tells that it is {State()}");

        // Only a first contact that does not open can keep the unit blocked or forced against the command.
        var isFirstFaulty = coilIsFirst == coilIsFaulty;
        Assert.True(isFirstFaulty || State() == after || !IsHarmful(State()), $"{change}: it stays {State()}");

        mend();
        seen.Enqueue(State());
        bench.Now += Duration.FromMinutes(1);
        Assert.Empty(await bench.ApplyAsync(In(after)));

        Assert.Equal(after, State());
        Assert.True(!seen.Except([before, after]).Any(IsHarmful), $"{change}: {string.Join(", ", seen)}");
    }

    private static bool IsHarmful(SgReady state) => state is SgReady.Blocked or SgReady.Forced;

    /// <returns>What ends the fault.</returns>
    private static Action BreakCoil(OutputBench bench, Fault fault)
    {
        ushort? late = null;
        bench.Modbus.TakesCoilWord = (_, word) =>
        {
            late = fault == Fault.Slow ? (ushort)Math.Sign(word) : null;
            return fault == Fault.Failing ? throw new IOException("It hangs up.") : fault != Fault.None;
        };
        return () =>
        {
            bench.Modbus.TakesCoilWord = null;
            bench.Modbus[Table.Coil, 3] = late ?? bench.Modbus[Table.Coil, 3];
        };
    }

    private static Action BreakEntity(OutputBench bench, Fault fault, Action<bool> switched)
    {
        var (state, calls) = (bench.Holds("switch.a")!, bench.Entities.Calls.Count);
        bench.Entities.IgnoresCalls.Add("switch.a");
        bench.Entities.Set("switch.a", fault == Fault.Failing ? "unavailable" : state);
        return () =>
        {
            if (fault == Fault.Slow && bench.Entities.Calls.Skip(calls).LastOrDefault() is { } late)
            {
                state = late.Service["turn_".Length..];
                switched(state == "on");
            }

            bench.Entities.IgnoresCalls.Clear();
            bench.Entities.Set("switch.a", state);
        };
    }
}
