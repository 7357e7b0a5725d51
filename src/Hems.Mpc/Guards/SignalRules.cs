using Hems.Model.Control;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>What an operator may ask. The limits on blocks keep a home from going cold.</summary>
public static class SignalRules
{
    private const int MostBlocksPerDay = 3;
    private const int MostSignals = 200;

    /// <summary>An import limit below this leaves a heat pump nothing to run on, so it counts as a block.</summary>
    private const double LeastUsefulKw = 1;

    public static readonly Duration LongestBlock = Duration.FromHours(2);
    private static readonly Duration Reach = Duration.FromDays(31);

    /// <summary>Between two blocks, the compressor must have time for a run.</summary>
    private static readonly Duration ShortestBreak = Duration.FromMinutes(10);

    /// <summary>Adds a signal, in place of any with its id. What that one has already blocked still counts.</summary>
    public static (IReadOnlyList<GridSignal> Signals, string? Refusal) Add(
        IReadOnlyList<GridSignal> signals,
        GridSignal signal,
        Instant now,
        DateTimeZone zone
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
        var blocks = Joined(all.Where(Stops)).ToList();
        var refusal =
            signal.End <= signal.Start ? "its end is not after its start"
            : signal.LimitKw < 0 ? "its limit is negative"
            : signal.End <= now ? "it lies wholly in the past"
            : signal.End > now + Reach ? $"it ends more than {Reach.Days} days from now"
            : all.Count > MostSignals ? $"there are already {MostSignals} signals"
            : blocks.Exists(block => block.Duration > LongestBlock)
                ? $"a block, or a limit under {LeastUsefulKw} kW, may last 2 hours at most, with those next to it"
            : blocks.CountBy(block => block.Start.InZone(zone).Date).Any(day => day.Value > MostBlocksPerDay)
                ? "there are already 3 blocks on that day"
            : null;
        return (refusal is null ? all : signals, refusal);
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

    private static bool Stops(GridSignal signal) =>
        signal is { Kind: SignalKind.Block } or { Kind: SignalKind.ImportLimit, LimitKw: < LeastUsefulKw };

    private static IEnumerable<Interval> Joined(IEnumerable<GridSignal> blocks)
    {
        Interval? open = null;
        foreach (var block in blocks.Where(block => block.End > block.Start).OrderBy(block => block.Start))
        {
            if (open is { } before && block.Start >= before.End + ShortestBreak)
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
