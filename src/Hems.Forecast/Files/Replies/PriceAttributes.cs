using System.Text.Json;
using Hems.Files;
using Hems.Forecast.Files.Tables;
using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files.Replies;

/// <summary>The lists of prices that Home Assistant's integrations keep in an entity's attributes.</summary>
internal sealed class PriceAttributes(string path, JsonElement attributes, ReadOptions options)
{
    public const int MostItems = 10_000;

    private const string Format = "Home Assistant prices";
    private const int Hour = 3600;

    private static readonly string[][] KnownLists =
    [
        ["raw_today", "raw_tomorrow"],
        ["prices_today", "prices_tomorrow"],
        ["data"],
    ];

    private static readonly string[] StartFields = ["start", "start_time", "time", "hour"];
    private static readonly string[] EndFields = ["end", "end_time"];
    private static readonly string[] PriceFields = ["price", "value", .. EntityPriceUnit.TellingFields];

    private readonly string? namedStart = options.Columns.GetValueOrDefault("time");
    private readonly string? namedPrice = options.Columns.GetValueOrDefault(Quantity.Price.Name);

    /// <summary>A saved state, or its attributes alone.</summary>
    /// <returns>Null for any other JSON.</returns>
    public static RawTable? Recognise(string path, JsonElement root, ReadOptions options)
    {
        var reader = new PriceAttributes(path, root.Member("attributes") ?? root, options);
        var isKnown = KnownLists.Any(names => names.Length > 1 && reader.Items(names[0]).Count > 0);
        return isKnown || reader.ListsOfPrices().Count > 0 ? reader.Read([]) : null;
    }

    /// <param name="named">The attributes that hold the lists. Without any, they are looked for.</param>
    public RawTable Read(IReadOnlyList<string> named)
    {
        var items = (named.Count > 0 ? Present(named) : Found()).Where(IsValid).SelectMany(Items).ToList();
        if (items.Count is 0 or > MostItems)
        {
            throw new InputException(path, $"it lists {items.Count} prices; expected 1 to {MostItems}.");
        }

        var startField = StartField(items[0]) ?? throw NoField(items[0], "start", "time");
        var priceField = PriceField(items[0]) ?? throw NoField(items[0], "price", Quantity.Price.Name);
        var unit = EntityPriceUnit.Of(path, attributes, priceField, options);
        var starts = Times(items, startField);
        var prices = items.ConvertAll(item => Price(item, priceField));
        var endField = EndFields.FirstOrDefault(field => items.TrueForAll(item => item.Member(field) is not null));
        var table = endField is null
            ? new RawTable(path, Format, starts, [new(priceField, prices)]) { IsReply = true }
            : OnOneStep(priceField, starts, Times(items, endField), prices);
        return table with { Columns = [table.Columns[0]! with { Unit = unit }] };
    }

    private static long CommonDivisor(long a, long b) => b == 0 ? Math.Abs(a) : CommonDivisor(b, a % b);

    private static List<string> Keys(JsonElement holder) =>
        holder.ValueKind == JsonValueKind.Object ? [.. holder.EnumerateObject().Select(member => member.Name)] : [];

    private static string Listed(List<string> names) =>
        names.Count == 0 ? "none" : string.Join(", ", names.Take(20).Select(Typed.Quote));

    /// <summary>A tariff by the time of day has slots of any length. Some end a second before the next starts.</summary>
    private RawTable OnOneStep(string header, List<long> starts, List<long> ends, List<double> prices)
    {
        var slots = starts.Select((start, i) => new PriceSlot(start, (ends[i] + 1) / 60 * 60, prices[i])).ToList();
        if (slots.FindIndex(slot => slot.End <= slot.Start) is >= 0 and var empty)
        {
            var start = Instant.FromUnixTimeSeconds(starts[empty]);
            throw new InputException(path, $"the price from {start} does not end after that. Check the times.");
        }

        var step = slots
            .SelectMany(slot => new[] { slot.Start - starts[0], slot.End - starts[0] })
            .Aggregate((long)Hour, CommonDivisor);
        return PriceReplies.Table(path, Format, header, slots, step);
    }

