using Hems.Configuration;
using Hems.Files;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>A signal, and the event that asks for it.</summary>
internal sealed record EventSignal(VtnEvent Event, GridSignal Signal);

/// <summary>
/// What all events together ask for, as signals and quotes. What makes no sense is noted on its event.
/// </summary>
internal sealed class EventMeaning
{
    public const string IdPrefix = "openadr:";

    private const string Simple = "SIMPLE";
    private const string ImportLimit = "IMPORT_CAPACITY_LIMIT";
    private const string ExportLimit = "EXPORT_CAPACITY_LIMIT";
    private const string ImportDefault = "IMPORT_CAPACITY_SUBSCRIPTION";
    private const string ExportDefault = "EXPORT_CAPACITY_SUBSCRIPTION";

    private static readonly string[] Orders = [Simple, ImportLimit, ExportLimit, ImportDefault, ExportDefault];

    private static readonly Dictionary<string, QuoteKind> Quoted = new()
    {
        ["PRICE"] = QuoteKind.ImportPrice,
        ["EXPORT_PRICE"] = QuoteKind.ExportPrice,
        ["GHG"] = QuoteKind.Co2GPerKwh,
    };

    private readonly Site site;
    private readonly VenSettings settings;
    private readonly Interval wanted;
    private readonly List<(VtnEvent Event, EventValue Run)> runs;

    /// <param name="wanted">From now to the end to which an endless event is followed.</param>
    public EventMeaning(Site site, VenSettings settings, IEnumerable<VtnEvent> events, Interval wanted)
    {
        this.site = site;
        this.settings = settings;
        this.wanted = wanted;
        runs = [.. events.OrderBy(sent => sent.Priority).SelectMany(sent => Runs(sent).Select(run => (sent, run)))];
    }

    /// <summary>An interval that has just ended still says when what it outranked began again.</summary>
    public static Duration LookBack => Mpc.Guards.SignalRules.LongestBlock;

    /// <summary>The most urgent event's come first.</summary>
    public List<Quote> Quotes() =>
        [
            .. from each in runs
            where Quoted.ContainsKey(each.Run.Type) && each.Run.End > wanted.Start
            select new Quote(Quoted[each.Run.Type], each.Run.Start, each.Run.End, each.Run.Value),
        ];

    /// <summary>Whether the event asks for a signal, or lifts one.</summary>
    public bool GivesOrders(VtnEvent sent) => runs.Exists(each => each.Event == sent && Orders.Contains(each.Run.Type));

    /// <param name="isCutOff">The subscribed capacities then hold wherever no limit is scheduled.</param>
    public IEnumerable<EventSignal> Signals(bool isCutOff) =>
        from types in new string[][]
        {
            [Simple],
            isCutOff ? [ImportLimit, ImportDefault] : [ImportLimit],
            isCutOff ? [ExportLimit, ExportDefault] : [ExportLimit],
        }
        from each in Prevailing(types)
        where each.Run.End > wanted.Start
        let signal = SignalOf(each.Event, each.Run)
        where signal is not null
        select new EventSignal(each.Event, signal);

    /// <summary>The parts of a run that lie outside the taken times, which are in order of their starts.</summary>
    private static IEnumerable<EventValue> Outside(EventValue run, List<EventValue> taken)
    {
        var from = run.Start;
        foreach (var other in taken.TakeWhile(other => other.Start < run.End))
        {
            if (other.Start > from)
            {
                yield return run with
                {
                    Start = from,
                    End = other.Start,
                };
            }

            from = Instant.Max(from, other.End);
        }

        if (from < run.End)
        {
            yield return run with
            {
                Start = from,
            };
        }
    }

