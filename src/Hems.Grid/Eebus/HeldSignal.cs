using Hems.Model.Control;
using Hems.Mpc.Guards;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Grid.Eebus;

/// <summary>Keeps one signal in force for as long as a limit holds. A signal needs an end, so it is renewed.</summary>
internal sealed class HeldSignal(string id, SignalKind kind, SignalIntake intake, ISiteView view, ServiceClock clock)
{
    /// <summary>The lowest limit that does not count as a block, and so may last.</summary>
    private const double LastingKw = SignalRules.LeastUsefulKw;

    private static readonly Duration Lease = Duration.FromMinutes(30);

    /// <summary>Plans reach no further, and a limit must not long outlive its box's removal from the site file.</summary>
    private static readonly Duration LongestLease = Duration.FromHours(48);

    private static readonly Duration Slack = Duration.FromSeconds(3);

    /// <summary>Why the limit is not followed as it was given. Null if it is.</summary>
    public string? Shortfall { get; private set; }

    /// <param name="left">Null if no end is known.</param>
    /// <returns>False if the site cannot follow it at all.</returns>
    public bool Hold(double kw, Duration? left)
    {
        var refusal = Renew(kw, left);
        var isEased = refusal is not null && kw < LastingKw && Renew(LastingKw, left) is null;
        var lack = intake.Inability(new(id, kind, clock.Now, clock.Now) { LimitKw = kw });
        Shortfall = refusal switch
        {
            null => lack is null ? null : $"its limit may not be kept: {lack}",
            _ when isEased => $"its limit of {kw:0.###} kW counts as a block, and the home has had all the blocks "
                + $"that it may. {LastingKw} kW holds instead",
            _ => $"its limit is not followed: {refusal}",
        };
        return refusal is null || isEased;
    }

    public void End()
    {
        Shortfall = null;
        var now = clock.Now;
        if (view.Signals.Any(signal => signal.Id == id && signal.End > now))
        {
            intake.Take(new SignalMessage(id));
        }
    }

    /// <returns>Why it is refused, or null.</returns>
    private string? Renew(double kw, Duration? left)
    {
        var now = clock.Now;
        var running = view.Signals.FirstOrDefault(each => each.Id == id && each.LimitKw == kw && each.Covers(now));
        var signal = new GridSignal(id, kind, running?.Start ?? now, now) { LimitKw = kw };
        var stops = SignalRules.Stops(signal);
        var lease = left is null || stops ? Lease : LongestLease;
        var length = Duration.Min(left ?? lease, lease);
        var end = stops ? Instant.Min(now + length, signal.Start + SignalRules.LongestBlock) : now + length;
        var mayLack = end < now + lease ? Slack : lease / 2;
        var isOver = running?.End <= now + Slack && !(left <= Slack * 2);
        if (running is not null && !isOver && running.End >= end - mayLack && running.End <= end + Slack)
        {
            return null;
        }

        // A block that is about to run out gives way while it still holds, so that no cycle is without a limit.
        if (isOver && end <= now + Slack)
        {
            return "it has blocked for two hours";
        }

        var answer = intake.Take(new SignalMessage(id, signal with { End = end }), isContact: true);
        return answer.Accepted || (running is not null && !isOver) ? null : answer.Reason;
    }
}