    private List<JsonElement> Items(string name) =>
        attributes.Member(name) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];

    /// <summary>Before they are published, tomorrow's prices may be there as zeros.</summary>
    private bool IsValid(string name) =>
        !name.EndsWith("tomorrow", StringComparison.Ordinal)
        || attributes.Member("tomorrow_valid") is not { ValueKind: JsonValueKind.False };

    private List<string> ListsOfPrices() =>
        Keys(attributes)
            .FindAll(name =>
                Items(name) is [var item, ..] && StartField(item) is not null && PriceField(item) is not null
            );

    private IReadOnlyList<string> Present(IReadOnlyList<string> named) =>
        named.FirstOrDefault(name => !Keys(attributes).Contains(name)) is { } missing
            ? throw new InputException(path, $"it has no {Typed.Quote(missing)}. It has {Listed(Keys(attributes))}.")
            : named;

    private string[] Found()
    {
        if (Array.Find(KnownLists, names => Items(names[0]).Count > 0) is { } known)
        {
            return known;
        }

        var lists = ListsOfPrices();
        return lists.Count switch
        {
            1 => [lists[0]],
            0 => throw new InputException(
                path,
                $"no list of prices was found among {Listed(Keys(attributes))}. Name it under attributes."
            ),
            _ => throw new InputException(
                path,
                $"it has several lists of prices: {Listed(lists)}. Keep one, or name yours in the site file."
            ),
        };
    }

    /// <summary>A command's name for the time holds for all its files, so the usual ones are tried too.</summary>
    private string? StartField(JsonElement item) =>
        StartFields.Prepend(namedStart).OfType<string>().FirstOrDefault(Keys(item).Contains);

    private string? PriceField(JsonElement item) =>
        (namedPrice is null ? PriceFields : [namedPrice]).FirstOrDefault(Keys(item).Contains);

    private InputException NoField(JsonElement item, string what, string name) =>
        new(
            path,
            $"which field is the {what}? Its items have {Listed(Keys(item))}. Name it with --column {name}=FIELD, "
                + $"or in the site file with columns: {{{name}: FIELD}}."
        );

    private double Price(JsonElement item, string field) =>
        item.Member(field) is { } price
            ? Typed.Number(price.ToString())
                ?? throw new InputException(path, $"{field} is {Typed.Quote(price.ToString())}; expected a number.")
            : double.NaN;

    private List<long> Times(List<JsonElement> items, string field)
    {
        var times = new List<long>();
        foreach (var text in items.Select(item => $"{item.Member(field)}"))
        {
            if (ClockText.Parse(text) is not { MaySwap: false, LocalSeconds: { } local } clock)
            {
                throw new InputException(
                    path,
                    $"{field} is {Typed.Quote(text)}; expected a time such as 2027-01-05T06:00:00+01:00."
                );
            }

            times.Add(local - clock.Offset ?? InZone(local, times.LastOrDefault(long.MinValue)));
        }

        return times;
    }

    /// <summary>Of the hour that comes twice in autumn, the second follows the first.</summary>
    private long InZone(long localSeconds, long previous)
    {
        var zone = options.TimeZone
            ?? throw new InputException(
                path,
                "its times have no offset. Give their zone with --time-zone, or in the site file with time_zone."
            );
        var local = Instant.FromUnixTimeSeconds(localSeconds).InUtc().LocalDateTime;
        var earlier = zone.AtLeniently(local).ToInstant().ToUnixTimeSeconds();
        return earlier <= previous && zone.MapLocal(local) is { Count: 2 } twice
            ? twice.Last().ToInstant().ToUnixTimeSeconds()
            : earlier;
    }
}
