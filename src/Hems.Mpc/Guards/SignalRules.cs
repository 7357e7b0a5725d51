using Hems.Model.Control;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>What an operator may ask. The limits on blocks keep a home from going cold.</summary>
public static class SignalRules
{
    internal const int MostBlocksPerDay = 3;
    private const int MostSignals = 200;

    /// <summary>An import limit below this leaves a heat pump nothing to run on, so it counts as a block.</summary>
    internal const double LeastUsefulKw = 1;

    public static readonly Duration LongestBlock = Duration.FromHours(2);
    private static readonly Duration Reach = Duration.FromDays(31);

    /// <summary>A break is as long as the block before it, within these, or the two blocks count as one.</summary>
    private static readonly Duration ShortestBreak = Duration.FromMinutes(10);
    internal static readonly Duration FullBreak = Duration.FromHours(1);

    private static readonly Duration Day = Duration.FromHours(24);

    /// <summary>Adds a signal, in place of any with its id. What that one has already blocked still counts.</summary>
    /// <param name="zone">Not used: blocks count over any 24 hours.</param>
    public static (IReadOnlyList<GridSignal> Signals, string? Refusal) Add(
        IReadOnlyList<GridSignal> signals,
        GridSignal signal,
        Instant now,
        DateTimeZone zone
    ) => Add(signals, signal, now, alwaysHasRoom: false);

    /// <param name="alwaysHasRoom">For a wired contact, which no number of scheduled signals may crowd out.</param>
    internal static (IReadOnlyList<GridSignal> Signals, string? Refusal) Add(
        IReadOnlyList<GridSignal> signals,
        GridSignal signal,
        Instant now,
        bool alwaysHasRoom
    )
    {
        if (
            signals.Any(known =>
                known.Id == signal.Id
                && (known.Kind, known.LimitKw, known.Scope) == (signal.Kind, signal.LimitKw, signal.Scope)
                && known.End == signal.End
                && (known.Start == signal.Start || (known.Covers(now) && signal.Covers(now)))
            )
        )
        {
            return (signals, null);
        }

        // One that only moves its end is replaced whole.
        var others = signals.Where(known => known with { End = signal.End } != signal).ToList();
        IReadOnlyList<GridSignal> all = [.. Cancel(others, signal.Id, now), signal];
        var refusal = Refusal(signal, now) ?? (Stops(signal) ? BlockRefusal(all, signal) : null);
        if (refusal is null && all.Count > MostSignals && !alwaysHasRoom)
        {
            refusal = $"there are already {MostSignals} signals";
        }

        return (refusal is null ? all : signals, refusal);
    }

    /// <summary>
    /// The block as it is, or cut to the 2 hours that it may last with those before it. Null if neither may be.
    /// </summary>
    internal static GridSignal? AllowedPart(IReadOnlyList<GridSignal> signals, GridSignal block, Instant now)
    {
        var joined = Joined(signals.Where(Stops).Append(block)).First(each => each.Contains(block.Start));
        var part = block with { End = Instant.Min(block.End, joined.Start + LongestBlock) };
        return Add(signals, part, now, alwaysHasRoom: true).Refusal is null ? part : null;
    }

    /// <summary>Ends a signal now, and forgets what is too old to count.</summary>
    public static IReadOnlyList<GridSignal> Cancel(IReadOnlyList<GridSignal> signals, string id, Instant now) =>
        [
            .. signals
                .Select(signal => signal.Id == id ? signal with { End = Instant.Min(signal.End, now) } : signal)
                .Where(signal =>
                    signal.End > signal.Start
                    && signal.End
                        > now
                            - Duration.FromHours(
                                Stops(signal) ? 27
                                : signal.Kind == SignalKind.ImportLimit ? 1
                                : 0
                            )
                ),
        ];

    /// <summary>
    /// The clock has jumped while no time passed. A signal that had begun keeps its length, and one that had ended
    /// does not come back. Those that lie ahead keep their time.
    /// </summary>
    /// <param name="before">The time by the clock as it was.</param>
    internal static GridSignal Shift(GridSignal signal, Instant before, Duration jump) =>
        signal.Start <= before ? signal with { Start = signal.Start + jump, End = signal.End + jump } : signal;

    private static string? Refusal(GridSignal signal, Instant now) =>
        signal switch
        {
            _ when signal.End <= signal.Start => "its end is not after its start",
            { LimitKw: < 0 } => "its limit is negative",
            _ when signal.End <= now => "it lies wholly in the past",
            _ when signal.End > now + Reach => $"it ends more than {Reach.Days} days from now",
            _ => null,
        };

    /// <summary>Only what the new block is part of counts against it, since older rules may have let others in.</summary>
    private static string? BlockRefusal(IReadOnlyList<GridSignal> all, GridSignal signal)
    {
        var blocks = Joined(all.Where(Stops)).ToList();
        var own = blocks.FindIndex(block => block.Contains(signal.Start));
        if (blocks[own].Duration > LongestBlock)
        {
            return $"a block, or a limit under {LeastUsefulKw} kW, may last 2 hours at most, with those next to it. "
                + "Leave a break of an hour, or as long as the block before it";
        }

        for (var first = Math.Max(0, own - MostBlocksPerDay); first <= own; first++)
        {
            var last = first + MostBlocksPerDay;
            if (last < blocks.Count && blocks[last].Start - blocks[first].Start < Day)
            {
                return $"there are already {MostBlocksPerDay} blocks within 24 hours";
            }
        }

        return null;
    }

    private static Duration BreakAfter(Interval block) =>
        Duration.Max(ShortestBreak, Duration.Min(FullBreak, block.Duration));

    internal static bool Stops(GridSignal signal) =>
        signal is { Kind: SignalKind.Block } or { Kind: SignalKind.ImportLimit, LimitKw: < LeastUsefulKw };

    private static IEnumerable<Interval> Joined(IEnumerable<GridSignal> blocks)
    {
        Interval? open = null;
        foreach (var block in blocks.Where(block => block.End > block.Start).OrderBy(block => block.Start))
        {
            if (open is { } before && block.Start >= before.End + BreakAfter(before))
            {
                yield return before;
                open = null;
            }

            open = new Interval(open?.Start ?? block.Start, Instant.Max(open?.End ?? block.End, block.End));
        }

        if (open is { } last)
        {
            yield return last;
        }
    }
}
