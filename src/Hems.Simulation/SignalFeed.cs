using Hems.Model.Control;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Simulation;

/// <summary>Hands a scenario's signals to the home as they are sent, by the service's own rules.</summary>
public sealed class SignalFeed(Scenario scenario)
{
    private int next;

    public IReadOnlyList<GridSignal> Known { get; private set; } = [];

    /// <summary>By the index of the message.</summary>
    public Dictionary<int, string> Refusals { get; } = [];

    public IReadOnlyList<GridSignal> At(Instant now)
    {
        for (; next < scenario.Signals.Count && scenario.Signals[next] is var (sent, id, signal) && sent <= now; next++)
        {
            (Known, var refusal) = signal is null
                ? (SignalRules.Cancel(Known, id, sent), null)
                : SignalRules.Add(Known, signal, sent, scenario.Site.Location.TimeZone);
            _ = refusal is not null && Refusals.TryAdd(next, refusal);
        }

        return Known;
    }
}
