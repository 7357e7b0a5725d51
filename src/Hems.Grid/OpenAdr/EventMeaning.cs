using Hems.Configuration;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>
/// An event's payloads as signals and quotes. Each method throws a <see cref="FormatException"/> for one that makes no
/// sense.
/// </summary>
internal sealed class EventMeaning(Site site, VenSettings settings, Interval wanted)
{
    public const string IdPrefix = "openadr:";

    public IEnumerable<GridSignal> Signals(VtnEvent sent)
    {
        foreach (var value in Runs(sent, "SIMPLE", "IMPORT_CAPACITY_LIMIT", "EXPORT_CAPACITY_LIMIT"))
        {
            var signal = new GridSignal(
                $"{IdPrefix}{sent.Id}:{value.Type}:{value.Start.ToUnixTimeSeconds()}",
                SignalKind.ImportLimit,
                value.Start,
                Instant.Min(value.End, wanted.End)
            );
            if (value.Type != "SIMPLE")
            {
                var limitKw =
                    value.Value
                    * sent.Described(value.Type, "units") switch
                    {
                        null or "KW" or "KVA" => 1,
                        "W" => 0.001,
                        _ => throw new FormatException("its limit is not in KW"),
                    };
                yield return value.Type == "IMPORT_CAPACITY_LIMIT"
                    ? signal with
                    {
                        LimitKw = limitKw,
                        Scope = LimitScope.Site,
                    }
                    : signal with
                    {
                        Kind = SignalKind.ExportLimit,
                        LimitKw = limitKw,
                    };
            }
            else if (
                (
                    value.Value is 0 or 1 or 2 or 3
                        ? settings.Simple[(int)value.Value]
                        : throw new FormatException("its level is not from 0 to 3")
                )
                is not SimpleAction.None
                    and var action
            )
            {
                yield return action switch
                {
                    SimpleAction.Release => signal with { Kind = SignalKind.Release },
                    SimpleAction.Force => signal with { Kind = SignalKind.Force },
                    SimpleAction.Block => signal with { Kind = SignalKind.Block },
                    _ => signal with { LimitKw = Section14a.MinimumKw(site) },
                };
            }
        }
    }

    public IEnumerable<Quote> Quotes(VtnEvent sent) =>
        Runs(sent, "PRICE", "EXPORT_PRICE", "GHG")
            .Select(value =>
                value.Type == "GHG"
                    ? new Quote(
                        QuoteKind.Co2GPerKwh,
                        value.Start,
                        value.End,
                        value.Value is >= 0 and <= 5000
                            ? value.Value
                            : throw new FormatException("its emissions are not in g/kWh")
                    )
                    : new Quote(
                        value.Type == "PRICE" ? QuoteKind.ImportPrice : QuoteKind.ExportPrice,
                        value.Start,
                        value.End,
                        PerKwh(sent, value)
                    )
            );

    private double PerKwh(VtnEvent sent, EventValue price) =>
        (sent.Described(price.Type, "currency") ?? site.Currency) != site.Currency
            ? throw new FormatException($"its prices are not in {site.Currency}")
        : (sent.Described(price.Type, "units") ?? "KWH") != "KWH" || Math.Abs(price.Value) > 20
            ? throw new FormatException("its prices are not per KWH")
        : price.Value;

    /// <summary>Equal values in a row are one.</summary>
    private IEnumerable<EventValue> Runs(VtnEvent sent, params string[] types)
    {
        var runs = new List<EventValue>();
        foreach (var value in types.SelectMany(sent.Values))
        {
            if (runs is [.., var last] && (last.Type, last.End, last.Value) == (value.Type, value.Start, value.Value))
            {
                runs[^1] = last with { End = value.End };
            }
            else
            {
                runs.Add(value);
            }
        }

        return runs.Where(run => run.End > wanted.Start && run.Start < wanted.End);
    }
}
