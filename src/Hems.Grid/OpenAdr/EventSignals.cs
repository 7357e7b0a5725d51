using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using Hems.Mpc.Guards;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>Makes the site's signals agree with the events, as far as the rules and the devices allow.</summary>
internal sealed class EventSignals(Site site, SignalIntake intake, ISiteView view)
{
    /// <summary>The nearest ones. Later ones follow as these end, and other senders keep some room.</summary>
    private const int MostAtOnce = 150;

    /// <summary>
    /// New signals come before old ones go, so that a change leaves no gap. Refused ones get a second try.
    /// </summary>
    public void Adopt(IEnumerable<EventSignal> asked, Instant now)
    {
        var wanted = Allowed([.. asked.OrderBy(each => each.Signal.Start).Take(MostAtOnce)], now);
        List<(VtnEvent Event, Acknowledgement Answer)> AddMissing() =>
            wanted
                .FindAll(each => !view.Signals.Contains(each.Signal))
                .ConvertAll(each => (each.Event, intake.Take(new SignalMessage(each.Signal.Id, each.Signal))));

        AddMissing();
        foreach (var gone in Ours(now).Where(known => !wanted.Exists(each => each.Signal.Id == known.Id)))
        {
            intake.Take(new SignalMessage(gone.Id));
        }

        foreach (var (sent, answer) in AddMissing().Where(each => !each.Answer.Accepted))
        {
            sent.Note(answer.Reason!);
        }

        foreach (var (sent, signal) in wanted)
        {
            if (intake.Inability(signal) is { } why)
            {
                sent.Note(why);
            }
        }
    }

    private IEnumerable<GridSignal> Ours(Instant now) =>
        view.Signals.Where(known =>
            known.Id.StartsWith(EventMeaning.IdPrefix, StringComparison.Ordinal) && known.End > now
        );

    /// <summary>
    /// A block is kept for as long as is allowed. If that is not all of it, a limit lasts its whole time.
    /// </summary>
    private List<EventSignal> Allowed(List<EventSignal> asked, Instant now)
    {
        var blocks = Ours(now)
            .Where(known => known.Start > now || !asked.Exists(each => each.Signal.Id == known.Id))
            .Aggregate(view.Signals, (left, known) => SignalRules.Cancel(left, known.Id, now));
        var allowed = new List<EventSignal>();
        foreach (var (sent, signal) in asked)
        {
            var impossibility = intake.Impossibility(signal);
            var part =
                SignalRules.Stops(signal) && impossibility is null
                    ? SignalRules.AllowedPart(blocks, signal, now)
                    : null;
            if (part is not null)
            {
                blocks = SignalRules.Add(blocks, part, now, alwaysHasRoom: true).Signals;
                allowed.Add(new(sent, part));
            }

            if (!SignalRules.Stops(signal))
            {
                allowed.Add(new(sent, signal));
            }
            else if (part != signal)
            {
                var limit = InPlaceOf(signal);
                var why = impossibility ?? "a block may last 2 hours, 3 times a day, with breaks";
                sent.Note($"{why}. Beyond that it is followed as a limit of {limit.LimitKw:0.##} kW");
                allowed.Add(new(sent, limit));
            }
        }

        return allowed;
    }

    private GridSignal InPlaceOf(GridSignal block) =>
        block with
        {
            Id = $"{block.Id}:limit",
            Kind = SignalKind.ImportLimit,
            LimitKw = Math.Max(SignalRules.LeastUsefulKw, block.LimitKw ?? Section14a.MinimumKw(site)),
        };
}
