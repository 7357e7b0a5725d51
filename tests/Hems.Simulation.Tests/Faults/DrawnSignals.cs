using Hems.Model.Control;
using NodaTime;

namespace Hems.Simulation.Tests.Faults;

/// <summary>An operator who asks for as much as can be asked. The service's own rules refuse what is unlawful.</summary>
internal static class DrawnSignals
{
    public static List<SentSignal> Of(Draws draws, Interval week)
    {
        var (sent, pause) = (new List<SentSignal>(), draws.OneOf(1.5, 6, 20));
        for (var start = week.Start + Duration.FromHours(draws.Between(6, 48)); start < week.End;)
        {
            var (kind, limitKw, hours) = draws.OneOf<(SignalKind, double?, double)>(
                (SignalKind.Block, null, 2),
                (SignalKind.Block, null, draws.Between(0.5, 2)),
                (SignalKind.ImportLimit, 4.2, draws.Decades(1, 24)),
                (SignalKind.ImportLimit, draws.Between(1, 2.5), draws.Decades(1, 48)),
                (SignalKind.Force, null, draws.Between(1, 4))
            );
            var id = $"{sent.Count}";
            var signal = new GridSignal(id, kind, start, start + Duration.FromHours(hours)) { LimitKw = limitKw };
            sent.Add(new SentSignal(start - Duration.FromHours(draws.OneOf(0, 0, 12)), id, signal));
            start = signal.End + Duration.FromHours(draws.Between(0.1, pause));
        }

        return [.. sent.OrderBy(each => each.Sent)];
    }
}