    /// <summary>
    /// An earlier type outranks a later one, and then a lower priority number. Equals hold side by side.
    /// </summary>
    private List<(VtnEvent Event, EventValue Run)> Prevailing(string[] types)
    {
        var (left, taken) = (new List<(VtnEvent, EventValue)>(), new List<EventValue>());
        var ranks = types.SelectMany(type =>
            runs.Where(each => each.Run.Type == type).GroupBy(each => each.Event.Priority)
        );
        foreach (var rank in ranks)
        {
            left.AddRange(rank.SelectMany(each => Outside(each.Run, taken).Select(part => (each.Event, part))));
            taken = [.. taken.Concat(rank.Select(each => each.Run)).OrderBy(run => run.Start)];
        }

        return left;
    }

    private GridSignal? SignalOf(VtnEvent sent, EventValue run)
    {
        var id = $"{IdPrefix}{sent.Id}:{run.Type}:{run.Start.ToUnixTimeSeconds()}";
        var signal = new GridSignal(id, SignalKind.ImportLimit, run.Start, Instant.Min(run.End, wanted.End));
        return run.Type switch
        {
            ImportLimit or ImportDefault => signal with { LimitKw = run.Value, Scope = LimitScope.Site },
            ExportLimit or ExportDefault => signal with { Kind = SignalKind.ExportLimit, LimitKw = run.Value },
            _ => settings.Simple[(int)run.Value] switch
            {
                SimpleAction.None => null,
                SimpleAction.Release => signal with { Kind = SignalKind.Release },
                SimpleAction.Force => signal with { Kind = SignalKind.Force },
                SimpleAction.Block => signal with { Kind = SignalKind.Block },
                _ => signal with { LimitKw = Section14a.MinimumKw(site) },
            },
        };
    }

    /// <summary>The usable values, with limits in kW. Equal values in a row are one.</summary>
    private List<EventValue> Runs(VtnEvent sent)
    {
        var lately = new Interval(wanted.Start - LookBack, wanted.End);
        var found = new List<EventValue>();
        var values = sent.Values(lately, (interval, type) => IsUsable(sent, interval, type));
        foreach (
            var given in values
                .Where(value => value.End > lately.Start && value.Start < lately.End)
                .OrderBy(value => value.Type, StringComparer.Ordinal)
        )
        {
            var value = sent.Described(given.Type, "units") == "W" ? given with { Value = given.Value / 1000 } : given;
            if (Fault(sent, value) is { } fault)
            {
                NoteUnlessOver(sent, value.End, fault);
            }
            else if (
                found is [.., var last]
                && (last.Type, last.End, last.Value) == (value.Type, value.Start, value.Value)
            )
            {
                found[^1] = last with { End = value.End };
            }
            else
            {
                found.Add(value);
            }
        }

        return found;
    }

    private bool IsUsable(VtnEvent sent, EventInterval interval, string type)
    {
        if (Orders.Contains(type) || (Quoted.ContainsKey(type) && !interval.IsOpen))
        {
            return true;
        }

        var why = Quoted.ContainsKey(type) ? "has no duration" : "is of a type that Hems does not follow";
        NoteUnlessOver(sent, interval.End, $"its payload {Typed.Quote(type)} {why}");
        return false;
    }

    private void NoteUnlessOver(VtnEvent sent, Instant end, string trouble)
    {
        if (end > wanted.Start)
        {
            sent.Note(trouble);
        }
    }

    private string? Fault(VtnEvent sent, EventValue value)
    {
        var units = sent.Described(value.Type, "units");
        return value.Type switch
        {
            Simple => value.Value is 0 or 1 or 2 or 3 ? null : "its level is not from 0 to 3",
            "GHG" => value.Value is >= 0 and <= 5000 ? null : "its emissions are not in g/kWh",
            "PRICE" or "EXPORT_PRICE" when (sent.Described(value.Type, "currency") ?? site.Currency) != site.Currency =>
                $"its prices are not in {site.Currency}",
            "PRICE" or "EXPORT_PRICE" => units is null or "KWH" && Math.Abs(value.Value) <= site.Money.FromEuros(20)
                ? null
                : "its prices are not per KWH",
            _ when units is not (null or "KW" or "KVA" or "W") => "its limit is not in KW",
            _ => value.Value is >= 0 and < 1e6 ? null : "its limit is negative or absurd",
        };
    }
}
